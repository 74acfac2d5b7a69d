import type * as Pg from "pg";

/** The first schema that has Foyer's tables. One further down counts only if this user may read it. */
const FIND_STORE = `select current_schema() as current, current_setting('search_path') as path, (
  select nspname from unnest($1::name || current_schemas(false)) with ordinality as listed (name, place)
  join pg_namespace on nspname = listed.name
  join pg_class on relnamespace = pg_namespace.oid and relname = 'unlinked_identities'
  where nspname = coalesce($1, current_schema()) or has_table_privilege(pg_class.oid, 'select')
  order by place limit 1
) as found`;

export interface Placement {
  /** Absent if the server's own puts the store's schema first. */
  searchPath?: string;
  /** The schema that has the store, if it is not the one that the URL asks for. */
  foundInstead?: string;
}

/** A store that exists is used where it is, so that its users never give way to empty tables. */
export async function placeStore(client: Pg.ClientBase, wanted?: string): Promise<Placement> {
  const { rows } = await client.query(FIND_STORE, [wanted]);
  const { current, path, found }: Record<string, string | null> = rows[0];
  const schema = found ?? wanted;
  const foundInstead = found && wanted && found !== wanted ? found : undefined;
  if (!schema || schema === current) return { foundInstead };
  const first = client.escapeIdentifier(schema);
  // Alone, as Prisma has it. While that schema is missing, tables would go to the next on the path.
  return { searchPath: schema === wanted ? first : `${first}, ${path}`, foundInstead };
}

export function ignoredSchemaAdvice(found: string): string {
  return `Foyer's tables are already in the schema ${found}, and stay in use. Move them with "alter table … set schema", or take schema= out of DATABASE_URL`;
}
