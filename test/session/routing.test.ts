import fc from "fast-check";
import { extractInterceptionRouteInformation } from "next/dist/shared/lib/router/utils/interception-routes";
import { isDynamicRoute } from "next/dist/shared/lib/router/utils/is-dynamic";
import { getNamedRouteRegex } from "next/dist/shared/lib/router/utils/route-regex";
import { getSortedRoutes } from "next/dist/shared/lib/router/utils/sorted-routes";
import { NextRequest } from "next/server";
import { describe, expect, test, vi } from "vitest";
import { listSiteFiles } from "../../lib/config/site-files.mjs";
import { createGuard } from "../../lib/session/guard";
import { interceptionIn } from "../../lib/session/route-pattern";
import { SiteMap } from "../../lib/session/site-map";
import { guardedProject } from "../support/guarded-project";

// Where Next may choose another route than the obvious one. test/session/routing.slow.spec.ts has a real build.

const ORIGIN = "http://localhost:4100";
const LIMITED = "export const dynamicParams = false;";
const POST = "app/(public)/blog/[slug]/page.tsx";
const DRAFTS = { "app/(protected)/blog/[...draft]/page.tsx": "" };

function guardFor(files: object, { publicPaths = [], hasRewrites = false } = {}) {
  const root = guardedProject(files);
  vi.stubEnv("FOYER_SITE_FILES", JSON.stringify(listSiteFiles(root, { hasRewrites })));
  vi.stubEnv("AUTH_URL", ORIGIN);
  vi.stubEnv("AUTH_SECRET", "0123456789abcdef".repeat(4));
  const guard = createGuard({ publicSite: true, publicPaths });
  return (path: string, init?: object) => guard(new NextRequest(ORIGIN + path, init));
}

function outcomeOf({ status, headers }: Response) {
  if (status !== 200) return "guarded";
  return headers.get("x-middleware-rewrite") === `${ORIGIN}/_not-found` ? "not found" : "open";
}

describe("on a host whose router does not ask the guard again", () => {
  test.each([
    ["a page", { [POST]: LIMITED }],
    ["a layout", { [POST]: "", "app/(public)/layout.tsx": LIMITED }],
    ["a slot", { [POST]: "", "app/(public)/blog/@side/[slug]/page.tsx": LIMITED }],
    ["a handler", { "app/(public)/blog/[slug]/route.ts": LIMITED }],
    ["another module", { [POST]: 'export * from "./post";' }],
    ["parameter matching", { [POST]: "export const unstable_paramMatching = {};" }],
    ["the Pages Router", { "pages/blog/[slug].tsx": "export function getStaticPaths() {}" }],
  ])("a route that %s limits is shut only if a private one is behind it", async (_, files) => {
    const options = { publicPaths: ["/blog/[slug]"] };
    expect(outcomeOf(await guardFor(files, options)("/blog/x"))).toBe("open");
    const ask = guardFor({ ...files, ...DRAFTS }, options);
    for (const path of ["/blog/x", "/blog/[slug]"])
      expect(outcomeOf(await ask(path)), path).toBe("guarded");
  });

  test("a route with no limit, or with no parameter, stays open", async () => {
    const ask = guardFor({
      ...DRAFTS,
      [POST]: "export const dynamicParams = true;",
      "app/(public)/blog/about/page.tsx": LIMITED,
      "app/(public)/blog-archive/layout.tsx": LIMITED,
    });
    for (const path of ["/blog/x", "/blog/about"]) expect(outcomeOf(await ask(path))).toBe("open");
  });
});

