import { Kysely, sql } from "kysely";
import { migrate } from "./migrate";
import { migrations as allMigrations } from "./migrations";
import { postgresDialect, takeLocks } from "./postgres";
import type { Db, DialectName, Migration, Tables } from "./schema";
import { sqliteDialect } from "./sqlite";

export class Store {
  readonly dialect: DialectName;
  private opening?: Promise<Db>;

  constructor(
    private readonly url: string,
    private readonly migrations: Record<string, Migration> = allMigrations,
  ) {
    this.dialect = url.startsWith("file:") ? "sqlite" : "postgres";
  }

  /** Connects and migrates on first use. A failure is not kept, so the next use tries again. */
  open(): Promise<Db> {
    this.opening ??= this.connect().catch((error: unknown) => {
      this.opening = undefined;
      throw error;
    });
    return this.opening;
  }

  /**
   * Runs alone among the transactions that name one of the same locks; on SQLite, alone among all.
   * Use only the `db` handed in, and make no network call: on SQLite, every query waits for this.
   */
  async transaction<T>(locks: string[], work: (db: Db) => Promise<T>): Promise<T> {
    return this.exclusively(await this.open(), locks, work);
  }

  async isReachable(): Promise<boolean> {
    try {
      await sql`select 1`.execute(await this.open());
      return true;
    } catch {
      return false;
    }
  }

  async close(): Promise<void> {
    const db = await this.opening?.catch(() => undefined);
    this.opening = undefined;
    await db?.destroy();
  }

  private async connect(): Promise<Db> {
    const dialect = this.dialect === "sqlite" ? sqliteDialect(this.url) : postgresDialect(this.url);
    const db = new Kysely<Tables>({ dialect });
    try {
      await this.exclusively(db, ["migrations"], (locked) =>
        migrate(locked, this.dialect, this.migrations),
      );
      return db;
    } catch (error) {
      await db.destroy().catch(() => {});
      throw error;
    }
  }

  private exclusively<T>(db: Db, locks: string[], work: (db: Db) => Promise<T>): Promise<T> {
    return db.transaction().execute(async (transaction) => {
      if (this.dialect === "postgres") await takeLocks(transaction, locks);
      return work(transaction);
    });
  }
}
