import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Proof } from "../../lib/config/proof/index.mjs";
import { listSiteFiles } from "../../lib/config/site-files.mjs";
import { guardedProject, middlewareWith, SKIPS_API } from "../support/guarded-project";

// test/session/routing.slow.spec.ts has a real build, and test/scripts/dev.slow.spec.ts a development server.

const ROUTE = "app/api/notes/route.ts";
const AUTH = 'import { tokenPreflight, withToken, withUser } from "@/lib/auth";\n';
const OPEN = "export const GET = () => new Response();";
const GUARDED = `${AUTH}export const GET = withUser(f);`;
const EVERY_METHOD = "GET, HEAD, POST, PUT, PATCH, DELETE, OPTIONS";

function errorOf(files: object, rewrites: unknown = []) {
  const root = typeof files === "string" ? files : guardedProject(files);
  try {
    new Proof(root).require(listSiteFiles(root), rewrites);
    return "";
  } catch (error) {
    if (!error.message.includes("The matcher")) throw error;
    return error.message;
  }
}

/** What the build's error names. */
const faultsOf = (files: object, rewrites?: unknown) =>
  errorOf(files, rewrites).match(/(?<=^ {2})\S.*/gm) ?? [];

describe("a method is proven", () => {
  test.each([
    ["by withUser", "export const GET = withUser(f), POST = withUser(f);"],
    [
      "by withToken",
      'export const GET = withToken("a", f); export const OPTIONS = tokenPreflight;',
    ],
    ["through casts", "export const GET: H = <H>(withUser<C>(f)! as H) satisfies H;"],
    ["under another name", 'const h = withUser(f); export { h as GET, h as "POST" };'],
    [
      "by a renamed guard",
      'import { withUser as w } from "../../../lib/auth.js"; const v = w; export const GET = v(f);',
    ],
    ["by a namespace", 'import * as auth from "@/lib/auth"; export const GET = auth.withUser(f);'],
    ["in both arms of a condition", 'export const GET = flag ? withUser(f) : withToken("a", f);'],
    ["by a re-export", 'export { GET, GET as POST } from "./guarded";'],
    ["by a star", 'export * from "./guarded"; export * from "./route"; export type * from "zod";'],
    ["in place of a star's", 'export * from "./open"; export const GET = withUser(f);'],
    ["by a default import", 'import h from "./default"; export const GET = h;'],
    ["as one of Foyer's", 'export { me as GET } from "@/lib/auth/handlers";'],
    ["by a wrapper", "const own = (h) => withUser(h); export const GET = own(f);"],
    [
      "by a wrapper in a barrel",
      'import { own } from "@/guards"; export const GET = own("admin")(f);',
    ],
    [
      "by a wrapper with overloads",
      "function own(a: A): H; function own(h) { const g = withUser(() => { return h(); }); return g; } export const GET = own(f);",
    ],
    [
      "beside other exports",
      "export const GET = withUser(f); export const dynamic = 'force-dynamic'; export type POST = 1;",
    ],
    [
      "beside syntax that Next takes and Babel objects to",
      `import data from "./data.json" assert { type: "json" };
      class Job { accessor runs = 0; constructor(@Inject() queue) {} }
      export const GET = withUser(f);`,
    ],
    [
      "beside a variable named exports",
      "export const GET = withUser(() => { const exports = []; return exports.length; });",
    ],
  ])("%s", (_, source) => {
    expect(
      faultsOf({
        [ROUTE]: AUTH + source,
        "app/api/notes/guarded.tsx": `${GUARDED} const jsx = <p />;`,
        "app/api/notes/open.ts": OPEN,
        "app/api/notes/default.ts": `${AUTH}export default withUser(f);`,
        "guards/index.ts": 'export * from "./own";',
        "guards/own.ts": `${AUTH}export function own(role) { if (role) return (h) => withUser(h); return withUser; }`,
      }),
    ).toEqual([]);
  });
});

