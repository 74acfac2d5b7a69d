import { sql } from "kysely";
import type { Limits } from "../limits";
import type { Db } from "../schema";

/** Runs `work` in a transaction that holds these locks. */
export function exclusively<T>(
  db: Db,
  limits: Limits,
  locks: string[],
  work: (db: Db) => Promise<T>,
): Promise<T> {
  return db.transaction().execute(async (transaction) => {
    await limitAndLock(transaction, limits, locks);
    return work(transaction);
  });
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
