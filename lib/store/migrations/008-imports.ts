import { sql } from "kysely";
import type { Migration } from "../schema";

export const imports: Migration = async (db) => {
  const statements = [
    // No foreign key: an entry outlives its record, so that a later import does not bring that back.
    `create table foyer_imported (
      key text not null primary key,
      record_id text not null,
      fingerprint text not null,
      run text not null
    )`,
    `create table foyer_expected_providers (
      identity_id text not null references identities (id) on delete cascade,
      provider text not null,
      primary key (identity_id, provider)
    )`,
  ];
  for (const statement of statements) await sql.raw(statement).execute(db);
};
