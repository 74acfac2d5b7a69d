import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { sql } from "kysely";
import { onTestFinished } from "vitest";
import { tablesIn } from "../../lib/store/obstacles";
import { tempFolder } from "../../scripts/temp-folder";
import { importUsers } from "../../scripts/users/import";
import { Progress } from "../../scripts/users/progress";
import { runScript } from "./doctor";

export const noProgress = new Progress({ isTTY: false });

export function scratchFolder() {
  const { path, remove } = tempFolder();
  onTestFinished(remove);
  return path;
}

export function fileWith(contents, name = "users.csv") {
  const path = join(scratchFolder(), name);
  writeFileSync(path, contents);
  return path;
}

/** `npm run users`, as a process of its own with the site's settings. */
export const runUsers = ({ env }, args, more = {}) =>
  runScript("scripts/users/index.ts", args, { env: { ...env, ...more } });

/** The import, in this process. Each of `rows` is a finding as one text. */
export async function importInto({ app }, source, options = {}) {
  const all = { env: {}, scratch: scratchFolder(), ...options };
  const { summary, report } = await importUsers(app, source, all, noProgress);
  const rows = [];
  for await (const { outcome, row, reason } of report.findings())
    rows.push(`${outcome}: ${row}: ${reason}`);
  return { ...summary, rows };
}

/** Every row of every table, in an order that does not depend on the database. */
export async function contentsOf(db, dialect = "sqlite") {
  const contents = {};
  for (const table of await tablesIn(db, dialect)) {
    const { rows } = await sql`select * from ${sql.id(table)}`.execute(db);
    const texts = rows.map((row) => JSON.stringify(Object.entries(row).sort()));
    contents[table] = texts.sort();
  }
  return contents;
}
