import { sql } from "kysely";
import type { Migration } from "../schema";

export const accounts: Migration = async (db, dialect) => {
  // Checked at commit, so no transaction can leave a user without an identity of their own.
  const hasIdentity = `foreign key (id, profile_identity_id) references identities (user_id, id)
    deferrable initially deferred`;

  const statements = [
    `create table users (
      id text not null primary key,
      profile_identity_id text not null,
      name text,
      custom_name text,
      email text,
      email_verified integer not null,
      picture text,
      created_at bigint not null
      ${dialect === "sqlite" ? `, ${hasIdentity}` : ""}
    )`,
    `create table identities (
      id text not null primary key,
      user_id text not null references users (id) on delete cascade,
      issuer text not null,
      subject text not null,
      provider text not null,
      claims text not null,
      additional_claims text not null,
      verified_email text,
      roles text not null,
      created_at bigint not null,
      last_used_at bigint not null,
      unique (issuer, subject),
      unique (user_id, id)
    )`,
    ...(dialect === "postgres" ? [`alter table users add ${hasIdentity}`] : []),
    "create index identities_by_email on identities (verified_email)",

    `create table unlinked_identities (
      user_id text not null references users (id) on delete cascade,
      issuer text not null,
      subject text not null,
      primary key (issuer, subject, user_id)
    )`,
    "create index unlinked_identities_by_user on unlinked_identities (user_id)",

    `create table sessions (
      id text not null primary key,
      user_id text not null references users (id) on delete cascade,
      identity_id text references identities (id) on delete set null,
      provider text not null,
      sid text,
      sealed_id_token text,
      user_agent text not null,
      created_at bigint not null,
      last_seen_at bigint not null,
      expires_at bigint not null
    )`,
    "create index sessions_by_user on sessions (user_id)",
    "create index sessions_by_identity on sessions (identity_id)",
    "create index sessions_by_sid on sessions (sid) where sid is not null",
    "create index sessions_by_expiry on sessions (expires_at)",
    "create index sessions_by_last_seen on sessions (last_seen_at)",

    `create table provider_tokens (
      identity_id text not null primary key references identities (id) on delete cascade,
      sealed text not null,
      offline integer not null,
      lease_until bigint not null
    )`,

    `create table activity (
      id text not null primary key,
      user_id text not null references users (id) on delete cascade,
      kind text not null,
      provider text,
      code text,
      user_agent text not null,
      created_at bigint not null
    )`,
    "create index activity_by_user on activity (user_id, created_at)",
    "create index activity_by_time on activity (created_at)",

    "create table spent_values (key text not null primary key, expires_at bigint not null)",
    "create index spent_values_by_expiry on spent_values (expires_at)",

    `create table provider_documents (
      url text not null primary key,
      body text not null,
      fetched_at bigint not null,
      expires_at bigint not null
    )`,
  ];
  for (const statement of statements) await sql.raw(statement).execute(db);
};
