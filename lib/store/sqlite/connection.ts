// The driver is a prebuilt port of node:sqlite, kept at version 1 since 2 needs Node 22. The other
// candidate, libsql, aborts the process on a boolean or invalid UTF-8, and leaves a failed statement active.

import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type * as Sqlite from "@photostructure/sqlite";
import type { CompiledQuery, QueryResult } from "kysely";
import { LRUCache } from "lru-cache";
import { asOutage } from "../outage";
import { exactInteger } from "../values";
import { ForeignKeysOnError } from "./foreign-keys";
import { bind, hasSeveralStatements, turnsForeignKeysOff } from "./statements";

// By their text, since the driver gives no code for a statement that returns rows.
const LOCKED = /^database is locked/;
const FULL = /^database or disk is full/;
const BROKEN =
  /^(disk I\/O error|attempt to write a readonly|unable to open|database disk image|file is not a|locking protocol|out of memory)/;

const MAX_PAUSE_MS = 20;
const SETUP = {
  reader: "pragma query_only = on",
  // FULL syncs each commit, so a confirmed sign-in survives a power cut as well as a crash.
  writer: "pragma journal_mode = wal; pragma synchronous = full; pragma foreign_keys = on",
};

export type ArrayQuery = CompiledQuery & { asArrays?: true };
type Prepared = { statement: Sqlite.StatementSyncInstance; hasRows: boolean };

/** One connection to the file. It opens when first used, and again after any doubt about it. */
export class Connection {
  private database?: Sqlite.DatabaseSyncInstance;
  private readonly prepared = new LRUCache<string, Prepared>({ max: 200 });

  constructor(
    private readonly sqlite: typeof Sqlite,
    private readonly path: string,
    private readonly role: keyof typeof SETUP,
  ) {}

  get isInTransaction(): boolean {
    return this.database?.isTransaction ?? false;
  }

  /** Polls for another process's lock, since SQLite's own waiting would stop the event loop. */
  async execute<Row>(query: CompiledQuery, deadline: number): Promise<QueryResult<Row>> {
    for (let pauseMs = 1; ; pauseMs = Math.min(2 * pauseMs, MAX_PAUSE_MS)) {
      try {
        return this.run(query);
      } catch (error) {
        const message = error instanceof Error ? error.message : "";
        const mayRepeat = LOCKED.test(message) && !this.isInTransaction;
        if (!mayRepeat || performance.now() >= deadline) throw this.judge(error, message);
      }
      await sleep(pauseMs);
    }
  }

  /** Undoes any open transaction. A connection that cannot do that is dropped. */
  rollBack(): void {
    try {
      if (this.isInTransaction) this.database?.exec("rollback");
    } catch {
      this.drop();
    }
  }

  close(): void {
    // First, since a closed connection keeps its locks until its statements are garbage.
    this.rollBack();
    this.drop();
  }

  /** Moves all that is committed from the -wal file into the main one, as far as other processes allow. */
  checkpoint(): void {
    this.rollBack();
    try {
      this.database?.exec("pragma wal_checkpoint(truncate)");
    } catch {
      // The -wal file stays whole, and the next start reads it.
    }
  }

  private run<Row>(query: ArrayQuery): QueryResult<Row> {
    const [sql, values] = bind(query.sql, query.parameters);
    this.database ??= this.open();
    let prepared = this.prepared.get(sql);
    if (!prepared) {
      if (hasSeveralStatements(sql)) return this.runScript(this.database, sql, values);
      prepared = this.prepare(this.database, sql);
    }
    const { statement, hasRows } = prepared;
    if (hasRows) {
      statement.setReturnArrays(query.asArrays ?? false);
      const rows = statement.all(...values);
      return { rows: rows.map(query.asArrays ? (row) => row.map(plainValue) : plainRow) };
    }
    const { changes, lastInsertRowid } = statement.run(...values);
    return { rows: [], numAffectedRows: BigInt(changes), insertId: BigInt(lastInsertRowid) };
  }

  private prepare(database: Sqlite.DatabaseSyncInstance, sql: string): Prepared {
    if (this.isInTransaction) this.refuseIgnoredPragma(database, sql);
    const statement = database.prepare(sql);
    // Otherwise an integer beyond 2^53 would fail every query that meets it.
    statement.setReadBigInts(true);
    const prepared = { statement, hasRows: statement.columns().length > 0 };
    // Many a pragma does its work as it is prepared.
    if (!/\bpragma\s/i.test(sql)) this.prepared.set(sql, prepared);
    return prepared;
  }

  /** As on PostgreSQL, all of the statements take effect or none does, and they take no values. */
  private runScript(
    database: Sqlite.DatabaseSyncInstance,
    sql: string,
    values: unknown[],
  ): QueryResult<never> {
    if (values.length > 0)
      throw new TypeError("A query with values must be one statement. Run each on its own");
    this.refuseIgnoredPragma(database, sql);
    const wasInTransaction = this.isInTransaction;
    database.exec("savepoint foyer_script");
    try {
      database.exec(sql);
      database.exec("release foyer_script");
      return { rows: [] };
    } catch (error) {
      if (!wasInTransaction) this.rollBack();
      else if (this.isInTransaction)
        database.exec("rollback to foyer_script; release foyer_script");
      throw error;
    }
  }

  private refuseIgnoredPragma(database: Sqlite.DatabaseSyncInstance, sql: string): void {
    if (turnsForeignKeysOff(sql) && database.prepare("pragma foreign_keys").get().foreign_keys)
      throw new ForeignKeysOnError();
  }

  private open(): Sqlite.DatabaseSyncInstance {
    let database: Sqlite.DatabaseSyncInstance | undefined;
    try {
      mkdirSync(dirname(this.path), { recursive: true, mode: 0o700 });
      database = new this.sqlite.DatabaseSync(this.path, { timeout: 0 });
      database.exec(SETUP[this.role]);
      return database;
    } catch (error) {
      database?.close();
      throw asOutage(error);
    }
  }

  private judge(error: unknown, message: string): unknown {
    if (BROKEN.test(message)) this.close();
    if ([BROKEN, LOCKED, FULL].some((kind) => kind.test(message))) return asOutage(error);
    // The name that SQLite and its other drivers have for it, such as SQLITE_CONSTRAINT_UNIQUE.
    const constraint = /^(UNIQUE|NOT NULL|CHECK|FOREIGN KEY) constraint failed/.exec(message)?.[1];
    return constraint
      ? Object.assign(error as Error, { code: `SQLITE_CONSTRAINT_${constraint.replace(" ", "")}` })
      : error;
  }

  private drop(): void {
    const { database } = this;
    this.database = undefined;
    this.prepared.clear();
    database?.close();
  }
}

/** A copy, since React does not pass an object with no prototype to a client component. */
function plainRow(row: Record<string, unknown>): Record<string, unknown> {
  const copy = { ...row };
  for (const name in copy) copy[name] = plainValue(copy[name]);
  return copy;
}

function plainValue(value: unknown): unknown {
  return typeof value === "bigint" ? exactInteger(value) : value;
}
