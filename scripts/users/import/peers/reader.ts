// Another app's database. It is opened read-only, and all of it is read as of one moment.
import { parsePostgresUrl } from "../../../../lib/store/postgres/url";
import { closeSqlite, readSqlite, sqliteRows, withUrlAdvice } from "../../databases";

const FETCH_SIZE = 1000;
const CONNECT_MS = 10_000;

/** Every value as text, so that both databases read alike. */
export type TextRow = Record<string, string | null>;

export interface Reader {
  /** Each table's columns. */
  tables: Map<string, string[]>;
  /** Several queries can be read in step. */
  rows(query: string): AsyncGenerator<TextRow>;
  close(): Promise<void>;
}

async function withTables(reader: Omit<Reader, "tables">, query: string): Promise<Reader> {
  const tables = new Map<string, string[]>();
  for await (const { owner, name } of reader.rows(query))
    if (owner && name) tables.set(owner, [...(tables.get(owner) ?? []), name]);
  return { ...reader, tables };
}

export async function readSqliteSource(path: string): Promise<Reader> {
  const file = await readSqlite(path);
  async function* rows(query: string): AsyncGenerator<TextRow> {
    for (const row of sqliteRows<Record<string, unknown>>(file, query)) {
      for (const name in row) if (row[name] !== null) row[name] = String(row[name]);
      yield row as TextRow;
    }
  }
  return withTables(
    { rows, close: async () => closeSqlite(file) },
    `select t.name as owner, c.name from sqlite_master as t, pragma_table_info(t.name) as c
      where t.type = 'table' and t.sql not like 'create virtual%'`,
  );
}

export async function readPostgresSource(url: string): Promise<Reader> {
  const { connectionString, schema } = parsePostgresUrl(url);
  const { default: pg } = await import("pg");
  const fail = (error: unknown): never => {
    throw new Error(`The source cannot be read: ${withUrlAdvice(error)}`);
  };
  const client = new pg.Client({
    connectionString,
    connectionTimeoutMillis: CONNECT_MS,
    keepAlive: true,
    types: { getTypeParser: () => String },
  });
  // A lost connection also fails the next query, which is reported.
  client.on("error", () => {});
  await client.connect().catch(fail);

  let cursors = 0;
  async function* rows(query: string): AsyncGenerator<TextRow> {
    const cursor = `rows_${cursors++}`;
    await client.query(`declare ${cursor} no scroll cursor for ${query}`).catch(fail);
    for (let count = FETCH_SIZE; count === FETCH_SIZE; ) {
      const result = await client.query(`fetch ${FETCH_SIZE} from ${cursor}`).catch(fail);
      count = result.rows.length;
      yield* result.rows;
    }
  }
  try {
    // With row security off, a policy that hides rows is an error and not a short list.
    await client
      .query(
        `begin isolation level repeatable read read only;
        set local datestyle = iso; set local timezone = utc; set local row_security = off;
        set local statement_timeout = 0; set local cursor_tuple_fraction = 1;
        ${schema ? `set local search_path = ${client.escapeIdentifier(schema)}` : ""}`,
      )
      .catch(fail);
    return await withTables(
      { rows, close: () => client.end() },
      `select relname as owner, attname as name from pg_class
        join pg_attribute on attrelid = pg_class.oid and attnum > 0 and not attisdropped
        where relkind in ('r', 'p', 'v') and pg_table_is_visible(pg_class.oid)
          and relnamespace != 'pg_catalog'::regnamespace order by attnum`,
    );
  } catch (error) {
    await client.end();
    throw error;
  }
}
