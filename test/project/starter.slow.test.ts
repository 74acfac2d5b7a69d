// The first versions of the owner's files. An owner who has replaced those can delete this.
import { renderToReadableStream } from "react-dom/server";
import { expect, test } from "vitest";
import Dashboard from "../../app/(protected)/dashboard/page";
import Landing from "../../app/(public)/page";
import { brand } from "../../app/brand";
import { unknownVariables } from "../../lib/runtime/provider-variables";
import { madeUp } from "../stand-in/made-up-language";
import { deadEndsIn, pages, read } from "../support/manual";
import { hasFoyersMiddleware } from "../support/project-copy";
import { startApp } from "../support/test-app";

test("every variable in .env.example is one that the app reads", () => {
  const names = [...read(".env.example").matchAll(/^(?:# )?(\w+)=/gm)].map(([, name]) => [
    name,
    "set",
  ]);
  expect(names.length).toBeGreaterThan(5);
  expect(unknownVariables(Object.fromEntries(names))).toEqual([]);
});

test("the middleware is the stand-in's, or the other tests would run an older project's", () => {
  expect(hasFoyersMiddleware()).toBe(true);
});

test("the README leads to the manual, and every file that either names exists", () => {
  expect(read("README.md")).toContain("(docs/README.md)");
  const named = /^(lib|app|db|test|scripts)\//;
  expect(["README.md", ...pages].flatMap((page) => deadEndsIn(page, named))).toEqual([]);
});

test("the home page and the dashboard have no English left in a made-up language", async () => {
  const site = await startApp({
    env: { AUTH_LOCALES: "he" },
    config: { messages: { he: madeUp } },
  });
  const browser = await site.signInAs();
  for (const page of [Landing, Dashboard]) {
    const stream = await site.as(browser, async () => renderToReadableStream(await page()));
    const text = (await new Response(stream).text()).replace(
      /<code>.*?<\/code>|<.*?>|&\S+?;/g,
      " ",
    );
    expect(text).toMatch(/\p{Script=Hebrew}/u);
    expect(text.replace(brand.name, "").replace(brand.tagline, "")).not.toMatch(/[a-z]/i);
  }
});