describe("on Next's own server", () => {
  const again = (first: Response) => ({
    headers: { "x-foyer-tried": first.headers.get("x-middleware-request-x-foyer-tried") },
  });

  test.each([
    ["guarded", DRAFTS],
    ["open", { "app/(public)/blog/[...rest]/page.tsx": "", "app/[...all]/page.tsx": "" }],
    ["not found", {}],
  ])("a limited route is open, and a path that it declines is %s", async (expected, behind) => {
    vi.stubEnv("__NEXT_PRIVATE_ORIGIN", ORIGIN);
    const ask = guardFor({ [POST]: LIMITED, ...behind });
    const first = await ask("/blog/x");
    const second = await ask("/blog/x", again(first));
    expect([outcomeOf(first), outcomeOf(second)]).toEqual(["open", expected]);
    expect(second.headers.get("cache-control")).toContain("no-store");
  });

  test("a client that claims a private route has declined does not get past it", async () => {
    vi.stubEnv("__NEXT_PRIVATE_ORIGIN", ORIGIN);
    const ask = guardFor({ ...DRAFTS, "app/(public)/[...all]/page.tsx": "" });
    const headers = { "x-foyer-tried": encodeURIComponent("/blog/[...draft]") };
    expect(outcomeOf(await ask("/blog/x", { headers }))).toBe("guarded");
  });

  test("an action's redirect to its own page does not count as falling through", async () => {
    vi.stubEnv("__NEXT_PRIVATE_ORIGIN", ORIGIN);
    const action = { method: "POST", headers: { "next-action": "1" } };
    const { headers } = await guardFor({ [POST]: "", ...DRAFTS })("/blog/x", action);
    expect(headers.has("x-middleware-request-x-foyer-tried")).toBe(false);
  });
});

test.each([
  ["by its own name", "/blog/[...draft]", { [POST]: "", ...DRAFTS }],
  ["by its encoded name", "/blog/%5B...draft%5D", { [POST]: "", ...DRAFTS }],
  ["with a dot in its parameter", "/a", { "app/[a.b]/page.tsx": "" }],
  ["with a suffix", "/a/b.json", { "app/[org]/[id].json/route.ts": "" }],
  ["in Go", "/a", { "app/a/route.go": "" }],
  ["in the Pages Router, whose folders are no groups", "/@a", { "pages/@a.tsx": "" }],
  ["beside a file that is no page", "/a", { "app/(public)/a/page": "", "app/[b]/page.tsx": "" }],
  [
    "around a public slot",
    "/a/b",
    { "app/a/@s/(public)/b/page.tsx": "", "app/a/[...c]/page.tsx": "" },
  ],
  ["in a slot", "/a", { "app/(public)/a/page.tsx": "", "app/@s/(protected)/[...b]/page.tsx": "" }],
])("a private route is not reached %s", async (_, path, files) => {
  const ask = guardFor({ "app/(public)/[[...all]]/page.tsx": "", ...files });
  expect(outcomeOf(await ask(path))).toBe("guarded");
});

test("the usual empty slots for modals leave public pages open", async () => {
  const ask = guardFor({
    "app/(public)/a/page.tsx": "",
    "app/@modal/[...any]/page.tsx": "",
    "app/(protected)/@drawer/[...any]/page.tsx": "",
  });
  expect(outcomeOf(await ask("/a"))).toBe("open");
});

test("a locale that Next's i18n option strips does not hide a private route", async () => {
  const ask = guardFor({ "app/(public)/about/page.tsx": "", "app/[org]/[id]/page.tsx": "" });
  const init = { nextConfig: { i18n: { locales: ["en", "de"], defaultLocale: "en" } } };
  expect(outcomeOf(await ask("/about", init))).toBe("open");
  expect(outcomeOf(await ask("/de/about", init))).toBe("guarded");
});

test("a path with no route is not found, unless a rewrite or an action may be meant", async () => {
  expect(outcomeOf(await guardFor({})("/old"))).toBe("not found");
  expect(outcomeOf(await guardFor({}, { hasRewrites: true })("/old"))).toBe("guarded");
  const action = { method: "POST", headers: { "next-action": "1" } };
  expect(outcomeOf(await guardFor({})("/old", action))).toBe("guarded");
});

test("in development, where a [slug] would take the 404 page's path, another is used", async () => {
  vi.stubEnv("NODE_ENV", "development");
  const { headers } = await guardFor({ "app/[slug]/page.tsx": "" })("/a/b/c");
  expect(headers.get("x-middleware-rewrite")).toBe(`${ORIGIN}/_not-found/-`);
});

