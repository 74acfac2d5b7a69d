// What a PostgreSQL server that answers may still refuse the app. Only reads.

import { sql } from "kysely";
import { at } from "../../lib/protocol/json";
import { ignoredSchemaAdvice } from "../../lib/store/postgres/search-path";
import type { Db } from "../../lib/store/schema";
import { isFoyerTable } from "../../lib/store/table-names";
import { type Finding, problem, warning } from "./findings";

interface TableRights {
  name: string;
  is_owner: boolean;
  may_write: boolean;
  is_filtered: boolean;
}

export async function checkWritable(db: Db): Promise<Finding | undefined> {
  const { rows } = await sql`show transaction_read_only`.execute(db);
  if (at(rows, "0.transaction_read_only") !== "on") return undefined;
  return problem(
    "PostgreSQL is read-only, so nobody can sign in or out",
    "Point DATABASE_URL at the primary server, with a user who may write",
  );
}

export async function checkTableRights(db: Db, willAlter: boolean): Promise<Finding | undefined> {
  const { rows } = await sql<TableRights>`select relname as name,
    pg_has_role(relowner, 'usage') as is_owner,
    (select bool_and(has_table_privilege(pg_class.oid, action))
      from unnest('{select,insert,update,delete}'::text[]) as action) as may_write,
    row_security_active(pg_class.oid)
      and not exists (select from pg_policy where polrelid = pg_class.oid) as is_filtered
    from pg_class join pg_namespace on pg_namespace.oid = relnamespace
    where nspname = current_schema() and relkind = 'r' order by 1`.execute(db);
  const namesOf = (isFaulty: (table: TableRights) => boolean): string =>
    rows.flatMap((row) => (isFoyerTable(row.name) && isFaulty(row) ? row.name : [])).join(", ");
  const useOwner = "Put the user who owns Foyer's tables in DATABASE_URL";

  const closed = namesOf(({ name, may_write }) => !may_write && name !== "migrations");
  if (closed)
    return problem(
      `The user lacks rights on these tables: ${closed}`,
      `${useOwner}, or grant this one select, insert, update and delete on them`,
    );
  const filtered = namesOf(({ is_filtered }) => is_filtered);
  if (filtered) return problem(`Row security hides every row of ${filtered}`, useOwner);
  return willAlter && namesOf(({ is_owner }) => !is_owner)
    ? problem("A migration has to change tables that this user does not own", useOwner)
    : undefined;
}

export async function checkPlacement(db: Db, wanted?: string): Promise<Finding | undefined> {
  // Supabase serves `public` over HTTP as the role anon, which gets rights on each new table there.
  const { rows } = await sql<{ schema: string | null; is_served: boolean }>`select
    current_schema() as schema, exists (
      select from pg_roles, pg_class where rolname = 'anon' and pg_class.oid = to_regclass('users')
        and current_schema() = 'public' and not relrowsecurity
        and has_table_privilege(pg_roles.oid, pg_class.oid, 'select')
    ) as is_served`.execute(db);
  const { schema, is_served } = rows[0] ?? {};
  if (is_served)
    return warning(
      "The role anon can read Foyer's tables, so a data API such as Supabase's may serve them to anyone",
      "Revoke the rights of anon and authenticated on them, or turn the data API off",
    );
  return wanted && schema && schema !== wanted
    ? warning(`Foyer's tables are not in the schema ${wanted}`, ignoredSchemaAdvice(schema))
    : undefined;
}
