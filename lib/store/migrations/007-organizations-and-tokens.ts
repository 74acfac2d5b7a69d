import { sql } from "kysely";
import type { Migration } from "../schema";

export const organizationsAndTokens: Migration = async (db) => {
  const statements = [
    `create table foyer_organizations (
      id text not null primary key,
      slug text not null unique,
      name text not null,
      provider text,
      requires_provider integer not null default 0,
      requires_second_factor integer not null default 0,
      revision bigint not null default 0,
      created_at bigint not null
    )`,
    "create index foyer_organizations_by_provider on foyer_organizations (provider)",
    "create index foyer_organizations_by_age on foyer_organizations (created_at, id)",

    "create table foyer_customer_providers (provider text not null primary key)",

    `create table foyer_members (
      organization_id text not null references foyer_organizations (id) on delete cascade,
      user_id text not null references users (id) on delete cascade,
      role text not null,
      created_at bigint not null,
      primary key (organization_id, user_id)
    )`,
    "create index foyer_members_by_user on foyer_members (user_id)",
    "create index foyer_members_by_age on foyer_members (organization_id, created_at, user_id)",
    "create index foyer_members_owners on foyer_members (organization_id) where role = 'owner'",

    `create table foyer_former_members (
      organization_id text not null references foyer_organizations (id) on delete cascade,
      user_id text not null references users (id) on delete cascade,
      primary key (organization_id, user_id)
    )`,
    "create index foyer_former_members_by_user on foyer_former_members (user_id)",

    `create table foyer_removed_identities (
      hash text not null primary key,
      organization_id text not null references foyer_organizations (id) on delete cascade
    )`,
    "create index foyer_removed_identities_by_organization on foyer_removed_identities (organization_id)",

    `create table foyer_member_invitations (
      id text not null primary key,
      organization_id text not null,
      email text not null,
      role text not null,
      sender_id text not null,
      created_at bigint not null,
      expires_at bigint not null,
      unique (organization_id, email),
      foreign key (organization_id, sender_id)
        references foyer_members (organization_id, user_id) on delete cascade
    )`,
    "create index foyer_member_invitations_by_email on foyer_member_invitations (email)",
    "create index foyer_member_invitations_by_sender on foyer_member_invitations (sender_id)",
    "create index foyer_member_invitations_by_expiry on foyer_member_invitations (expires_at)",

    `create table foyer_organization_log (
      id text not null primary key,
      organization_id text not null references foyer_organizations (id) on delete cascade,
      action text not null,
      actor text not null,
      by_app_admin integer not null,
      subject text not null,
      detail text not null,
      created_at bigint not null
    )`,
    "create index foyer_organization_log_in_order on foyer_organization_log (organization_id, created_at, id)",
    "create index foyer_organization_log_by_age on foyer_organization_log (created_at)",

    `create table foyer_api_tokens (
      id text not null primary key,
      hash text not null unique,
      user_id text not null references users (id) on delete cascade,
      identity_id text not null references identities (id) on delete cascade,
      organization_id text,
      name text not null,
      scopes text not null,
      second_factor text,
      created_at bigint not null,
      expires_at bigint,
      last_used_at bigint,
      refused_at bigint,
      foreign key (organization_id, user_id)
        references foyer_members (organization_id, user_id) on delete cascade
    )`,
    "create index foyer_api_tokens_by_user on foyer_api_tokens (user_id)",
    "create index foyer_api_tokens_by_identity on foyer_api_tokens (identity_id)",
    "create index foyer_api_tokens_by_expiry on foyer_api_tokens (expires_at)",
  ];
  for (const statement of statements) await sql.raw(statement).execute(db);
};
