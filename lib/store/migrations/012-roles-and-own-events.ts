import { sql } from "kysely";
import type { Migration } from "../schema";

export const rolesAndOwnEvents: Migration = async (db) => {
  const statements = [
    "alter table foyer_members add all_roles text not null default '[]'",
    "alter table foyer_member_invitations add all_roles text not null default '[]'",

    "alter table foyer_organization_log add impersonator text",
    `create index foyer_organization_log_by_action
      on foyer_organization_log (organization_id, action, created_at, id)`,
  ];
  for (const statement of statements) await sql.raw(statement).execute(db);
};
