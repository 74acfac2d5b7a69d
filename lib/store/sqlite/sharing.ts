// Lets an ORM run on our own connections. Two copies of SQLite in one process do not see each
// other's locks, so a driver of its own would overwrite our commits.

import { CompiledQuery } from "kysely";
import type { Db } from "../schema";
import type { ArrayQuery } from "./connection";

/** What Drizzle's sqlite-proxy driver calls. Each row is an array, and "get" has one row or none. */
export type SqliteCallback = (
  sql: string,
  parameters: unknown[],
  method: "run" | "all" | "values" | "get",
) => Promise<{ rows: unknown[] }>;

export interface Orm {
  transaction(...args: never[]): Promise<unknown>;
}

const BEGIN = /^\s*begin\b/i;

/** The ORM sends `begin` like any other statement, so each transaction gets an instance of its own. */
export function shareConnections<T extends Orm>(
  open: () => Promise<Db>,
  create: (callback: SqliteCallback) => T,
): T {
  const orm = create(async (sql, parameters, method) => {
    if (BEGIN.test(sql)) throw new Error("Use transaction(), which keeps other queries out of it");
    return execute(await open(), sql, parameters, method);
  });
  orm.transaction = async (...args) =>
    (await open()).connection().execute((held) => {
      // A plain BEGIN takes the write lock late, and fails outright if another process got there first.
      const callback: SqliteCallback = (sql, ...rest) =>
        execute(held, BEGIN.test(sql) ? "begin immediate" : sql, ...rest);
      return create(callback).transaction(...args);
    });
  return orm;
}

async function execute(
  db: Db,
  ...[sql, parameters, method]: Parameters<SqliteCallback>
): ReturnType<SqliteCallback> {
  // Arrays, since a join can have two columns of one name.
  const query: ArrayQuery = { ...CompiledQuery.raw(sql, parameters), asArrays: true };
  const { rows } = await db.executeQuery(query);
  return { rows: method === "get" ? (rows[0] as unknown[]) : rows };
}
