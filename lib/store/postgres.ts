import { type Dialect, PostgresDialect, sql } from "kysely";
import type { Pool } from "pg";
import type { Db } from "./schema";

const TIMEOUT_MS = 5000;

export function postgresDialect(url: string): Dialect {
  return new PostgresDialect({ pool: () => createPool(url) });
}

async function createPool(connectionString: string): Promise<Pool> {
  const { Pool, TypeOverrides, types } = await import("pg");
  const parsers = new TypeOverrides();
  parsers.setTypeParser(types.builtins.INT8, Number);
  const pool = new Pool({
    connectionString,
    types: parsers,
    connectionTimeoutMillis: TIMEOUT_MS,
    query_timeout: 2 * TIMEOUT_MS,
    keepAlive: true,
    allowExitOnIdle: true,
  });
  // A lost connection fails its query, which is reported. Unheard, it would also end the process.
  pool.on("error", () => {});
  pool.on("connect", (client) => client.on("error", () => {}));
  return pool;
}

/** Held until the transaction ends. One order for all takers rules out a deadlock. */
export async function takeLocks(transaction: Db, names: string[]): Promise<void> {
  for (const name of names.toSorted()) {
    await sql`select pg_advisory_xact_lock(hashtextextended(${name}, 0))`.execute(transaction);
  }
}
