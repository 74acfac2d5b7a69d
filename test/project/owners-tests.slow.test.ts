// The commands that an owner runs on the tests in test/app.

import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { snippetsOf } from "../support/manual";
import { mcpRecipes } from "../support/mcp-recipes";
import { withoutSettings } from "../support/next-server";
import { copyProject } from "../support/project-copy";

const project = copyProject("app");
afterAll(project.remove);

const writeTest = (body: string) =>
  writeFileSync(
    join(project.path, "test/app/mine.test.ts"),
    `import { expect, test } from "vitest";
    import { startApp } from "../support/test-app";
    test("mine", async () => { ${body} });`,
  );

function add(file: string, code: string) {
  mkdirSync(dirname(join(project.path, file)), { recursive: true });
  writeFileSync(join(project.path, file), code);
}

function node(args: string[], env = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd: project.path,
    env: { ...withoutSettings(), TEST_DATABASE_URL: "", ...env },
    encoding: "utf8",
  });
  return [status, stdout + stderr];
}

test("PostgreSQL starts only for a test that asks for it", () => {
  const vitest = ["node_modules/vitest/vitest.mjs", "run", "--project=app", "mine"];
  const unstartable = { PGDATESTYLE: "nonsense" };
  writeTest('expect((await startApp()).app.store.dialect).toBe("sqlite");');
  expect(node(vitest, unstartable)).toEqual([0, expect.any(String)]);

  writeTest(`const site = await startApp({ dialect: "postgres" });
    await site.signInAs();
    expect(site.app.store.dialect).toBe("postgres");`);
  expect(node(vitest, unstartable)).toEqual([1, expect.stringContaining("DateStyle")]);
  expect(node(vitest)).toEqual([0, expect.any(String)]);
});

test("the manual's MCP tool passes its test, which fails without authInfo", () => {
  const files = mcpRecipes();
  for (const [file, code] of Object.entries(files)) add(file, code);
  const vitest = ["node_modules/vitest/vitest.mjs", "run", "--project=app", "mcp", "protection"];
  expect(node(vitest, { NO_COLOR: "1" })).toEqual([0, expect.stringMatching(/Files +2 passed/)]);
  expect(node(["scripts/typecheck-tests.mjs"])).toEqual([0, ""]);

  const route = "app/api/mcp/route.ts";
  add(route, files[route].replace("authInfo: mcpAuthInfo(request, caller)", ""));
  expect(node(vitest.slice(0, -1))).toEqual([1, expect.stringContaining("instead of rejecting")]);
});

test("the type check reports a slip in an owner's test, and nothing of Foyer's helpers", () => {
  const check = () => node(["scripts/typecheck-tests.mjs"]);
  writeTest('expect(await (await startApp()).signInAs({ name: "Ada" })).toBeDefined();');
  expect(check()).toEqual([0, ""]);

  writeTest('expect(await (await startApp()).signInAs({ nmae: "Ada" })).toBeDefined();');
  expect(check()).toEqual([1, expect.stringMatching(/^test\/app\/mine.test.ts.*nmae.*\n$/)]);
});

test("the manual's table for an organization passes its test, and a forgotten check fails", () => {
  const recipes = snippetsOf("docs/organizations.md").filter(({ file }) =>
    file.includes("projects"),
  );
  for (const { file, code } of recipes) add(file, code);
  add(
    "db/index.ts",
    'import { projects } from "./projects"; export const migrations = { projects };',
  );
  const vitest = [
    "node_modules/vitest/vitest.mjs",
    "run",
    "--project=app",
    "projects",
    "protection",
  ];
  expect(node(vitest)).toEqual([0, expect.stringMatching(/projects\.test\.ts|2 passed/)]);

  const folder = "app/(protected)/org/[slug]/forgetful";
  const check = 'import { requireUser, withUser } from "@/lib/auth";';
  add(
    `${folder}/page.tsx`,
    `${check} export default async function Page() { await requireUser(); }`,
  );
  add(
    `${folder}/actions.ts`,
    `"use server";\n${check} export async function act() { await requireUser(); }`,
  );
  add(`${folder}/data/route.ts`, `${check} export const GET = withUser(() => new Response());`);
  expect(node(vitest, { NO_COLOR: "1" })).toEqual([
    1,
    expect.stringMatching(/Tests +3 failed.*forgetful\/page\.tsx.*call requireMember/s),
  ]);
});
