import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { NextRequest, NextResponse } from "next/server";
import { beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { listSiteFiles } from "../../lib/config/site-files.mjs";
import { createGuard, type GuardOptions } from "../../lib/session/guard";
import { tempFolder } from "../../scripts/temp-folder";

const ORIGIN = "http://localhost:4100";
const STRICT = 'export const dynamic = "force-dynamic";';
const FILES = {
  "public/photos/a b.png": "",
  "app/favicon.ico": "",
  "app/sitemap.ts": "export function generateSitemaps() {}",
  "app/(public)/page.tsx": "",
  "app/(public)/login/page.tsx": "",
  "app/(public)/pricing/page.tsx": `// ${STRICT}`,
  "app/(public)/pricing/opengraph-image.tsx": "",
  "app/(public)/_drafts/old/page.tsx": "",
  "app/(public)/forum/layout.tsx": STRICT,
  "app/(public)/forum/[id]/page.tsx": "",
  "app/(public)/(nonce)/wiki/page.tsx": "",
  "app/(public)/docs/[[...path]]/page.tsx": "",
  "app/(public)/(protected)/inner/page.tsx": "",
  "app/(protected)/opengraph-image.png": "",
  "app/(protected)/docs/edit/page.tsx": "",
  "app/(protected)/docs/edit/opengraph-image.png": "",
  "app/(protected)/docs/[id]/history/page.tsx": "",
  "app/(protected)/reports/page.tsx": "",
  "app/(protected)/docs/(.)share/page.tsx": "",
  "app/(protected)/docs/team/(.)[member]/page.tsx": "",
  "app/(protected)/reports/(..)forum/[id]/page.tsx": "",
  "app/(protected)/@modal/(.)login/page.tsx": "",
  "app/(public)/pricing/(..)forum/[id]/page.tsx": "",
  "app/(public)/plans/(..)forum/[id]/page.tsx": "",
  "app/(protected)/plans/(.)[...rest]/page.tsx": "",
  "app/about/page.tsx": "",
  "app/about/icon.png": "",
  "app/export.csv/route.ts": "",
  "pages/docs/old/index.tsx": "",
};

beforeEach(() => {
  const { path, remove } = tempFolder();
  onTestFinished(remove);
  for (const [file, content] of Object.entries(FILES)) {
    mkdirSync(dirname(join(path, file)), { recursive: true });
    writeFileSync(join(path, file), content);
  }
  vi.stubEnv("FOYER_SITE_FILES", JSON.stringify(listSiteFiles(path)));
  vi.stubEnv("AUTH_URL", ORIGIN);
  vi.stubEnv("AUTH_SECRET", "0123456789abcdef".repeat(4));
});

const ask = (path: string, options: Partial<GuardOptions> = {}, headers = {}) =>
  createGuard({ publicSite: true, publicPaths: [], ...options })(
    new NextRequest(ORIGIN + path, { headers }),
  );

async function outcome(...args: Parameters<typeof ask>) {
  const { status, headers } = await ask(...args);
  if (status === 303) return "guarded";
  if (headers.get("x-middleware-rewrite") === `${ORIGIN}/_not-found`) return "not found";
  return headers.get("content-security-policy").includes("'nonce-") ? "nonce" : "static";
}

test.each([
  ["/", "static"],
  ["/pricing", "static"],
  ["/pricing/opengraph-image-1tkyak", "static"],
  ["/photos/a%20b.png", "static"],
  ["/favicon.ico", "static"],
  ["/sitemap/1.xml", "static"],
  ["/docs", "static"],
  ["/docs/a/b", "static"],
  ["/login", "nonce"],
  ["/forum/7", "nonce"],
  ["/wiki", "nonce"],
  ["/photos/other.png", "not found"],
  ["/export.csv", "guarded"],
  ["/pricing/opengraph-image-other1", "not found"],
  ["/_drafts/old", "not found"],
  ["/inner", "guarded"],
  ["/about", "guarded"],
  ["/about/icon.png", "guarded"],
  ["/docs/edit", "guarded"],
  ["/docs/edit/", "guarded"],
  ["/docs/%65dit", "guarded"],
  ["/docs/a%2Fb/history", "guarded"],
  ["/docs/edit.segments/_tree.segment", "guarded"],
  ["/docs/old", "guarded"],
  ["/docs/%E0", "guarded"],
  ["/docs/(.)share", "guarded"],
  ["/docs/%28.%29share", "guarded"],
  ["/docs/team/(.)ada", "guarded"],
  ["/docs/team/ada", "static"],
])("for a signed-out visitor, %s is %s", async (path, expected) => {
  expect(await outcome(path)).toBe(expected);
});

test.each([
  ["/forum/7", "/reports", false],
  ["/forum/7", "/reports/2024", false],
  ["/docs/SHARE", "/docs", false],
  ["/docs/team/ada", "/docs/team", false],
  ["/login", "/pricing", false],
  ["/forum/7", "/plans", false],
  ["/forum/7", "/pricing", true],
  ["/forum/7", "/reports-old", true],
  ["/pricing", "/reports", true],
])("signed out, %s from %s may be intercepted: %s", async (path, from, may) => {
  const options = { publicPaths: ["/login"] };
  const { status, headers } = await ask(path, options, { "next-url": from });
  expect([status, headers.get("x-middleware-request-next-url")]).toEqual([200, may ? from : null]);
  expect((await ask(path, options, { "next-url": from, rsc: "1" })).status).toBe(may ? 200 : 204);
});

test("the images of protected pages are guarded, also at a public page's path", async () => {
  const { routes } = JSON.parse(process.env.FOYER_SITE_FILES);
  const paths = routes
    .filter(({ name, folder }) => name && folder.startsWith("/(protected)"))
    .map(({ name, folder }) => `${folder.replace("/(protected)", "")}/${name}`);
  const outcomes = await Promise.all(paths.map((path) => outcome(path, { publicPaths: ["/"] })));
  expect(outcomes).toEqual(["guarded", "guarded"]);
});

test("a listed page keeps the nonce policy, and its icon is public with it", async () => {
  const options = { publicPaths: ["/about"] };
  expect(await outcome("/about", options)).toBe("nonce");
  expect(await outcome("/about/icon.png", options)).toBe("static");
});

test("without publicSite, only the list is open, and always with a nonce", async () => {
  const options = { publicSite: undefined, publicPaths: ["/"] };
  expect(await outcome("/", options)).toBe("nonce");
  for (const path of ["/pricing", "/favicon.ico", "/photos/a%20b.png"])
    expect(await outcome(path, options)).toBe("guarded");
});

test("publicSite without withFoyer says what is missing", async () => {
  vi.stubEnv("FOYER_SITE_FILES", undefined);
  await expect(ask("/")).rejects.toThrow(/withFoyer/);
});

test("only development logs a request that is turned away, and never its query", async () => {
  const info = vi.spyOn(console, "info").mockImplementation(() => {});
  onTestFinished(() => info.mockRestore());
  await ask("/about");
  vi.stubEnv("NODE_ENV", "development");
  await ask("/about?token=secret");
  expect(info.mock.calls).toEqual([[expect.stringMatching(/"\/about"\..*app\/\(public\)/)]]);
});

test("development tells a request with an API token what its handler lacks", async () => {
  const info = vi.spyOn(console, "info").mockImplementation(() => {});
  onTestFinished(() => info.mockRestore());
  vi.stubEnv("NODE_ENV", "development");
  await ask("/export.csv", {}, { authorization: "Bearer foyer_none" });
  expect(info.mock.calls).toEqual([[expect.stringContaining("export const GET = withToken(")]]);
});

test("further origins join both policies, and one that would break a policy is refused", async () => {
  const kinds = {
    scripts: "script",
    fetch: "connect",
    frames: "frame",
    images: "img",
    fonts: "font",
  };
  const origins = Object.fromEntries(Object.keys(kinds).map((k) => [k, [`https://${k}.test`]]));
  for (const path of ["/", "/login"]) {
    const policy = (await ask(path, { origins })).headers.get("content-security-policy");
    for (const [kind, directive] of Object.entries(kinds))
      expect(policy).toMatch(new RegExp(`${directive}-src '[^;]* https://${kind}.test;`));
  }
  for (const bad of ["https://a.test; script-src *", "", undefined])
    expect(() => ask("/", { origins: { fetch: [bad] } })).toThrow("origins.fetch[0]");
});

describe("with another middleware", () => {
  const rewriteTo = (path: string) => (request: NextRequest) => {
    const headers = new Headers({ "x-added": "1", "x-foyer-path": "/forged" });
    const response = NextResponse.rewrite(new URL(path, request.url), { request: { headers } });
    response.cookies.set("a", "1").set("b", "2");
    response.headers.set("x-other", "1");
    return response;
  };

  test("its rewrite, cookies and headers are kept beside the guard's", async () => {
    const { headers } = await ask("/preise?x=1", { before: rewriteTo("/pricing") }, { gone: "1" });
    expect(headers.getSetCookie()).toHaveLength(2);
    expect(Object.fromEntries(headers)).toMatchObject({
      "x-middleware-rewrite": `${ORIGIN}/pricing`,
      "x-other": "1",
      "x-middleware-request-x-added": "1",
      "x-middleware-request-x-foyer-path": "/preise?x=1",
      "content-security-policy": expect.stringContaining("default-src"),
    });
    expect(headers.get("x-middleware-override-headers")).not.toContain("gone");
  });

  test("a rewrite from a public path to a protected one ends at the login page", async () => {
    const options = { before: rewriteTo("/reports"), publicPaths: ["/pricing"] };
    const { headers } = await ask("/pricing?x=1", options);
    expect(headers.get("location")).toBe(`${ORIGIN}/login?returnTo=%2Fpricing%3Fx%3D1`);
    expect(headers.getSetCookie()).toHaveLength(2);
    expect(headers.has("x-middleware-rewrite")).toBe(false);
  });

  test("a rewrite to another site is open only from a listed path", async () => {
    const before = rewriteTo("https://blog.test/pricing");
    expect(await outcome("/pricing", { before })).toBe("guarded");
    expect((await ask("/blog", { before, publicPaths: ["/blog"] })).status).toBe(200);
  });

  test("its redirect is sent as it is, but never for a file", async () => {
    const before = () => NextResponse.redirect(`${ORIGIN}/elsewhere`);
    expect((await ask("/reports", { before })).status).toBe(307);
    expect((await ask("/favicon.ico", { before })).status).toBe(200);
  });
});
