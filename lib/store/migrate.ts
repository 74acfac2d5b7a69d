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

/** Call inside a transaction that no other process can be in. */
export async function migrate(
  db: Db,
  dialect: DialectName,
  migrations: Record<string, Migration>,
): Promise<void> {
  await sql`create table if not exists migrations (name text not null primary key)`.execute(db);
  const applied = (await db.selectFrom("migrations").select("name").execute()).map(
    (row) => row.name,
  );

  const unknown = applied.filter((name) => !Object.hasOwn(migrations, name));
  if (unknown.length > 0) throw new NewerStoreError(unknown);

  for (const [name, migration] of Object.entries(migrations)) {
    if (applied.includes(name)) continue;
    await migration(db, dialect);
    await db.insertInto("migrations").values({ name }).execute();
  }
}
