import { sql } from "kysely";
import type { Migration } from "../schema";

export const grantsAndEffects: Migration = async (db) => {
  const statements = [
    "alter table identities add foyer_claimed_email text",
    `create index foyer_identities_by_claimed_email on identities (foyer_claimed_email)
      where foyer_claimed_email is not null`,
    "alter table identities add foyer_asserted_at bigint",

    "alter table sessions add foyer_factor_identity_id text",
    "alter table foyer_api_tokens add factor_identity_id text",
    "create index foyer_api_tokens_by_organization on foyer_api_tokens (organization_id)",

    "alter table foyer_organizations add opens_registration integer not null default 0",
    "alter table foyer_organizations add tied_by text",
    "create index foyer_organizations_by_tier on foyer_organizations (tied_by) where tied_by is not null",
    "alter table foyer_former_members add has_left integer not null default 0",
    "alter table foyer_former_members add ended_at bigint not null default 0",
    "alter table foyer_removed_identities add ended_at bigint not null default 0",

    // Nobody went later than their organization's last departure.
    ...["foyer_former_members", "foyer_removed_identities"].map(
      (table) => `update ${table} set ended_at = last.at from (
        select organization_id, max(created_at) as at from foyer_organization_log
        where action in ('removed', 'left') group by organization_id
      ) as last where last.organization_id = ${table}.organization_id`,
    ),

    "alter table activity add foyer_effects text",
    "alter table foyer_admin_log add effects text",
    "alter table foyer_organization_log add effects text",
  ];
  for (const statement of statements) await sql.raw(statement).execute(db);
};
