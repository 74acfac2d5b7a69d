// What would stop a migration, found by reading alone, so that the app and the doctor say the same.

import { sql } from "kysely";
import type { Db, DialectName } from "./schema";
import { isFoyerTable } from "./table-names";

export const FIRST_MIGRATION = "001-accounts";

/** Not plain "foyer": a schema that has a user's name comes first for that user's other apps too. */
export const OWN_SCHEMA =
  "Give Foyer a schema of its own by adding schema=foyer_auth to DATABASE_URL";

/** The database answers, but has to be changed before Foyer can use it. */
export class StoreSetupError extends Error {
  override readonly name = "StoreSetupError";

  constructor(
    readonly fault: string,
    readonly fix: string,
  ) {
    super(`${fault}. ${fix}`);
  }
}

/** On PostgreSQL, those of the current schema alone. The rest of the search path may be others'. */
export async function tablesIn(db: Db, dialect: DialectName): Promise<string[]> {
  const query =
    dialect === "sqlite"
      ? sql<{ name: string }>`select lower(name) as name from sqlite_master
          where type in ('table', 'view')`
      : sql<{ name: string }>`select relname as name from pg_class
          join pg_namespace on pg_namespace.oid = relnamespace
          where nspname = current_schema() and relkind in ('r', 'p', 'v', 'm', 'f')`;
  return (await query.execute(db)).rows.map(({ name }) => name);
}

/** Throws a StoreSetupError if the `pending` migrations cannot run. `schema` is from the URL. */
export async function checkCanMigrate(
  db: Db,
  dialect: DialectName,
  pending: string[],
  schema?: string,
): Promise<void> {
  if (pending.includes(FIRST_MIGRATION)) {
    const taken = (await tablesIn(db, dialect)).filter(isFoyerTable).sort();
    if (taken.length > 0)
      throw new StoreSetupError(
        `The database has tables of another app under names that Foyer needs: ${taken.join(", ")}`,
        dialect === "sqlite"
          ? "Point DATABASE_URL at a new file"
          : schema
            ? "Set schema= in DATABASE_URL to a schema that Foyer can have to itself"
            : `${OWN_SCHEMA}, or use another database`,
      );
  }
  if (dialect === "postgres") await checkRights(db, schema);
}

/** Call in a migration's transaction. "If not exists" would need the right even where it exists. */
export async function createSchemaIfMissing(db: Db, schema: string): Promise<void> {
  const { rows } = await sql`select where current_schema() is null`.execute(db);
  if (rows.length > 0) await db.schema.createSchema(schema).execute();
}

async function checkRights(db: Db, wanted?: string): Promise<void> {
  const name = sql`coalesce(current_schema(), ${wanted ?? null})`;
  const { rows } = await sql<{
    role: string;
    schema: string | null;
    may_add_tables: boolean | null;
    may_add_schemas: boolean;
  }>`select quote_ident(current_user) as role,
    quote_ident(${name}) as schema,
    has_database_privilege(current_database(), 'create') as may_add_schemas,
    (select has_schema_privilege(oid, 'usage') and has_schema_privilege(oid, 'create')
      from pg_namespace where nspname = ${name}) as may_add_tables`.execute(db);

  for (const { role, schema, may_add_tables, may_add_schemas } of rows) {
    if (!schema)
      throw new StoreSetupError(
        `No schema on the search path exists and is open to the user ${role}`,
        OWN_SCHEMA,
      );
    if (may_add_tables === false)
      throw new StoreSetupError(
        `The user ${role} has no CREATE right on the schema ${schema}`,
        `Have its owner run: grant usage, create on schema ${schema} to ${role}`,
      );
    if (may_add_tables === null && !may_add_schemas)
      throw new StoreSetupError(
        `The schema ${schema} does not exist, and the user ${role} may not create it`,
        `Have the database's owner run: create schema ${schema} authorization ${role}`,
      );
  }
}