describe("a method is refused", () => {
  const NEIGHBOURS = {
    "app/api/notes/open.ts": OPEN,
    "app/api/notes/guarded.ts": GUARDED,
    "app/api/notes/fake/lib/auth.ts": "export const withUser = (h) => h;",
    "app/api/notes/common.js": "module.exports = { GET() {} };",
    "app/api/notes/twin.ts": GUARDED,
    "app/api/notes/twin.js": OPEN,
    "app/api/notes/circle.ts": 'export { GET } from "./route";',
    "node_modules/handlers/index.js": GUARDED,
  };

  test.each([
    ["as a function", "export async function GET() { await requireUser(); }"],
    ["as a class", "export class GET {}"],
    ["with an escaped name", "export const G\\u0045T = f;"],
    ["with a quoted name", 'const h = () => {}; export { h as "GET" };'],
    ["as a second declarator", "export const POST = withUser(f), GET = f;"],
    ["with the guard in a comment", `/*\nexport const GET = withUser(f);\n*/ ${OPEN}`],
    ["with the guard in a string", `\`\nexport const GET = withUser(f);\`; ${OPEN}`],
    ["as the guard itself", "export const GET = withUser;"],
    ["as what a guarded handler returns", "export const GET = withUser(f)(request);"],
    [
      "as what Foyer's handler returns",
      'import { me } from "@/lib/auth/handlers"; export const GET = me();',
    ],
    ["as another of Foyer's functions", 'export { getUser as GET } from "@/lib/auth";'],
    ["with the guard inside", "export const GET = (request) => withUser(f)(request);"],
    ["inside a wrapper", "const own = (h) => h; export const GET = own(withUser(f));"],
    ["after a comma", "export const GET = (withUser(f), f);"],
    ["with an alternative", "export const GET = f || withUser(f);"],
    ["in one arm of a condition", "export const GET = flag ? withUser(f) : f;"],
    ["from a let", "export let GET = withUser(f); GET = f;"],
    ["from a var", "var h = withUser(f); { var h = f; } export { h as GET };"],
    [
      "from an object",
      "const all = { GET: withUser(f) }; all.GET = f; export const { GET } = all;",
    ],
    ["from a member", "const all = { h: withUser(f) }; all.h = f; export const GET = all.h;"],
    ["from a pattern's default", "export const { a: [GET = withUser(f)] } = other;"],
    ["from a guard's property", "export const { constructor: GET } = withUser(f);"],
    [
      "from a computed member",
      'import * as auth from "@/lib/auth"; export const GET = auth[withUser](f);',
    ],
    [
      "by a guard's namesake",
      'import { withUser as w } from "./fake/lib/auth"; export const GET = w(f);',
    ],
    [
      "by another export under a guard's name",
      'import { admin as withAdmin } from "@/lib/auth"; export const GET = withAdmin(f);',
    ],
    [
      "by a wrapper that may skip it",
      "function own(h) { if (isDev) return h; return withUser(h); } export const GET = own(f);",
    ],
    [
      "by a wrapper with a finally",
      "function own(h) { try { return withUser(h); } finally { return h; } } export const GET = own(f);",
    ],
    [
      "by a wrapper's parameter",
      "const own = (h, withUser) => withUser(h); export const GET = own(f, id);",
    ],
    [
      "by a wrapper's own function",
      "function own(h) { return withUser(h); function withUser(x) { return x; } } export const GET = own(f);",
    ],
    ["by an async wrapper", "const own = async (h) => withUser(h); export const GET = own(f);"],
    [
      "by a wrapper that is replaced",
      "function own(h) { return withUser(h); } own = id; export const GET = own(f);",
    ],
    [
      "by a wrapper that is replaced through a cast",
      "function own(h) { return withUser(h); } (own as any) = id; export const GET = own(f);",
    ],
    [
      "by a wrapper that eval may replace",
      'function own(h) { return withUser(h); } eval("own = id"); export const GET = own(f);',
    ],
    ["by a wrapper that calls itself", "const own = (h) => own(h); export const GET = own(f);"],
    ["by a re-export", 'export { GET } from "./open";'],
    ["by a star", 'export * from "./open";'],
    ["by one of two stars", 'export * from "./guarded"; export * from "./open";'],
    ["by a star behind a type", 'export type { GET } from "./guarded"; export * from "./open";'],
    [
      "by a star behind an imported type",
      'import type { GET } from "./guarded"; export { GET }; export * from "./open";',
    ],
    ["as a namespace", 'export * as GET from "./guarded";'],
    [
      "as an alias of TypeScript's",
      "namespace N { export const h = f; } export import GET = N.h; export {};",
    ],
    ["from a missing file", 'export { GET } from "./missing";'],
    ["from a missing export", 'export { POST as GET } from "./guarded";'],
    ["from one of two files of a name", 'export { GET } from "./twin";'],
    ["from a package", 'export { GET } from "handlers";'],
    ["in a circle", 'export { GET } from "./circle";'],
    ["from a dynamic import", 'export const GET = (await import("./guarded")).GET;'],
  ])("%s", (_, source) => {
    expect(faultsOf({ ...NEIGHBOURS, [ROUTE]: AUTH + source })).toEqual([`${ROUTE}: GET`]);
  });

  test.each([
    ["CommonJS", "module.exports = { GET() {} };"],
    ["CommonJS through this", "this.GET = () => {};"],
    ["CommonJS beside a guard", `${GUARDED} Object.assign(exports, { POST() {} });`],
    ["a star of CommonJS", 'export * from "./common";'],
    ["a star of a package", `${GUARDED} export * from "handlers";`],
    ["a module that is a promise", `${GUARDED} export const then = (done) => done({ GET() {} });`],
    ["a syntax error", `${GUARDED} }`],
  ])("with all the others, for %s", (_, source) => {
    const error = errorOf({ ...NEIGHBOURS, [ROUTE]: source });
    expect(error).toContain(`${ROUTE}: ${EVERY_METHOD}\n    Export each method by name`);
  });
});

