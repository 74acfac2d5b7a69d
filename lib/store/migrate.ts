// Not Kysely's runner: it does not lock on SQLite, and by ordering on names would mix the developer's with ours.

import { SqliteAdapter, sql } from "kysely";
import { tablesIn } from "./obstacles";
import { insertRow } from "./rows";
import type { Db, DialectName, Migration } from "./schema";

/** What the developer's migrations are recorded under, so that none can have a name of ours. */
const APP_PREFIX = "app/";
/** A second row, for a migration that older code cannot live with. */
const REQUIRED = "required:";

type Migrations = Record<string, Migration>;

export class NewerStoreError extends Error {
  override readonly name = "NewerStoreError";

  constructor(readonly unknown: string[]) {
    super(
      `The database was written by a newer version of this app (it has ${unknown.join(", ")}, which older code cannot run on). ` +
        "Nothing was changed. Run that version, or point DATABASE_URL elsewhere.",
    );
  }
}

/** Ours run first, so that the developer's can build on them. */
export function withAppMigrations(ours: Migrations, apps: Migrations = {}): Migrations {
  const named = Object.entries(apps).map(([name, migration]) => [APP_PREFIX + name, migration]);
  return { ...ours, ...Object.fromEntries(named) };
}

export const isFoyers = (name: string): boolean => !name.startsWith(APP_PREFIX);

export async function appliedMigrations(db: Db): Promise<string[]> {
  const dialect = db.getExecutor().adapter instanceof SqliteAdapter ? "sqlite" : "postgres";
  if (!(await tablesIn(db, dialect)).includes("migrations")) return [];
  // Another app's table of that name may have other columns.
  const rows = await db.selectFrom("migrations").selectAll().execute();
  return rows.map(({ name }) => String(name));
}

/** What this version has still to apply. Throws if a newer one has shut it out. */
export function pendingMigrations(
  applied: string[],
  migrations: Migrations,
): [name: string, migration: Migration][] {
  // One that a developer ran from our list, and has since moved to their own, has no prefix.
  const current = (name: string): string | undefined =>
    [name, APP_PREFIX + name].find((known) => Object.hasOwn(migrations, known));

  const unknown = applied
    .flatMap((name) => (name.startsWith(REQUIRED) ? name.slice(REQUIRED.length) : []))
    .filter((name) => !current(name));
  if (unknown.length > 0) throw new NewerStoreError(unknown);

  const done = applied.map(current);
  return Object.entries(migrations).filter(([name]) => !done.includes(name));
}

/** Call inside a transaction that no other process can be in. */
export async function migrate(db: Db, dialect: DialectName, migrations: Migrations): Promise<void> {
  await sql`create table if not exists migrations (name text not null primary key)`.execute(db);
  for (const [name, migration] of pendingMigrations(await appliedMigrations(db), migrations)) {
    await migration(db, dialect).catch((cause: unknown) => {
      throw new Error(`The migration ${name} failed, and was undone: ${cause}`, { cause });
    });
    await insertRow(db, "migrations", { name });
    if (migration.stopsOlderCode) await insertRow(db, "migrations", { name: REQUIRED + name });
  }
}
