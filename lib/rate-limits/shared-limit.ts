// Counts in the database, so a limit holds across instances and restarts.

import { digestOf } from "../protocol/digest";
import { type Pruner, pruneBefore } from "../store/prune";
import { deleteRows, run } from "../store/rows";
import type { Db } from "../store/schema";

export interface Limit {
  /** How many are allowed in one window, which begins with the first. */
  limit: number;
  seconds: number;
}

export interface LimitResult {
  ok: boolean;
  remaining: number;
  /** Zero while `ok`. */
  retryAfterSeconds: number;
}

/** A digest, so that a key may be of any length, and the table holds no address. */
const keyOf = (parts: string[]): string => digestOf(JSON.stringify(parts));

/** Counts one use in one statement, so requests that race cannot pass the limit together. */
export async function takeFromLimit(
  db: Db,
  key: string[],
  { limit, seconds }: Limit,
  now: number,
): Promise<LimitResult> {
  if (!(Number.isInteger(limit) && limit > 0 && limit < 1e9 && seconds > 0 && seconds < 1e9))
    throw new RangeError("A rate limit needs a whole `limit` and `seconds`, both above 0");
  const text = `insert into foyer_rate_limits as r values (?, 1, ?) on conflict (key) do update set
    count = case when r.expires_at <= ? then 1 when r.count > ? then r.count else r.count + 1 end,
    expires_at = case when r.expires_at <= ? then excluded.expires_at else r.expires_at end
    returning count, expires_at`;
  const values = [keyOf(key), now + Math.ceil(seconds * 1000), now, limit, now];
  const { rows } = await run<{ count: number; expires_at: number }>(db, text, values);
  const [{ count = Infinity, expires_at = now } = {}] = rows;
  const ok = count <= limit;
  return {
    ok,
    remaining: Math.max(0, limit - count),
    retryAfterSeconds: ok ? 0 : Math.ceil((expires_at - now) / 1000),
  };
}

export async function giveBack(db: Db, key: string[]): Promise<void> {
  const text = "update foyer_rate_limits set count = count - 1 where key = ? and count > 0";
  await run(db, text, [keyOf(key)]);
}

export async function forgetUses(db: Db, key: string[]): Promise<void> {
  await deleteRows(db, "foyer_rate_limits", { key: keyOf(key) });
}

export const pruneLimits = (now: number): Pruner =>
  pruneBefore("foyer_rate_limits", "key", "expires_at", now);
