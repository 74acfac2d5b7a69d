import { build } from "esbuild";
import { EdgeRuntime } from "next/dist/compiled/edge-runtime";
import { expect, test } from "vitest";

const ENVIRONMENT = {
  AUTH_URL: "http://localhost:4100",
  AUTH_SECRET: "0123456789abcdef".repeat(4),
  DATABASE_URL: "postgres://db.test/app",
  FOYER_SITE_FILES: JSON.stringify({
    files: [],
    routes: ["/(public)", "/(public)/login", "/reports"].map((folder) => ({
      kind: "page",
      folder,
    })),
  }),
};

/** What Next's stand-in for an edge runtime borrows from Node, and a host's own may lack. */
const RECENT_ADDITIONS = [
  "URL.parse",
  "URL.canParse",
  "URLSearchParams.prototype.size",
  "AbortSignal.any",
  "globalThis.structuredClone",
  "Object.groupBy",
  "Promise.withResolvers",
  "String.prototype.isWellFormed",
  "Array.prototype.toSorted",
  "Array.prototype.toReversed",
];

const VISITS = `
  import { NextRequest } from "next/server";
  import { currentSettings } from "./lib/config/settings";
  import { createGuard } from "./lib/session/guard";
  import { SessionCookie } from "./lib/session/session-cookie";

  globalThis.visit = async () => {
    const guard = createGuard({ publicSite: true, publicPaths: [] });
    const ticket = { id: "1", expiresAt: Date.now() + 60_000 };
    const [cookie] = (await new SessionCookie(currentSettings()).set(ticket, Date.now())).split(";");
    const answers = [];
    for (const [path, headers] of [
      ["/", {}],
      ["/reports?a=1", { host: "localhost:4100" }],
      ["/reports", { cookie }],
      ["/login", { rsc: "1", referer: "http://localhost:4100/" }],
    ]) {
      const answer = await guard(new NextRequest("http://localhost:4100" + path, { headers }));
      answers.push(answer.headers.get("location") ?? answer.status);
    }
    return JSON.stringify(answers);
  };
`;

test("the guard runs in an edge runtime that lacks URL.parse and other recent additions", async () => {
  const { outputFiles } = await build({
    stdin: { contents: VISITS, resolveDir: "." },
    alias: { "next/server": "next/dist/server/web/exports/index.js" },
    define: {
      __dirname: '"/"',
      "process.env.NEXT_RUNTIME": '"edge"',
      "process.env.NODE_ENV": '"production"',
    },
    external: ["node:*"],
    bundle: true,
    write: false,
  });
  const runtime = new EdgeRuntime({
    // The classes are Node's own, so their members are hidden in subclasses.
    extend(context) {
      for (const name of ["URL", "URLSearchParams", "AbortSignal"])
        context[name] = class extends context[name] {};
      return Object.assign(context, { process: { env: ENVIRONMENT } });
    },
  });
  for (const name of RECENT_ADDITIONS) {
    const [owner, member] = name.split(/\.(?=\w+$)/);
    runtime.evaluate(`Object.defineProperty(${owner}, "${member}", { value: undefined })`);
  }
  runtime.evaluate(outputFiles[0].text);
  expect(JSON.parse(await runtime.evaluate("visit()"))).toEqual([
    200,
    "http://localhost:4100/login?returnTo=%2Freports%3Fa%3D1",
    200,
    204,
  ]);
});
