import { sql } from "kysely";
import type { Migration } from "../schema";

export const imports: Migration = async (db, dialect) => {
  // Each has a row for every user, and is read only by its key.
  const byKeyAlone = dialect === "sqlite" ? "without rowid" : "";
  const statements = [
    // No foreign key: an entry outlives its record, so that a later import does not bring that back.
    `create table foyer_imported (
      key text not null primary key,
      record_id text not null,
      fingerprint text not null,
      run text not null
    ) ${byKeyAlone}`,
    `create table foyer_expected_providers (
      identity_id text not null references identities (id) on delete cascade,
      provider text not null,
      primary key (identity_id, provider)
    ) ${byKeyAlone}`,
  ];
  for (const statement of statements) await sql.raw(statement).execute(db);
};
