// The commands that an owner runs on the tests in test/app.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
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

test("the type check reports a slip in an owner's test, and nothing of Foyer's helpers", () => {
  const check = () => node(["scripts/typecheck-tests.mjs"]);
  writeTest('expect(await (await startApp()).signInAs({ name: "Ada" })).toBeDefined();');
  expect(check()).toEqual([0, ""]);

  writeTest('expect(await (await startApp()).signInAs({ nmae: "Ada" })).toBeDefined();');
  expect(check()).toEqual([1, expect.stringMatching(/^test\/app\/mine.test.ts.*nmae.*\n$/)]);
});
