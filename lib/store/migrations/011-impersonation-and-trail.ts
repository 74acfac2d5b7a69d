import { sql } from "kysely";
import type { Migration } from "../schema";

export const impersonationAndTrail: Migration = async (db) => {
  const statements = [
    "alter table sessions add foyer_impersonator_id text",
    "alter table sessions add foyer_impersonator text",
    "alter table sessions add foyer_impersonator_session_id text",
    `create index foyer_sessions_by_impersonator on sessions (foyer_impersonator_id)
      where foyer_impersonator_id is not null`,
    "alter table activity add foyer_impersonator text",

    "alter table sessions add foyer_client_address text",
    "alter table activity add foyer_client_address text",

    "create table foyer_generations (kind text primary key, generation integer not null)",
    "alter table sessions add foyer_generation integer not null default 0",
    "create index foyer_sessions_by_generation on sessions (foyer_generation)",
    "alter table foyer_api_tokens add generation integer not null default 0",
    "create index foyer_api_tokens_by_generation on foyer_api_tokens (generation)",
  ];
  for (const statement of statements) await sql.raw(statement).execute(db);
};
