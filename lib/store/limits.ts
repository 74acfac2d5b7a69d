/** Each is longer than the one before, so that the fault nearest its cause is the one reported. */
export const defaultLimits = {
  /** A transaction that stands still for this long is ended, if it is ours or holds up others. */
  idleMs: 5000,
  /** The longest wait for a lock, or for a connection. */
  lockMs: 8000,
  /** After this, a PostgreSQL connection that has not answered is destroyed. */
  queryMs: 10_000,
};

export type Limits = typeof defaultLimits;

/** A transaction that seems to hold nobody up gets this many times `idleMs`: a minute. */
export const ABANDONED_AFTER_IDLE_PERIODS = 12;

/** Zero is no limit. A migration takes as long as it takes, unless its process has frozen. */
export const migrationLimits: Limits = { idleMs: 60_000, lockMs: 0, queryMs: 0 };
/** While a migration waits for a table, PostgreSQL makes every other instance's reads wait behind it. */
export const MIGRATION_TABLE_LOCK_MS = 1000;

/** The most rows that one statement of housekeeping deletes or reads. */
export const BATCH_SIZE = 200;
