// The plainest queries: on one table, by exact values. A null or undefined value matches no row.
import {
  type CompiledQuery,
  type Insertable,
  type QueryResult,
  type Selectable,
  sql,
} from "kysely";
import type { Db, Tables } from "./schema";

type Table = keyof Tables;
type Row<T extends Table> = Selectable<Tables[T]>;
type Columns<T extends Table> = Partial<Row<T>>;

const compiledByDialect = new WeakMap<object, Map<string, CompiledQuery>>();

/**
 * Runs SQL that has a ? for each value. Building a query costs more than SQLite takes to run it,
 * so each text is compiled once. It is kept for good, and must hold nothing from outside.
 */
export function run<Result>(db: Db, text: string, values: unknown[]): Promise<QueryResult<Result>> {
  const { adapter } = db.getExecutor();
  const compiled = compiledByDialect.get(adapter) ?? new Map();
  if (!compiled.has(text)) {
    const query = sql.join(text.split("?").map(sql.raw), sql.val(null)).compile(db);
    compiledByDialect.set(adapter, compiled.set(text, query));
  }
  return db.executeQuery({ ...compiled.get(text), parameters: values });
}

export async function findRows<T extends Table>(
  db: Db,
  table: T,
  match: Columns<T>,
): Promise<Row<T>[]> {
  const text = `select * from "${table}" where ${pairs(match, " and ")}`;
  return (await run<Row<T>>(db, text, Object.values(match))).rows;
}

export async function findRow<T extends Table>(
  db: Db,
  table: T,
  match: Columns<T>,
): Promise<Row<T> | undefined> {
  return (await findRows(db, table, match))[0];
}

export async function insertRow<T extends Table>(
  db: Db,
  table: T,
  row: Insertable<Tables[T]>,
): Promise<void> {
  await change(db, insertion(table, row), row);
}

/** False if a row has one of its unique values already. */
export function insertIfNew<T extends Table>(
  db: Db,
  table: T,
  row: Insertable<Tables[T]>,
): Promise<boolean> {
  return change(db, `${insertion(table, row)} on conflict do nothing`, row);
}

/** Inserts the row or, if one has the same `key`, gives that one the `changes`. */
export async function upsertRow<T extends Table>(
  db: Db,
  table: T,
  key: string,
  row: Insertable<Tables[T]>,
  changes: Partial<Insertable<Tables[T]>> = row,
): Promise<void> {
  const update = `on conflict (${key}) do update set ${pairs(changes, ", ")}`;
  await change(db, `${insertion(table, row)} ${update}`, row, changes);
}

/** False if no row matched. */
export function updateRows<T extends Table>(
  db: Db,
  table: T,
  match: Columns<T>,
  changes: Columns<T>,
): Promise<boolean> {
  const text = `update "${table}" set ${pairs(changes, ", ")} where ${pairs(match, " and ")}`;
  return change(db, text, changes, match);
}

/** False if no row matched. */
export function deleteRows<T extends Table>(db: Db, table: T, match: Columns<T>): Promise<boolean> {
  return change(db, `delete from "${table}" where ${pairs(match, " and ")}`, match);
}

async function change(db: Db, text: string, ...values: object[]): Promise<boolean> {
  return Boolean((await run(db, text, values.flatMap(Object.values))).numAffectedRows);
}

function insertion(table: Table, row: object): string {
  const names = Object.keys(row);
  return `insert into "${table}" ("${names.join('", "')}") values (${names.map(() => "?")})`;
}

function pairs(columns: object, separator: string): string {
  return Object.keys(columns)
    .map((name) => `"${name}" = ?`)
    .join(separator);
}
