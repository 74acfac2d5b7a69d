import type { Pool } from "pg";
import { consoleLog, type Log } from "../config/log";
import { dialectOf } from "./dialect";
import { defaultLimits, type Limits } from "./limits";
import { migrations as foyerMigrations } from "./migrations";
import { asOutage } from "./outage";
import { exclusively } from "./postgres/locks";
import type { WaryPool } from "./postgres/pool";
import { deleteRows, insertRow } from "./rows";
import type { Db, DialectName, Migration } from "./schema";
import { SharedCommits } from "./sqlite/shared-commits";

/** Anyone can ask for the store's health, so this bounds the writes that they cause. */
const WRITE_CHECK_INTERVAL_MS = 1000;
/** More than a page, so that SQLite has to find room for it. */
const PROBE = { url: "health", body: " ".repeat(16_384), fetched_at: 0, expires_at: 0 };

export class Store {
  readonly dialect: DialectName;
  log: Log = consoleLog;
  /** The migrations that this process has run. */
  readonly applied: string[] = [];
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
    return exclusively(db, this.limits, locks, work);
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
    this.postgres ??= import("./postgres").then(({ createPool }) =>
      createPool(this.url, this.limits, (...entry) => this.log(...entry)),
    );
    return this.postgres;
  }

  /** Loaded here, since only one of Next's bundles ever connects, and the others share its store. */
  private async connect(): Promise<Db> {
    const { connectAndMigrate } = await import("./connect");
    return connectAndMigrate({
      url: this.url,
      migrations: this.migrations,
      limits: this.limits,
      log: (...entry) => this.log(...entry),
      pool: () => this.waryPool(),
      onMigrated: (names) => this.applied.push(...names),
    });
  }
}
