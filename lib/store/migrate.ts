import { sql } from "kysely";
import type { Db, DialectName, Migration } from "./schema";

export class NewerStoreError extends Error {
  override readonly name = "NewerStoreError";

  constructor(unknown: string[]) {
    super(
      `The store was written by a newer version of this app (it has ${unknown.join(", ")}). ` +
        "Nothing was changed. Run that version, or point DATABASE_URL elsewhere.",
    );
  }
}

export async function appliedMigrations(db: Db): Promise<string[]> {
  return (await db.selectFrom("migrations").select("name").execute()).map((row) => row.name);
}

/** What this version has still to apply, and what only a newer one can have applied. */
export function compareMigrations(
  applied: string[],
  migrations: Record<string, Migration>,
): { pending: [name: string, migration: Migration][]; unknown: string[] } {
  return {
    pending: Object.entries(migrations).filter(([name]) => !applied.includes(name)),
    unknown: applied.filter((name) => !Object.hasOwn(migrations, name)),
  };
}

/** Call inside a transaction that no other process can be in. */
export async function migrate(
  db: Db,
  dialect: DialectName,
  migrations: Record<string, Migration>,
): Promise<void> {
  await sql`create table if not exists migrations (name text not null primary key)`.execute(db);
  const { pending, unknown } = compareMigrations(await appliedMigrations(db), migrations);
  if (unknown.length > 0) throw new NewerStoreError(unknown);

  for (const [name, migration] of pending) {
    await migration(db, dialect);
    await db.insertInto("migrations").values({ name }).execute();
  }
}
