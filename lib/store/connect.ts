import { Kysely } from "kysely";
import type { Log } from "../config/log";
import { dialectOf } from "./dialect";
import { defaultLimits, type Limits, MIGRATION_TABLE_LOCK_MS, migrationLimits } from "./limits";
import { appliedMigrations, isFoyers, migrate, pendingMigrations } from "./migrate";
import { checkCanMigrate, createSchemaIfMissing, FIRST_MIGRATION } from "./obstacles";
import { createPool, postgresDialect } from "./postgres";
import { exclusively, limitAndLock } from "./postgres/locks";
import type { WaryPool } from "./postgres/pool";
import { lockFoyersTables } from "./postgres/table-locks";
import { parsePostgresUrl } from "./postgres/url";
import type { Db, Migration, Tables } from "./schema";
import { sqliteDialect } from "./sqlite";
import { ForeignKeysOnError, withForeignKeysOff } from "./sqlite/foreign-keys";

interface Target {
  url: string;
  migrations: Record<string, Migration>;
  limits: Limits;
  log: Log;
  /** PostgreSQL's, which outlasts a failure to connect. */
  pool(): Promise<WaryPool>;
  /** Hears which were committed. Another process may have been first. */
  onMigrated(names: string[]): void;
}

/** Creates and migrates nothing. Each driver is loaded only by the first query that needs it. */
export function connectTo(url: string, limits: Limits = defaultLimits, log: Log = () => {}): Db {
  const dialect =
    dialectOf(url) === "sqlite"
      ? sqliteDialect(url, limits, log)
      : postgresDialect(() => createPool(url, limits, log));
  return new Kysely<Tables>({ dialect });
}

/** A store that is up to date is only read, so this works on one that is locked or read-only. */
export async function connectAndMigrate(target: Target): Promise<Db> {
  const { url, limits, log, pool } = target;
  const isFile = dialectOf(url) === "sqlite";
  const db = isFile
    ? connectTo(url, limits, log)
    : new Kysely<Tables>({ dialect: postgresDialect(pool) });
  try {
    if ((await pendingIn(db, target)).length > 0)
      target.onMigrated(await (isFile ? migrateFile(db, target) : migratePostgres(target)));
    return db;
  } catch (error) {
    if (isFile) await db.destroy().catch(() => {});
    throw error;
  }
}

async function pendingIn(db: Db, { migrations }: Target): Promise<string[]> {
  return pendingMigrations(await appliedMigrations(db), migrations).map(([name]) => name);
}

async function migrateFile(db: Db, target: Target): Promise<string[]> {
  const work = (locked: Db): Promise<string[]> => migrateLocked(locked, target);
  try {
    return await db.transaction().execute(work);
  } catch (error) {
    if (!(error instanceof Error && error.cause instanceof ForeignKeysOnError)) throw error;
    return withForeignKeysOff(db, work);
  }
}

/** PostgreSQL's time limits belong to a connection, so a migration has one of its own. */
async function migratePostgres(target: Target): Promise<string[]> {
  const db = connectTo(target.url, migrationLimits);
  try {
    return await exclusively(db, migrationLimits, ["migrations"], async (locked) => {
      const pending = await pendingIn(locked, target);
      const isUpgrade = !pending.includes(FIRST_MIGRATION) && pending.some(isFoyers);
      if (isUpgrade) await lockFoyersTables(locked);
      await limitAndLock(locked, { ...migrationLimits, lockMs: MIGRATION_TABLE_LOCK_MS }, []);
      return migrateLocked(locked, target, parsePostgresUrl(target.url).schema);
    });
  } finally {
    await db.destroy();
  }
}

async function migrateLocked(locked: Db, target: Target, schema?: string): Promise<string[]> {
  const [dialect, pending] = [dialectOf(target.url), await pendingIn(locked, target)];
  if (pending.length === 0) return pending;
  await checkCanMigrate(locked, dialect, pending, schema);
  if (schema) await createSchemaIfMissing(locked, schema);
  await migrate(locked, dialect, target.migrations);
  return pending;
}
