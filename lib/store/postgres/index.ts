import { type Dialect, PostgresDialect, sql } from "kysely";
import type { Log } from "../../config/log";
import type { Limits } from "../limits";
import type { Db } from "../schema";
import { WaryPool } from "./pool";

export async function createPool(url: string, limits: Limits, log: Log): Promise<WaryPool> {
  return new WaryPool((await import("pg")).default, url, limits, log);
}

export function postgresDialect(pool: () => Promise<WaryPool>): Dialect {
  return new PostgresDialect({ pool });
}

/**
 * Starts a transaction of ours. The limits are set for it alone, so they hold behind a pooler and
 * leave the developer's transactions be. One order for all takers of the locks rules out a deadlock.
 */
export async function limitAndLock(
  transaction: Db,
  { idleMs, lockMs }: Limits,
  locks: string[],
): Promise<void> {
  await sql`select set_config('idle_in_transaction_session_timeout', ${idleMs}, true),
    set_config('lock_timeout', ${lockMs}, true)`.execute(transaction);
  for (const name of locks.toSorted()) {
    await sql`select pg_advisory_xact_lock(hashtextextended(${name}, 0))`.execute(transaction);
  }
}
