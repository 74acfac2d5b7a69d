import { sql } from "kysely";
import type { Migration } from "../schema";

export const connections: Migration = async (db) => {
  const statements = [
    "alter table foyer_organizations add group_roles text not null default '[]'",
    `create table foyer_domains (
      organization_id text not null references foyer_organizations (id) on delete cascade,
      domain text not null,
      token text not null,
      verified_at bigint,
      created_at bigint not null,
      primary key (organization_id, domain)
    )`,
    "create unique index foyer_domains_held on foyer_domains (domain) where verified_at is not null",
    // With no foreign key, since it has to outlast its organization for as long as its identities do.
    `create table foyer_connections (
      id text not null primary key,
      organization_id text not null,
      backing text not null,
      settings text not null,
      sealed_secret text,
      revision integer not null,
      trial text,
      warning text,
      review_at bigint,
      narrowed_at bigint,
      removed_at bigint,
      created_at bigint not null
    )`,
    "create index foyer_connections_by_organization on foyer_connections (organization_id)",
    "create index foyer_connections_to_review on foyer_connections (review_at) where review_at is not null",
    "create index foyer_connections_narrowed on foyer_connections (narrowed_at) where narrowed_at is not null",
  ];
  for (const statement of statements) await sql.raw(statement).execute(db);
};
