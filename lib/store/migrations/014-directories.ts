import { sql } from "kysely";
import type { Migration } from "../schema";

export const directories: Migration = async (db) => {
  const statements = [
    // With no foreign key, since its people and groups go in batches after their organization.
    `create table foyer_directories (
      organization_id text not null primary key,
      people integer not null,
      last_sync_at bigint,
      ended_at bigint
    )`,
    "create index foyer_directories_ended on foyer_directories (ended_at) where ended_at is not null",

    `create table foyer_directory_tokens (
      id text not null primary key,
      organization_id text not null references foyer_organizations (id) on delete cascade,
      hash text not null unique,
      created_at bigint not null,
      expires_at bigint,
      last_used_at bigint
    )`,
    "create index foyer_directory_tokens_by_organization on foyer_directory_tokens (organization_id)",

    `create table foyer_directory_people (
      id text not null primary key,
      organization_id text not null,
      user_id text references users (id) on delete set null,
      is_active integer not null,
      attributes text not null,
      name_key text not null,
      email_key text not null,
      external_id text,
      address text not null,
      second_address text,
      roles_due integer not null,
      created_at bigint not null,
      updated_at bigint not null
    )`,
    "create index foyer_directory_people_in_order on foyer_directory_people (organization_id, created_at, id)",
    // The organization comes second in these, so that a planner with no statistics cannot take one for another.
    "create unique index foyer_directory_people_by_name on foyer_directory_people (name_key, organization_id)",
    "create index foyer_directory_people_by_email on foyer_directory_people (email_key, organization_id)",
    "create index foyer_directory_people_by_external_id on foyer_directory_people (external_id, organization_id)",
    "create index foyer_directory_people_by_address on foyer_directory_people (address, organization_id)",
    "create index foyer_directory_people_by_second_address on foyer_directory_people (second_address, organization_id)",
    "create index foyer_directory_people_by_user on foyer_directory_people (user_id, organization_id)",
    "create index foyer_directory_people_due on foyer_directory_people (roles_due, organization_id) where roles_due = 1",

    `create table foyer_directory_groups (
      id text not null primary key,
      organization_id text not null,
      name text not null,
      name_key text not null,
      external_id text,
      created_at bigint not null,
      updated_at bigint not null
    )`,
    "create index foyer_directory_groups_in_order on foyer_directory_groups (organization_id, created_at, id)",
    "create unique index foyer_directory_groups_by_name on foyer_directory_groups (name_key, organization_id)",
    "create index foyer_directory_groups_by_external_id on foyer_directory_groups (external_id, organization_id)",

    `create table foyer_directory_memberships (
      group_id text not null references foyer_directory_groups (id) on delete cascade,
      person_id text not null references foyer_directory_people (id) on delete cascade,
      primary key (group_id, person_id)
    )`,
    "create index foyer_directory_memberships_by_person on foyer_directory_memberships (person_id, group_id)",

    `create table foyer_directory_errors (
      organization_id text not null references foyer_organizations (id) on delete cascade,
      number integer not null,
      method text not null,
      path text not null,
      status integer not null,
      detail text not null,
      created_at bigint not null,
      primary key (organization_id, number)
    )`,
  ];
  for (const statement of statements) await sql.raw(statement).execute(db);
};
