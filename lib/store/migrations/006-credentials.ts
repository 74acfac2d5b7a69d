import { sql } from "kysely";
import type { Migration } from "../schema";

export const credentials: Migration = async (db) => {
  const statements = [
    `create table foyer_authenticators (
      user_id text not null primary key references users (id) on delete cascade,
      sealed text not null,
      last_step bigint not null,
      created_at bigint not null
    )`,
    `create table foyer_recovery_codes (
      user_id text not null references users (id) on delete cascade,
      hash text not null,
      primary key (user_id, hash)
    )`,
    `create table foyer_passwords (
      user_id text not null primary key references users (id) on delete cascade,
      id text not null,
      hash text not null,
      is_short integer not null,
      created_at bigint not null
    )`,
    `create table foyer_pending_sign_ins (
      id text not null primary key,
      user_id text not null references users (id) on delete cascade,
      identity_id text references identities (id) on delete cascade,
      provider text not null,
      sid text,
      sealed text not null,
      expires_at bigint not null
    )`,
    "create index foyer_pending_sign_ins_by_user on foyer_pending_sign_ins (user_id)",
    "create index foyer_pending_sign_ins_by_identity on foyer_pending_sign_ins (identity_id)",
    "create index foyer_pending_sign_ins_by_sid on foyer_pending_sign_ins (provider, sid)",
    "create index foyer_pending_sign_ins_by_expiry on foyer_pending_sign_ins (expires_at)",

    "alter table sessions add foyer_first_factor text",
    "alter table sessions add foyer_second_factor text",
    "alter table sessions add foyer_enrolment text",

    "alter table identities add foyer_recheck_began_at bigint",
    "alter table identities add foyer_rechecked_at bigint",
  ];
  for (const statement of statements) await sql.raw(statement).execute(db);
};
