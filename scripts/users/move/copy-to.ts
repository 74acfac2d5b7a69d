// The migrations, the rows and the comparison share one transaction, so a failure leaves nothing.
import { databaseUrlProblem } from "../../../lib/config/database-url";
import type { App } from "../../../lib/runtime/app";
import { connectTo } from "../../../lib/store/connect";
import { defaultLimits, migrationLimits } from "../../../lib/store/limits";
import {
  appliedMigrations,
  migrate,
  pendingMigrations,
  withAppMigrations,
} from "../../../lib/store/migrate";
import { migrations as foyerMigrations } from "../../../lib/store/migrations";
import { checkCanMigrate, createSchemaIfMissing, tablesIn } from "../../../lib/store/obstacles";
import { limitAndLock } from "../../../lib/store/postgres/locks";
import { parsePostgresUrl } from "../../../lib/store/postgres/url";
import type { Db, Migration } from "../../../lib/store/schema";
import { closeSqlite, quoted, readSqlite, type SqliteFile, withUrlAdvice } from "../databases";
import type { Progress } from "../progress";
import { type Filled, fill } from "./fill";
import { type SourceTable, sourceTables } from "./source-tables";
import { isInUse, storeFile } from "./store-file";
import { hasRows, query, sameName } from "./target-tables";

/** An app that has only been started leaves rows in these, and none is worth keeping. */
const CACHES = ["provider_documents", "spent_values", "foyer_rate_limits"];
/** Reading a large table from SQLite may leave the transaction idle for a good while. */
const LIMITS = { ...migrationLimits, idleMs: 600_000, lockMs: defaultLimits.lockMs };

export interface Copy extends Filled {
  /** Another process had the store open, so it may be written to at any moment. */
  wasInUse: boolean;
}

type Migrations = Record<string, Migration>;

export async function copyTo(app: App, url: string, progress: Progress): Promise<Copy> {
  const path = storeFile(
    app.settings.databaseUrl,
    "DATABASE_URL names PostgreSQL already. While you copy, it has to name the SQLite file.",
  );
  // The store's own advice would offer a file too.
  const problem = url.startsWith("file:")
    ? "must be postgres://…"
    : databaseUrlProblem(url)?.replace("file:<path> or ", "");
  if (problem) throw new Error(`The URL to copy to ${problem}.`);
  const migrations = withAppMigrations(foyerMigrations, app.config.migrations);

  const wasInUse = await isInUse(path);
  const file = await readSqlite(path);
  const db = connectTo(url, LIMITS);
  try {
    const versionOf = (): number => file.prepare("pragma data_version").get().data_version;
    const version = versionOf();
    requireUpToDate(file, migrations);
    let isCommitting = false;
    const copy = await db
      .transaction()
      .execute(async (locked) => {
        await prepare(locked, sourceTables(file), migrations, parsePostgresUrl(url).schema);
        const filled = await fill(file, locked, progress);
        file.exec("commit");
        if (versionOf() !== version)
          throw new Error(
            "The SQLite database changed while it was being copied. Stop the app, and run this again.",
          );
        isCommitting = true;
        return filled;
      })
      .catch((error: unknown) => {
        const outcome = isCommitting
          ? "PostgreSQL now has all of the copy or none of it. Run this again, which refuses if it has."
          : "Nothing was copied, and both databases are as they were.";
        throw new Error(`${withUrlAdvice(error)}\n${outcome}`);
      });
    if (versionOf() !== version)
      throw new Error(
        "The SQLite database changed just as the copy was finished, so the copy lacks that change. Stop the app, empty PostgreSQL, and run this again.",
      );
    return { ...copy, wasInUse };
  } finally {
    closeSqlite(file);
    await db.destroy();
  }
}

function requireUpToDate(file: SqliteFile, migrations: Migrations): void {
  const hasList = file.prepare("select 1 from sqlite_master where name = 'migrations'").get();
  const applied = hasList ? file.prepare("select name from migrations").all() : [];
  const [pending] = pendingMigrations(
    applied.map(({ name }) => String(name)),
    migrations,
  );
  if (pending)
    throw new Error(
      `The SQLite database has not had the migration ${pending[0]}. Start the app once, then stop it.`,
    );
}

/** Throws unless the tables that are to be filled are missing or empty, and then migrates. */
async function prepare(
  db: Db,
  tables: SourceTable[],
  migrations: Migrations,
  schema?: string,
): Promise<void> {
  await limitAndLock(db, LIMITS, ["migrations"]);
  await query(
    db,
    "set local timezone = utc; set local datestyle = iso; set local bytea_output = hex",
  );
  await query(db, "set local extra_float_digits = 1; set local statement_timeout = 0");
  const pending = pendingMigrations(await appliedMigrations(db), migrations).map(([name]) => name);
  await checkCanMigrate(db, "postgres", pending, schema);

  const existing = await tablesIn(db, "postgres");
  const used: string[] = [];
  for (const name of tables.flatMap((table) => sameName(existing, table.name) ?? [])) {
    // Or an app that runs there could add a row after this look.
    await query(db, `lock table ${quoted(name)}`);
    if (!CACHES.includes(name) && (await hasRows(db, name))) used.push(name);
  }
  if (used.length > 0)
    throw new Error(
      `PostgreSQL is not empty: it has rows in ${used.join(", ")}. Use a new database, or add schema=<a new name> to the URL.`,
    );
  if (schema) await createSchemaIfMissing(db, schema);
  await migrate(db, "postgres", migrations);
}
