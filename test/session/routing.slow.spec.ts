import { rmSync } from "node:fs";
import { join } from "node:path";
import { buildWith } from "../support/builds";
import { read, snippetsOf } from "../support/manual";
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
  ...Object.fromEntries(snippetsOf("docs/handlers.md").map(({ file, code }) => [file, code])),
  "app/api/echo/[name]/[...rest]/route.ts": `import { headers } from "next/headers";
    import { requireMember, requireRecentSignIn, withUser } from "@/lib/auth";
    export const GET = withUser(async (request, _user, { params }) => {
      const { name, rest } = await params;
      if (name === "member") await requireMember(rest[0]);
      if (name === "recent") await requireRecentSignIn(0.001);
      const { pathname, search } = new URL(request.url);
      const hosts = [request.headers, await headers()].map((all) => all.get("x-forwarded-host"));
      return Response.json({ name, rest, path: pathname + search, hosts });
    });`,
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
    "/api/none": 404,
    "/api/auth/LOGIN/acme": "provider_unknown",
    "/api/greeting": 401,
    "/api/%67reeting": 404,
    "/api/v1%2Fme": 404,
    "/api/auth/%73ession": 404,
    "/api/v1/%6De": 404,
    "/api/echo/%61/b": 401,
    "/api/Greeting": 404,
    "/api/greeting.rsc": 404,
    "/api/echo/a": 404,
    "/api/echo/a/b": 401,
    "/api/ECHO/a/b": 401,
    "/API/echo/a/b": 303,
    "/api/statistics": 401,
    "/api/trpc/name": 401,
    "/api/shop": 401,
    "/api/shop/cart": 401,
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

test("handlers answer without the middleware, as the manual has them, until the session is revoked", async ({
  page,
  startSite,
}) => {
  const site = await startSite({ AUTH_ORGANIZATIONS: "true" });
  await site.signInAs(page, { name: "Ada", organizations: { acme: "member" } });
  // Only the middleware would replace these.
  const forged = { "x-foyer-path": "/dashboard", "x-forwarded-host": "evil.test" };
  const get = (path: string) =>
    page.request.get(site.url + path, { headers: forged, maxRedirects: 0 });
  const statuses = (...paths: string[]) =>
    Promise.all(paths.map(async (path) => (await get(path)).status()));

  const echo = await get("/api/echo/a%2Fb/c%20d/%C3%A9?q=1");
  expect(await echo.json()).toEqual({
    name: "a/b",
    rest: ["c d", "é"],
    path: "/api/echo/a%2Fb/c%20d/%C3%A9?q=1",
    hosts: Array(2).fill(new URL(site.url).host),
  });
  expect(echo.headers()).toMatchObject({
    "content-security-policy": "default-src 'none'; frame-ancestors 'none'",
    "x-frame-options": "DENY",
    "x-content-type-options": "nosniff",
    "cache-control": "private, no-store",
  });
  expect(await (await get("/api/trpc/name")).json()).toEqual({ result: { data: "Ada" } });
  expect(await (await get("/api/shop/cart")).json()).toEqual({ owner: "Ada", items: [] });
  expect(
    await statuses(
      "/api/statistics",
      "/api/echo/member/acme",
      "/api/echo/member/other",
      "/api/echo/recent/x",
    ),
  ).toEqual([403, 200, 404, 401]);

  const policyAt = async (path: string) =>
    (await page.goto(site.url + path)).headers()["content-security-policy"];
  expect(await policyAt("/api/greeting")).toBe(
    (await policyAt("/login")).replace(/script-src [^;]*/, "script-src 'none'"),
  );

  await (await site.store.open()).deleteFrom("sessions").execute();
  expect(await statuses("/api/greeting", "/api/trpc/name", "/api/shop/cart")).toEqual([
    401, 401, 401,
  ]);
});

test("next build refuses whatever could answer under /api with no check", () => {
  const building = () =>
    buildWith("unproven", {
      "middleware.ts": read("test/stand-in/middleware.ts"),
      "next.config.mjs": `import { withFoyer } from "./lib/config/next.mjs";
        const rewrites = async () => [{ source: "/api/old/:path*", destination: "/dashboard" }];
        export default withFoyer({ rewrites });`,
      "app/api/forgetful/route.ts": "export const POST = () => new Response();",
      "pages/api/older.ts": "export default () => {};",
    });
  expect(building).toThrow(
    /forgetful\/route\.ts: POST.*POST = withUser.*pages\/api\/older\.ts.*rewrite of \/api\/old/s,
  );
});
