import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { isPublic } from "../../lib/session/guard";
import { publicPaths } from "../../middleware";
import { startApp } from "../support/test-app";

// Finds every page, route handler and server action under app/, and calls each with a cookie that
// is genuine but revoked. Such a cookie passes the middleware, so each must check for itself.

/** Handlers that anyone may call, beside those under the middleware's `publicPaths`. */
const PUBLIC_HANDLERS = ["/api/auth/*", "/api/health"];
/** Server actions that anyone may call, as "app/(public)/contact/actions.ts#send". */
const PUBLIC_ACTIONS: string[] = [];

const METHODS = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE"];
const USE_SERVER = /^\s*["']use server["']/m;

const files = Object.entries(import.meta.glob("../../app/**/*.{ts,tsx,js,jsx}")).map(
  ([file, load]) => ({
    name: file.replace("../../", ""),
    path: file.replace(/^.*?\/app|\/\([^)]*\)|\/@[^/]+|\/[^/]+$/g, "") || "/",
    source: readFileSync(new URL(file, import.meta.url), "utf8"),
    load,
  }),
);

const pages = files.filter(
  ({ name, path }) => /\/page\.\w+$/.test(name) && !isPublic(path, publicPaths),
);
const handlers = files.filter(
  ({ name, path }) =>
    /\/route\.\w+$/.test(name) && !isPublic(path, [...publicPaths, ...PUBLIC_HANDLERS]),
);
const actionFiles = files.filter(({ source }) => USE_SERVER.test(source));

/** Resolves to "refused" if `work` turns the revoked session away. */
async function callRevoked(
  path: string,
  work: (props: object, request: (method: string) => Request) => unknown,
) {
  const site = await startApp();
  const browser = await site.signInAs({ roles: ["admin"] });
  await (await site.db()).deleteFrom("sessions").execute();

  const params = Object.fromEntries(
    [...path.matchAll(/\[(\.{3})?(\w+)\]/g)].map(([, many, name]) => [name, many ? ["x"] : "x"]),
  );
  const props = { params: Promise.resolve(params), searchParams: Promise.resolve({}) };
  const request = (method) =>
    new Request(site.url + path, {
      method,
      headers: { cookie: browser.cookieHeader(), origin: site.url },
    });
  try {
    const result = await site.as(browser, () => work(props, request));
    return result instanceof Response && result.status === 401
      ? "refused"
      : "let in: call requireUser() or use withUser()";
  } catch (error) {
    return /^NEXT_REDIRECT;.*\/login|;401$/.test(error.digest) ? "refused" : error;
  }
}

describe("a revoked session is refused by", () => {
  test.each(pages)("the page $name", async ({ path, load }) => {
    const page = await load();
    expect(await callRevoked(path, (props) => page.default(props))).toBe("refused");
  });

  test.each(handlers)("each method of $name", async ({ path, load }) => {
    for (const [method, handler] of Object.entries(await load()).filter(([name]) =>
      METHODS.includes(name),
    )) {
      expect(
        await callRevoked(path, (props, request) => handler(request(method), props)),
        method,
      ).toBe("refused");
    }
  });

  test.each(actionFiles)("each action in $name", async ({ name, path, source, load }) => {
    expect(
      source,
      "an action inside a function cannot be tested: move it to a file of actions",
    ).not.toMatch(/^[ \t]+["']use server["']/m);
    for (const [action, run] of Object.entries(await load())) {
      if (PUBLIC_ACTIONS.includes(`${name}#${action}`)) continue;
      expect(await callRevoked(path, () => run(new FormData(), new FormData())), action).toBe(
        "refused",
      );
    }
  });
});

test("the search finds each kind, and one that forgets to check is caught", async () => {
  for (const found of [pages, handlers, actionFiles]) expect(found).not.toEqual([]);
  expect(await callRevoked("/forgetful", () => new Response("a secret"))).not.toBe("refused");
});