test("the error names every file and method, and says what to write", () => {
  const error = errorOf({
    [ROUTE]: `${GUARDED} export function HEAD() {} export function OPTIONS() {}`,
    "app/(protected)/api/[id]/route.js": "export function DELETE() {}",
    "app/api/auth/own/route.ts": OPEN,
    "app/api/route.tsx": OPEN,
    "app/api/go/route.go": "package handler",
    "app/(public)/api/docs/page.tsx": "export default () => null;",
    "app/api/sitemap.ts": "export default () => [];",
    "pages/api/old/[id].ts": `${AUTH}export default withUser(f);`,
  });
  expect(error.match(/(?<=^ {2})\S.*/gm)).toEqual([
    "app/(protected)/api/[id]/route.js: DELETE",
    "app/(public)/api/docs/page.tsx",
    "app/api/auth/own/route.ts: GET",
    `app/api/go/route.go: ${EVERY_METHOD}`,
    `${ROUTE}: HEAD, OPTIONS`,
    "app/api/route.tsx: GET",
    "app/api/sitemap.ts",
    "pages/api/old/[id].ts",
  ]);
  expect(error).toContain("export const DELETE = withUser(");
  expect(error).toContain('add "/api/old/:path*" to the matcher');
});

test("the error has other advice for a preflight", () => {
  const advice = "export const OPTIONS = tokenPreflight";
  expect(errorOf({ [ROUTE]: `${GUARDED} export function OPTIONS() {}` })).toContain(advice);
  expect(errorOf({ [ROUTE]: OPEN })).not.toContain(advice);
});

test("the error begins with a syntax error that is its cause", () => {
  const files = { [ROUTE]: 'export { GET } from "@/slip";', "slip.ts": `${GUARDED} }` };
  expect(errorOf(files)).toMatch(/^Mend this first.* slip\.ts: Unexpected token \(2:\d+\)/);
});

test("a tsconfig.json may begin with a byte order mark", () => {
  const tsconfig = '\uFEFF{ "compilerOptions": { "paths": { "@/*": ["./*"] } } }';
  expect(faultsOf({ "tsconfig.json": tsconfig, [ROUTE]: GUARDED })).toEqual([]);
});

test("a linked folder is checked too", () => {
  const root = guardedProject({ "elsewhere/route.ts": OPEN, [ROUTE]: GUARDED });
  symlinkSync(join(root, "elsewhere"), join(root, "app/api/linked"), "junction");
  expect(faultsOf(root)).toEqual(["app/api/linked/route.ts: GET"]);
});

