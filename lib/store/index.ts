import { Kysely } from "kysely";
import type { Pool } from "pg";
import { consoleLog, type Log } from "../config/log";
import { defaultLimits, type Limits, MIGRATION_TABLE_LOCK_MS, migrationLimits } from "./limits";
import { appliedMigrations, migrate, pendingMigrations } from "./migrate";
import { migrations as foyerMigrations } from "./migrations";
import { checkCanMigrate, createSchemaIfMissing } from "./obstacles";
import { asOutage } from "./outage";
import { createPool, limitAndLock, postgresDialect } from "./postgres";
import type { WaryPool } from "./postgres/pool";
import { parsePostgresUrl } from "./postgres/url";
import { deleteRows, insertRow } from "./rows";
import type { Db, DialectName, Migration, Tables } from "./schema";
import { sqliteDialect } from "./sqlite";
import { ForeignKeysOnError, withForeignKeysOff } from "./sqlite/foreign-keys";
import { SharedCommits } from "./sqlite/shared-commits";

/** Anyone can ask for the store's health, so this bounds the writes that they cause. */
const WRITE_CHECK_INTERVAL_MS = 1000;
/** More than a page, so that SQLite has to find room for it. */
const PROBE = { url: "health", body: " ".repeat(16_384), fetched_at: 0, expires_at: 0 };

/** Creates and migrates nothing. Each driver is loaded only by the first query that needs it. */
export function connectTo(url: string, limits: Limits = defaultLimits, log: Log = () => {}): Db {
  const dialect =
    dialectOf(url) === "sqlite"
      ? sqliteDialect(url, limits, log)
      : postgresDialect(() => createPool(url, limits, log));
  return new Kysely<Tables>({ dialect });
}

function dialectOf(url: string): DialectName {
  return url.startsWith("file:") ? "sqlite" : "postgres";
}

export class Store {
  readonly dialect: DialectName;
  log: Log = consoleLog;
  private readonly commits = new SharedCommits();
  private opening?: Promise<Db>;
  private postgres?: Promise<WaryPool>;
  private writeCheck?: Promise<void>;
  private writtenAt = -Infinity;

  constructor(
    private readonly url: string,
    private readonly migrations: Record<string, Migration> = foyerMigrations,
    private readonly limits: Limits = defaultLimits,
  ) {
    this.dialect = dialectOf(url);
  }

  /** Connects and migrates on first use. A failure is not kept, so the next use tries again. */
  open(): Promise<Db> {
    this.opening ??= this.connect().catch((error: unknown) => {
      this.opening = undefined;
      throw asOutage(error);
    });
    return this.opening;
  }

  /** pg's own pool, or undefined on SQLite. It contacts nothing, and is the same after an outage. */
  async pool(): Promise<Pool | undefined> {
    return this.dialect === "postgres" ? (await this.waryPool()).pool : undefined;
  }

  /**
   * Runs alone among the transactions that name one of the same locks; on SQLite, alone among all.
   * Use only the `db` handed in, and make no network call: other writes are waiting for this.
   * Change nothing but the store, since on SQLite `work` may be undone and run again.
   */
  async transaction<T>(locks: string[], work: (db: Db) => Promise<T>): Promise<T> {
    const db = await this.open();
    if (this.dialect === "sqlite") return this.commits.run(db, work);
    return this.exclusively(db, this.limits, locks, work);
  }

  /** For a frequent write of one statement. It needs no transaction, but can share SQLite's sync. */
  async write<T>(statement: (db: Db) => Promise<T>): Promise<T> {
    const db = await this.open();
    return this.dialect === "sqlite" ? this.commits.run(db, statement) : statement(db);
  }

  /** Throws unless the store can check a session. */
  async checkReads(): Promise<void> {
    await (await this.open()).selectFrom("sessions").select("id").limit(1).execute();
  }

  /** Throws unless the store can commit new rows, as a sign-in must. It leaves none behind. */
  async checkWrites(): Promise<void> {
    if (performance.now() < this.writtenAt + WRITE_CHECK_INTERVAL_MS) return;
    this.writeCheck ??= this.transaction(["health"], async (db) => {
      await insertRow(db, "provider_documents", PROBE);
      await deleteRows(db, "provider_documents", { url: PROBE.url });
    }).finally(() => {
      this.writeCheck = undefined;
    });
    await this.writeCheck;
    this.writtenAt = performance.now();
  }

  async close(): Promise<void> {
    const db = await this.opening?.catch(() => undefined);
    const { postgres } = this;
    this.opening = undefined;
    this.postgres = undefined;
    await db?.destroy();
    await (await postgres)?.end();
  }

  private waryPool(): Promise<WaryPool> {
    this.postgres ??= createPool(this.url, this.limits, (...entry) => this.log(...entry));
    return this.postgres;
  }

  /** A store that is up to date is only read, so this works on one that is locked or read-only. */
  private async connect(): Promise<Db> {
    const db =
      this.dialect === "sqlite"
        ? connectTo(this.url, this.limits, (...entry) => this.log(...entry))
        : new Kysely<Tables>({ dialect: postgresDialect(() => this.waryPool()) });
    try {
      if ((await this.pending(db)).length > 0)
        await (this.dialect === "sqlite" ? this.migrateFile(db) : this.migratePostgres());
      return db;
    } catch (error) {
      if (this.dialect === "sqlite") await db.destroy().catch(() => {});
      throw error;
    }
  }

  private async pending(db: Db): Promise<string[]> {
    return pendingMigrations(await appliedMigrations(db), this.migrations).map(([name]) => name);
  }

  private async migrateFile(db: Db): Promise<void> {
    const work = (locked: Db): Promise<void> => this.migrate(locked);
    try {
      await db.transaction().execute(work);
    } catch (error) {
      if (!(error instanceof Error && error.cause instanceof ForeignKeysOnError)) throw error;
      await withForeignKeysOff(db, work);
    }
  }

  /** PostgreSQL's time limits belong to a connection, so a migration has one of its own. */
  private async migratePostgres(): Promise<void> {
    const db = connectTo(this.url, migrationLimits);
    try {
      await this.exclusively(db, migrationLimits, ["migrations"], async (locked) => {
        await limitAndLock(locked, { ...migrationLimits, lockMs: MIGRATION_TABLE_LOCK_MS }, []);
        await this.migrate(locked, parsePostgresUrl(this.url).schema);
      });
    } finally {
      await db.destroy();
    }
  }

  private async migrate(locked: Db, schema?: string): Promise<void> {
    const pending = await this.pending(locked);
    if (pending.length === 0) return;
    await checkCanMigrate(locked, this.dialect, pending, schema);
    if (schema) await createSchemaIfMissing(locked, schema);
    await migrate(locked, this.dialect, this.migrations);
  }

  private exclusively<T>(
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
}
