import { sql } from "kysely";
import type { Migration } from "../schema";

export const signingKeys: Migration = async (db) => {
  await sql`create table foyer_signing_keys (
    id text not null primary key,
    public_key text not null,
    sealed_key text not null,
    signs_until bigint not null
  )`.execute(db);
};