describe("a route is public just as the guard would have it", () => {
  const FILES = {
    "app/(public)/api/hook/route.ts": OPEN,
    "app/(public)/(protected)/api/inner/route.ts": OPEN,
    "app/api/feeds/[id]/route.ts": OPEN,
    "app/api/_parts/route.ts": OPEN,
    "pages/api/old.ts": "export default () => {};",
    "public/api/spec.json": "{}",
    "paths.ts": 'export const more = ["/api/old", process.env.PATH];',
  };

  test.each([
    ["{ publicSite: true, publicPaths: [] }", "inner feeds old"],
    ['{ publicSite: true, publicPaths: ["/api/feeds/[id]", "/api/inner"] }', "old"],
    ['{ publicSite: true, publicPaths: ["/api/feeds/7", "/api/ol"] }', "inner feeds old"],
    ["{ ...{ publicSite: true }, publicPaths: [`/api/feeds/*`, ...more] as const }", "inner"],
    ['{ publicPaths: ["/api/feeds/[id]"] }', "inner hook feeds old spec"],
    ['{ publicPaths: ["/api/*"] }', ""],
    ['{ publicPaths: isDev ? ["/api/*"] : [] }', "inner hook feeds old spec"],
    ['{ publicSite: true, publicPaths: ["/api/*"], ...unknown }', "inner hook feeds old spec"],
  ])("with %s, the build refuses %j", (options, refused) => {
    const more = 'import { more } from "./paths"; export const publicPaths = ["/api/*"];';
    const faults = faultsOf({ ...FILES, "middleware.ts": middlewareWith({ options, more }) });
    expect(faults.map((fault) => /api\/(\w+)/.exec(fault)[1]).join(" ")).toBe(refused);
  });

  test("also in proxy.ts, with the guard inside a function", () => {
    const proxy = middlewareWith().replace(
      /export default (.*);/,
      "const guard = $1; export const proxy = (request) => guard(request);",
    );
    expect(faultsOf({ ...FILES, "proxy.ts": proxy })).toHaveLength(3);
  });
});

describe("the matcher decides what is checked", () => {
  const FILES = {
    [ROUTE]: OPEN,
    "app/api/old/[id]/route.ts": OPEN,
    "app/hooks/[id]/route.ts": OPEN,
  };
  const OLD = '"/((?!_next/static/|api/auth/|api/notes$).*)"';

  test.each([
    [SKIPS_API, "notes old"],
    [`${SKIPS_API}, "/api/notes", "/api/old/:path*"`, ""],
    [`${SKIPS_API}, "/api/old/:id(\\\\d+)", "/api/old/7"`, "notes old"],
    [`${SKIPS_API}, { source: "/api/:path*", has: [{ type: "header", key: "a" }] }`, "notes old"],
    ['"/((?!api|hooks).*)"', "notes old hooks"],
    ['"/dashboard/:path*"', "notes old hooks"],
    ["...unknown", "notes old hooks"],
    [OLD, "notes old"],
    // This skips /api/old/7.png.
    ['"/((?!.*\\\\.png).*)"', "notes old"],
    [`${SKIPS_API}, "/api/:path"`, "notes old"],
    [`${SKIPS_API}, "/api/*"`, "notes old"],
    [`${SKIPS_API}, "/api/(.*)"`, ""],
    ['"/:path*"', ""],
  ])("with [%s], it refuses %j", (matcher, refused) => {
    const faults = faultsOf({ ...FILES, "middleware.ts": middlewareWith({ matcher }) });
    expect(faults.map((fault) => /notes|old|hooks/.exec(fault)[0]).join(" ")).toBe(refused);
  });

  test.each([
    [OLD, undefined, 0],
    [SKIPS_API, undefined, 1],
    [SKIPS_API, "false", 0],
  ])("with [%s] and provenHandlers %s, a project builds, with %i warnings", (matcher, flag, n) => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    const root = guardedProject({
      ...FILES,
      "middleware.ts": middlewareWith({ matcher, flag: flag ?? null }),
    });
    expect([errorOf(root), new Proof(root).standsInForMiddleware]).toEqual(["", false]);
    expect(warn.mock.calls).toEqual(Array(n).fill([expect.stringContaining(`${ROUTE}: GET`)]));
  });

  test("a switch that cannot be read is on", () => {
    const middleware = middlewareWith({ flag: "process.env.PROVE" });
    expect(faultsOf({ ...FILES, "middleware.ts": middleware })).toHaveLength(2);
  });
});

