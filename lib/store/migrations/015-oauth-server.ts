import { sql } from "kysely";
import type { Migration } from "../schema";

export const oauthServer: Migration = async (db) => {
  const statements = [
    "alter table foyer_api_tokens add client text",
    "alter table foyer_api_tokens add resource text",
    // For the console's list and an organization's. With the expiry, they skip a row without reading it.
    "drop index if exists foyer_api_tokens_by_generation",
    "create index foyer_api_tokens_by_age on foyer_api_tokens (generation, created_at, id, expires_at)",
    "drop index if exists foyer_api_tokens_by_organization",
    `create index foyer_api_tokens_by_organization_and_age
      on foyer_api_tokens (organization_id, generation, created_at, id, expires_at)`,
    `create table foyer_oauth_tokens (
      hash text not null primary key,
      grant_id text not null references foyer_api_tokens (id) on delete cascade,
      serial integer not null,
      refresh_hash text,
      scopes text not null,
      resource text not null,
      expires_at bigint not null,
      spent_at bigint,
      salt text
    )`,
    "create unique index foyer_oauth_tokens_by_grant on foyer_oauth_tokens (grant_id, serial)",
    "create index foyer_oauth_tokens_spent on foyer_oauth_tokens (spent_at) where spent_at is not null",
    `create table foyer_oauth_clients (
      id text not null primary key,
      metadata text not null,
      secret_hash text,
      fresh_until bigint,
      keep_until bigint not null
    )`,
    "create index foyer_oauth_clients_by_expiry on foyer_oauth_clients (keep_until)",
    `create table foyer_oauth_requests (
      id text not null primary key,
      code_hash text unique,
      asked text not null,
      status text not null,
      user_id text references users (id) on delete cascade,
      session_id text,
      grant_id text,
      polled_at bigint,
      expires_at bigint not null
    )`,
    "create index foyer_oauth_requests_by_user on foyer_oauth_requests (user_id)",
    "create index foyer_oauth_requests_by_expiry on foyer_oauth_requests (expires_at)",
  ];
  for (const statement of statements) await sql.raw(statement).execute(db);
};
