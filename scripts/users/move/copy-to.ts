// The migrations, the rows and the comparison share one transaction, so a failure leaves nothing.
import { databaseUrlProblem } from "../../../lib/config/database-url";
import type { App } from "../../../lib/runtime/app";
import { connectTo } from "../../../lib/store";
import { defaultLimits, migrationLimits } from "../../../lib/store/limits";
import {
  appliedMigrations,
  migrate,
  pendingMigrations,
  withOwners,
} from "../../../lib/store/migrate";
import { migrations as foyerMigrations } from "../../../lib/store/migrations";
import { checkCanMigrate, createSchemaIfMissing, tablesIn } from "../../../lib/store/obstacles";
import { limitAndLock } from "../../../lib/store/postgres";
import { parsePostgresUrl } from "../../../lib/store/postgres/url";
import type { Db, Migration } from "../../../lib/store/schema";
import {
  closeSqlite,
  messageOf,
  quoted,
  readSqlite,
  type SqliteFile,
  withUrlAdvice,
} from "../databases";
import type { Progress } from "../progress";
import { compareRows, copyRows, type Pair } from "./rows";
import { lastIdOf, otherObjects, type SourceTable, sourceTables, translate } from "./source-tables";
import { isInUse, storeFile } from "./store-file";
import {
  hasRows,
  query,
  sameName,
  suspendRules,
  type TargetColumn,
  targetColumns,
} from "./target-tables";

/** An app that has only been started leaves rows in these, and none is worth keeping. */
const CACHES = ["provider_documents", "spent_values", "foyer_rate_limits"];
/** Reading a large table from SQLite may leave the transaction idle for a good while. */
const LIMITS = { ...migrationLimits, idleMs: 600_000, lockMs: defaultLimits.lockMs };

export interface Copy {
  /** The rows of each table. */
  tables: Record<string, number>;
  /** Another process had the store open, so it may be written to at any moment. */
  wasInUse: boolean;
  remarks: string[];
}

type Migrations = Record<string, Migration>;

export async function copyTo(app: App, url: string, progress: Progress): Promise<Copy> {
  const path = storeFile(
    app.settings.databaseUrl,
    "DATABASE_URL names PostgreSQL already. While you copy, it has to name the SQLite file.",
  );
  const problem =
    /postgres/.test(url) && !url.startsWith("file:")
      ? databaseUrlProblem(url)
      : "must be postgres://…";
  if (problem) throw new Error(`The URL to copy to ${problem}.`);
  const migrations = withOwners(foyerMigrations, app.config.migrations);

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

async function fill(file: SqliteFile, db: Db, progress: Progress): Promise<Omit<Copy, "wasInUse">> {
  const sources = sourceTables(file);
  const { remarks, finishing } = await createMissing(file, db, sources);
  const columns = await targetColumns(db);
  const pairs = sources.map((source) => pairOf(source, columns));
  const rules = await suspendRules(
    db,
    pairs.map(({ to }) => to),
  );
  const naming = <T>({ from }: Pair, work: Promise<T>): Promise<T> =>
    work.catch((error: unknown) => {
      throw new Error(`The table ${from} cannot be copied: ${messageOf(error)}`);
    });

  const tables: Copy["tables"] = {};
  for (const pair of pairs) {
    // Rows that a migration has just put there are in the store too, unless they were deleted.
    await query(db, `delete from ${quoted(pair.to)}`);
    const onProgress = (rows: number): void => progress.show(`Copying ${pair.from}`, rows);
    tables[pair.from] = await naming(pair, copyRows(file, db, pair, onProgress));
  }
  for (const statement of [...rules, ...finishing]) {
    progress.show("Checking keys");
    await query(db, statement);
  }
  for (const pair of pairs) {
    progress.show(`Comparing ${pair.from}`);
    await naming(pair, compareRows(file, db, pair));
    await continueSequences(file, db, pair);
    await query(db, `analyze ${quoted(pair.to)}`);
  }
  return { tables, remarks };
}

/** Such as the tables that drizzle-kit has pushed. */
async function createMissing(
  file: SqliteFile,
  db: Db,
  sources: SourceTable[],
): Promise<{ remarks: string[]; finishing: string[] }> {
  const [migrated, columns] = [await tablesIn(db, "postgres"), await targetColumns(db)];
  const nameOf = (table: string, column?: string): string => {
    const to = sameName([...migrated, ...sources.map(({ name }) => name)], table) ?? table;
    const there = sameName(migrated, table) ?? to;
    const own = columns.filter((one) => one.table === there).map(({ name }) => name);
    return column === undefined ? there : (sameName(own, column) ?? column);
  };
  const missing = sources.filter(({ name }) => !sameName(migrated, name));
  const made = missing.map((table) => ({ ...table, ...translate(file, table, nameOf) }));
  for (const { create } of made) await query(db, create);

  const triggers = await query<{ name: string }>(
    db,
    "select tgname as name from pg_trigger where not tgisinternal",
  );
  const present = [...migrated, ...triggers.map(({ name }) => name)];
  const remarks = [
    ...made.map(
      ({ name, lost }) =>
        `No migration creates ${name}, so it was made from its SQLite definition${lost.length > 0 ? `, without ${lost.join(", ")}` : ""}.`,
    ),
    ...otherObjects(file)
      .filter(({ name }) => !sameName(present, name))
      .map(({ type, name }) => `The ${type} ${name} is not copied, and no migration creates it.`),
  ];
  const finishing = [
    ...made.flatMap((one) => one.indexes),
    ...made.flatMap((one) => one.foreignKeys),
  ];
  return { remarks, finishing };
}

function pairOf({ name: from, columns }: SourceTable, targets: TargetColumn[]): Pair {
  const to =
    sameName(
      targets.map(({ table }) => table),
      from,
    ) ?? from;
  const own = targets.filter(({ table }) => table === to);
  const paired = columns.map((column) => {
    const name = sameName(
      own.map((one) => one.name),
      column.name,
    );
    const target = own.find((one) => one.name === name);
    if (target) return { ...target, from: column.name };
    throw new Error(
      `The column ${from}.${column.name} is in SQLite, but PostgreSQL's table lacks it. Add it in a migration.`,
    );
  });
  return { from, to, columns: paired.filter(({ isGenerated }) => !isGenerated) };
}

/** Or the owner's next insert would get an id that is taken. */
async function continueSequences(
  file: SqliteFile,
  db: Db,
  { from, to, columns }: Pair,
): Promise<void> {
  for (const { name, sequence } of columns) {
    if (!sequence) continue;
    const next = `greatest(max(${quoted(name)}), $2::bigint) + 1`;
    await query(
      db,
      `select setval($1, ${next}, false) from ${quoted(to)}`,
      sequence,
      lastIdOf(file, from),
    );
  }
}