describe("a rewrite", () => {
  const ELSEWHERE = "https://backend.example/x";
  const middleware = middlewareWith({
    options: '{ publicPaths: ["/api/open/*", "/api/ping"] }',
    matcher: `${SKIPS_API}, "/api/old/:path*"`,
  });
  const isRefused = (source: string, destination = ELSEWHERE) =>
    faultsOf({ "middleware.ts": middleware }, [{ source, destination }]).length > 0;

  test.each([
    ["/api/backend/:path*"],
    ["/API/backend"],
    ["/api"],
    ["/api:rest(.*)"],
    ["/ap(i)/x"],
    ["/\\api/x"],
    ["/:path*"],
    ["/(.*)"],
    ["/:locale/about"],
    ["/:area(docs|API)/x"],
    ["/:area(docs)?/api/x"],
    ["/(api/secret|docs)"],
    ["/((?!api/auth).*)"],
    ["/((?!api/)docs|.*)"],
    ["/:a((?!api/).*)?/:b*"],
    ["/:a((?!api/)[^/]+)*/api/x"],
    ["{/docs}?/api/x"],
    ["/api/open:rest(.*)"],
    ["/api/ping/:more*"],
    // A rewrite ignores case, and the matcher does not.
    ["/api/old/:path*"],
    ["/api/notes", "/dashboard"],
    ["/api/notes", "/api/../dashboard"],
    ["/api/notes", "/api/old/notes"],
    ["/api/v0/:path*", "/api/:path*"],
  ])("of %s is refused", (source, destination?: string) => {
    expect(isRefused(source, destination)).toBe(true);
  });

  test("that spells the base path out is refused", () => {
    const root = guardedProject({});
    const rewrites = [{ source: "/shop/api/x", destination: ELSEWHERE, basePath: false as const }];
    const proving = () => new Proof(root).require(listSiteFiles(root), rewrites, "/shop");
    expect(proving).toThrow("The rewrite of /api/x");
  });

  test.each([
    ["/apiary/:path*"],
    ["/docs/:path*"],
    ["/"],
    ["/:locale(en|de)/about"],
    ["/:locale(en|de)/:path*"],
    ["/:path((?!api/).*)"],
    ["/((?!_next|api).*)"],
    ["/:name((?!api/)[^/]+)/about"],
    ["/api/open/:path*"],
    ["/api/ping"],
    ["/api/v0/:path*", "/api/v1/:path*"],
  ])("of %s is allowed", (source, destination?: string) => {
    expect(isRefused(source, destination)).toBe(false);
  });

  test("is checked where the matcher skips only a part of /api", () => {
    const files = { "middleware.ts": middlewareWith({ matcher: '"/((?!api/b/).*)"' }) };
    expect(faultsOf(files, [{ source: "/api/b/:path*", destination: ELSEWHERE }])).toHaveLength(1);
  });

  test.each(["beforeFiles", "afterFiles", "fallback"])("is found in %s", (stage) => {
    const error = errorOf({}, { [stage]: [{ source: "/api/b/:path*", destination: ELSEWHERE }] });
    expect(error).toMatch(/rewrite of \/api\/b\/:path\*.*add "\/api\/b\/\*" to publicPaths/s);
  });
});

test("where a private route could answer under /api, whatever could lead to it is refused", () => {
  const files = {
    "app/(public)/api/feeds/[id]/route.ts": `${OPEN} export const dynamicParams = false;`,
    "middleware.ts": middlewareWith({ matcher: `${SKIPS_API}, "/api/old/:path*"` }),
  };
  const rewrites = [{ source: "/api/v0/:path*", destination: "/api/v1/:path*" }];
  expect(faultsOf({ ...files, "app/(public)/[...all]/page.tsx": "" }, rewrites)).toEqual([]);
  expect(faultsOf({ ...files, "app/[...all]/page.tsx": "" }, rewrites)).toEqual([
    "app/(public)/api/feeds/[id]/route.ts",
    "/api/old/:path* in the matcher",
    "The rewrite of /api/v0/:path* in next.config.mjs",
  ]);
});
