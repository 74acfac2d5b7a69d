import { sql } from "kysely";
import type { Migration } from "../schema";

export const rateLimits: Migration = async (db) => {
  const statements = [
    `create table foyer_rate_limits (
      key text not null primary key,
      count integer not null,
      expires_at bigint not null
    )`,
    "create index foyer_rate_limits_by_expiry on foyer_rate_limits (expires_at)",
  ];
  for (const statement of statements) await sql.raw(statement).execute(db);
};
