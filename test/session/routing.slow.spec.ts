import { rmSync } from "node:fs";
import { join } from "node:path";
import { buildWith } from "../support/builds";
import { read } from "../support/manual";
import { test as base, expect } from "../support/site";

// One build in which a private route, with no check of its own, lies behind every public one.

const page = (text: string) => `export default () => <h1>${text}</h1>;`;
const KNOWN = `export const generateStaticParams = () => [{ slug: "known" }];`;
const LIMITED = `${KNOWN} export const dynamicParams = false;`;
const FILES = {
  "next.config.mjs": `import { withFoyer } from "./lib/config/next.mjs";
    export default withFoyer({ typescript: { ignoreBuildErrors: true } });`,
  "app/(public)/blog/[slug]/page.tsx": LIMITED + page("Public"),
  "app/(public)/news/[slug]/layout.tsx": `${LIMITED} export default ({ children }) => children;`,
  "app/(public)/news/[slug]/page.tsx": page("Public"),
  "app/(public)/feeds/[slug]/route.ts": `${LIMITED} export const GET = () => new Response("Public");`,
  "pages/old/[slug].tsx": `export const getStaticPaths = () => ({ paths: ["/old/known"], fallback: false });
    export const getStaticProps = () => ({ props: {} }); ${page("Public")}`,
  "app/(public)/help/[slug]/page.tsx": LIMITED + page("Public"),
  "app/(public)/help/[...rest]/page.tsx": page("Any help"),
  "app/(public)/open/[slug]/page.tsx": page("Public"),
  "app/open/[...draft]/page.tsx": page("Private"),
  "app/[...all]/page.tsx": page("Private"),
  "public/files/a b.txt": "Public",
  "public/files/gone.txt": "Public",
};

const test = base.extend({
  build: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const listed = read("test/stand-in/middleware.ts").replace('"/login",', '$& "/old/[slug]",');
      const folder = buildWith("routing", { ...FILES, "middleware.ts": listed });
      rmSync(join(folder, "public/files/gone.txt"));
      await use(folder);
    },
    { scope: "worker", timeout: 600_000 },
  ],
});
test.describe.configure({ mode: "default" });

/** What each path shows: one of the texts above, or else its status. */
async function answers(url: string, paths: string[]) {
  const entries = paths.map(async (path) => {
    const response = await fetch(url + path, { redirect: "manual" });
    const text = /Private|(?<=^|<h1>)(Public|Any help)|provider_unknown/.exec(
      await response.text(),
    )?.[0];
    return [path, text ?? response.status];
  });
  return Object.fromEntries(await Promise.all(entries));
}

test("signed out, public routes answer and no path reaches the private one behind them", async ({
  startSite,
}) => {
  const expected = {
    "/blog/known": "Public",
    "/blog/unknown": 303,
    "/news/known": "Public",
    "/news/unknown": 303,
    "/feeds/known": "Public",
    "/feeds/unknown": 303,
    "/old/known": "Public",
    "/old/unknown": 303,
    "/old/[slug]": 303,
    "/help/known": "Public",
    "/help/unknown": "Any help",
    "/open/anything": "Public",
    "/open/[...draft]": 303,
    "/open/%5B...draft%5D": 303,
    "/files/a%20b.txt": "Public",
    "/files%2Fa%20b.txt": 404,
    "/files/gone.txt": 404,
    "/login": 200,
    "/login.rsc": 200,
    "/stand-in/static.rsc": 200,
    "/_next/static/none.js": 404,
    "/api/auth/none": 404,
    "/api/auth/login/a/b": 404,
    "/api/auth/login/acme": "provider_unknown",
    "/api/health": 200,
  };
  const { url } = await startSite({});
  expect(await answers(url, Object.keys(expected))).toEqual(expected);
});

test("signed in, a path falls through to the private route, which gets its nonce", async ({
  page,
  startSite,
}) => {
  const site = await startSite({});
  await site.signInAs(page);
  for (const [path, heading, scripts] of [
    ["/blog/known", "Public", "'self'"],
    ["/blog/unknown", "Private", "'nonce-"],
  ]) {
    const headers = (await page.goto(site.url + path)).headers();
    expect(headers["content-security-policy"]).toContain(`script-src ${scripts}`);
    await expect(page.getByRole("heading")).toHaveText(heading);
  }
});
