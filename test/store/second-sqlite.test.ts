import { writeFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { shareSqlite } from "../../lib/auth";
import { start } from "../../lib/runtime/start";
import { tablesIn } from "../../lib/store/obstacles";
import { secondSqliteWarning } from "../../lib/store/second-sqlite";
import { isFoyerTable } from "../../lib/store/table-names";
import { tempFolder } from "../../scripts/temp-folder";
import { startApp } from "../support/test-app";

// test/store/orms.slow.test.ts runs the real ORMs.

function enterProject(manifest: object) {
  const [folder, home] = [tempFolder(), process.cwd()];
  onTestFinished(() => {
    process.chdir(home);
    folder.remove();
  });
  process.chdir(folder.path);
  writeFileSync("package.json", JSON.stringify(manifest));
}

test("the start names a second SQLite library, and the way out", async () => {
  const site = await startApp();
  enterProject({ dependencies: { "better-sqlite3": "12" }, devDependencies: { libsql: "0" } });
  await site.as(site.visitor(), start);
  expect(site.logs).toContainEqual({
    level: "warn",
    event: "store at risk",
    cause: expect.stringContaining("(better-sqlite3, libsql)"),
    fix: expect.stringContaining("shareSqlite"),
  });
  expect(secondSqliteWarning("postgres://db/foyer")).toBeUndefined();
});

test("the driver that only drizzle-kit uses is no cause for a warning", () => {
  enterProject({ devDependencies: { "drizzle-kit": "0", "@libsql/client": "0" } });
  expect(secondSqliteWarning("file:foyer.db")).toBeUndefined();
});

test("the filter for drizzle-kit covers every table of Foyer's", async () => {
  const tables = await tablesIn(await (await startApp()).db(), "sqlite");
  expect(tables).toContain("users");
  expect(tables.filter((name) => !isFoyerTable(name))).toEqual([]);
});

test.each([
  ["sqlite", "begin", "Use transaction()"],
  ["postgres", "select 1", "getPool()"],
])("on %s, an ORM's bare %j is refused with the way out", async (dialect, text, words) => {
  const site = await startApp({ dialect });
  const orm = shareSqlite((callback) => ({ callback, transaction: async () => {} }));
  await expect(site.as(site.visitor(), () => orm.callback(text, [], "run"))).rejects.toThrow(words);
});
