// What import, backup and copy-to need of a database beyond what the store offers.
import { homedir } from "node:os";
import { resolve } from "node:path";
import type * as Sqlite from "@photostructure/sqlite";
import { CompiledQuery } from "kysely";
import { storeAdvice } from "../../lib/store/advice";
import type { Db } from "../../lib/store/schema";

export type SqliteFile = Sqlite.DatabaseSyncInstance;

const LOCK_WAIT_MS = 8000;
/** PostgreSQL's protocol counts a statement's values in 16 bits. */
const MAX_VALUES = 30_000;

export const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;

/** npm runs a script in the project's folder, which need not be where the path was typed. */
export function typedPath(path: string): string {
  const { npm_lifecycle_event, INIT_CWD = "" } = process.env;
  return resolve(
    npm_lifecycle_event === "users" ? INIT_CWD : "",
    path.replace(/^~(?=[/\\])/, homedir),
  );
}

/** Everything that is read through it comes from one moment, until "commit". */
export async function readSqlite(path: string): Promise<SqliteFile> {
  const { DatabaseSync } = await import("@photostructure/sqlite");
  const file = new DatabaseSync(path, { readOnly: true, timeout: LOCK_WAIT_MS });
  try {
    // A large sort goes to the disk, and the first read is what fixes the moment.
    file.exec("pragma temp_store = file; begin; select count(*) from sqlite_master");
    return file;
  } catch (error) {
    file.close();
    throw new Error(`${path} cannot be read as an SQLite database: ${messageOf(error)}`);
  }
}

export function closeSqlite(file: SqliteFile): void {
  // A closed connection keeps its locks until its statements are garbage.
  if (file.isTransaction) file.exec("rollback");
  file.close();
}

/** Integers come as bigints, so that none loses a digit. */
export function sqliteRows<Row>(file: SqliteFile, query: string): IterableIterator<Row> {
  const statement = file.prepare(query);
  statement.setReadBigInts(true);
  // The driver's iterator does not keep its statement from being collected.
  return Object.assign(statement.iterate(), { statement });
}

/** Many rows to a statement, since each is a round trip. `table` and `columns` are not yet quoted. */
export async function insertIntoPostgres(
  db: Db,
  table: string,
  columns: string[],
  rows: unknown[][],
): Promise<void> {
  const head = `insert into ${quoted(table)} (${columns.map(quoted)}) overriding system value values`;
  const step = Math.floor(MAX_VALUES / columns.length);
  for (let start = 0; start < rows.length; start += step) {
    const some = rows.slice(start, start + step);
    let count = 0;
    const tuples = some.map((row) => `(${row.map(() => `$${++count}`)})`);
    await db.executeQuery(CompiledQuery.raw(`${head} ${tuples}`, some.flat()));
  }
}

export async function* inBatches<T>(
  items: AsyncIterable<T> | Iterable<T>,
  size: number,
): AsyncGenerator<T[]> {
  let batch: T[] = [];
  for await (const item of items) {
    if (batch.push(item) < size) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}

export function messageOf(error: unknown): string {
  const first = error instanceof AggregateError ? error.errors[0] : error;
  return first instanceof Error ? first.message : String(first);
}

/** The store's advice, for a URL that was typed and is not DATABASE_URL. */
export function withUrlAdvice(error: unknown): string {
  const cause = messageOf(error);
  const advice = storeAdvice(cause);
  return (advice ? `${cause}\n${advice}` : cause).replaceAll("DATABASE_URL", "the URL");
}