test("the routes at a path include all that Next's router tries, in any site", () => {
  const folders = ["a", "b", "a.json", "[x]", "[x].json", "a-[x]", "[...x]", "[[...x]]"];
  const parts = ["a", "b", "c", "a.json", "a-b", "%61", "a%2Fb", "[x0]", "[...x1]"];
  const joined = (names: string[]) =>
    fc
      .array(fc.constantFrom(...names), { minLength: 1, maxLength: 3 })
      .map((list) => list.map((name, depth) => `/${name.replace(/x]/, `x${depth}]`)}`).join(""));
  const site = fc.uniqueArray(joined(folders), { minLength: 2, maxLength: 6 });

  const property = fc.property(site, joined(parts), fc.boolean(), (patterns, path, declines) => {
    let sorted: string[];
    try {
      sorted = getSortedRoutes(patterns);
    } catch {
      return fc.pre(false);
    }
    const options = { prefixRouteKeys: true, includePrefix: true, includeSuffix: true };
    const tried = [
      ...[path, decodeURIComponent(path)].filter((name) => patterns.includes(name)).slice(0, 1),
      ...sorted.filter(
        (one) => isDynamicRoute(one) && getNamedRouteRegex(one, options).re.test(path),
      ),
    ];
    const reached = declines && isDynamicRoute(tried[0] ?? "") ? tried : tried.slice(0, 1);
    const routes = patterns.map((folder) => ({ kind: "page", folder }));
    const ours = new SiteMap({ files: [], routes }, []).routesAt(path, () => declines);
    expect(ours.map(({ pattern }) => pattern)).toEqual(expect.arrayContaining(reached));
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test.each(["/(.)a", "/a/(.)b/[c]", "/a/(..)b", "/a/b/(..)c", "/a/b/c/(..)(..)d", "/a/b/(...)[c]"])(
  "%s intercepts what Next says it does",
  (pattern) => {
    const { from, target } = interceptionIn(pattern);
    expect({ interceptingRoute: from || "/", interceptedRoute: target }).toEqual(
      extractInterceptionRouteInformation(pattern),
    );
  },
);

describe("a route that takes API tokens", () => {
  const IMPORT = 'import { tokenPreflight, withToken, withUser } from "@/lib/auth";\n';
  const METHODS = ["GET", "HEAD", "POST", "OPTIONS"];
  const headers = { authorization: "Bearer foyer_madeup" };
  const openMethods = async (ask, path: string) => {
    const outcomes = await Promise.all(METHODS.map((method) => ask(path, { method, headers })));
    return METHODS.filter((_, index) => outcomeOf(outcomes[index]) === "open").join(" ");
  };

  test.each([
    [
      `${IMPORT}export const GET = withToken("a", f);\nexport const POST = withUser(f);`,
      "GET HEAD",
    ],
    [`${IMPORT}export const GET = withToken("a", f);\nexport function HEAD() {}`, "GET"],
    [
      `${IMPORT}export const POST: Handler =\n  withToken<Context>("a", f);\nexport const OPTIONS = tokenPreflight;`,
      "POST OPTIONS",
    ],
    [`${IMPORT}// export const GET = withToken("a", f);\nexport const GET = f;`, ""],
    [`${IMPORT}/*\nexport const GET = withToken("a", f);\n*/\nexport const GET = f;`, ""],
    [
      `${IMPORT}const doc = \`\nexport const GET = withToken("a", f);\`;\nexport function GET() {}`,
      "",
    ],
    [`${IMPORT}const own = (f) => withToken("a", f); export const POST = own(f);`, "POST"],
    [`${IMPORT}export const GET = flag ? withToken("a", f) : withUser(f);`, ""],
    [`${IMPORT}export const GET = withToken("a", f); export * from "zod";`, "GET"],
    [`${IMPORT}export const GET = withTokenOrNot("a", f);`, ""],
    ['import { withToken } from "./mine";\nexport const GET = withToken(f);', ""],
  ])("written as %j is open for %j", async (source, open) => {
    expect(
      await openMethods(guardFor({ "app/api/v1/notes/route.ts": source }), "/api/v1/notes"),
    ).toBe(open);
  });

  test("opens none of its neighbours", async () => {
    const ask = guardFor({
      "app/api/v1/[id]/route.ts": `${IMPORT}export const GET = withToken("a", f);`,
      "app/api/v1/secret/route.ts": "",
      "app/api/v1/[id]/below/route.ts": "",
      "app/(protected)/dashboard/page.tsx": "",
    });
    expect(await openMethods(ask, "/api/v1/7")).toBe("GET HEAD");
    for (const path of ["/api/v1/secret", "/api/v1/%73ecret", "/api/v1/7/below", "/dashboard"])
      expect(await openMethods(ask, path), path).toBe("");
  });
});
