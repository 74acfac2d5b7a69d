import { CompiledQuery, type DatabaseConnection, type Driver, type QueryResult } from "kysely";
import type { Log } from "../../config/log";
import { processWide } from "../../config/process-wide";
import { IdleWatch, reportIdleTransaction } from "../idle-watch";
import type { Limits } from "../limits";
import { asOutage } from "../outage";
import { Connection } from "./connection";
import { freeClosedFiles } from "./free-files";
import { Queue } from "./queue";
import { hasSeveralStatements } from "./statements";

interface File {
  reader: Connection;
  writer: Connection;
  writers: Queue;
  limits: Limits;
  log: Log;
}

/** Next ends the process with process.exit(), so the last chance to close them is its event. */
function openFiles(): Set<File> {
  return processWide("sqlite-files", () => {
    const files = new Set<File>();
    process.once("exit", () => files.forEach(close));
    return files;
  });
}

/** SQLite's own checkpoint comes only once a closed connection's statements are garbage. */
function close(file: File): void {
  for (const connection of [file.writer, file.reader]) {
    connection.checkpoint();
    connection.close();
  }
  openFiles().delete(file);
}

/** Two connections: one that reads and never waits, and one that writers take in turn. */
export class FileDriver implements Driver {
  private file!: File;

  constructor(
    private readonly path: string,
    private readonly limits: Limits,
    private readonly log: Log,
  ) {}

  async init(): Promise<void> {
    // Not bundled, since it finds its binary beside its own file. next.config.mjs has it traced.
    const sqlite = await import(
      /* turbopackIgnore: true */ /* webpackIgnore: true */ "@photostructure/sqlite"
    );
    const writer = new Connection(sqlite, this.path, "writer");
    // A database in memory belongs to one connection.
    const reader = this.path === ":memory:" ? writer : new Connection(sqlite, this.path, "reader");
    this.file = { reader, writer, writers: new Queue(), limits: this.limits, log: this.log };
    openFiles().add(this.file);
  }

  async acquireConnection(): Promise<Lease> {
    return new Lease(this.file);
  }

  async releaseConnection(lease: Lease): Promise<void> {
    lease.release();
  }

  /** A plain BEGIN takes the write lock late, and fails outright if another process got there first. */
  beginTransaction = (lease: Lease): Promise<void> => lease.command("begin immediate");
  commitTransaction = (lease: Lease): Promise<void> => lease.command("commit");
  /** Never throws, or its error would hide the one that caused it. */
  rollbackTransaction = async (lease: Lease): Promise<void> => lease.rollBack();

  savepoint = (lease: Lease, name: string): Promise<void> => lease.command("savepoint", name);
  releaseSavepoint = (lease: Lease, name: string): Promise<void> => lease.command("release", name);
  rollbackToSavepoint = (lease: Lease, name: string): Promise<void> =>
    lease.command("rollback to", name);

  async destroy(): Promise<void> {
    const leave = await this.file.writers.enter(this.limits.lockMs);
    close(this.file);
    leave?.();
    await freeClosedFiles();
  }
}

/** What Kysely holds for one query or one transaction. From its first write on, it has the writer. */
class Lease implements DatabaseConnection {
  private leave?: () => void;
  /** The error at which SQLite undid the transaction. What came after it would commit alone. */
  private abortedBy?: unknown;
  private idle?: IdleWatch;

  constructor(private readonly file: File) {}

  async executeQuery<Row>(query: CompiledQuery): Promise<QueryResult<Row>> {
    const { reader, writer, writers, limits } = this.file;
    const { lockMs, idleMs } = limits;
    const deadline = performance.now() + lockMs;
    if (this.abortedBy) throw this.abortedBy;
    if (!this.leave && reader !== writer && isRead(query)) return reader.execute(query, deadline);

    this.idle?.stop();
    this.leave ??= await writers.enter(lockMs);
    if (!this.leave)
      throw asOutage(new Error("database is locked, by earlier writes of this process"));
    const wasInTransaction = writer.isInTransaction;
    try {
      return await writer.execute(query, deadline);
    } catch (error) {
      if (wasInTransaction && !writer.isInTransaction) this.abortedBy = error;
      throw error;
    } finally {
      this.idle ??= new IdleWatch(idleMs, {
        isInTheWay: () => writers.waiting > 0,
        giveUp: () => this.giveUp(),
      });
      this.idle.start();
    }
  }

  async *streamQuery<Row>(query: CompiledQuery): AsyncIterableIterator<QueryResult<Row>> {
    yield this.executeQuery<Row>(query);
  }

  async command(sql: string, name?: string): Promise<void> {
    const text = name === undefined ? sql : `${sql} "${name.replaceAll('"', '""')}"`;
    await this.executeQuery(CompiledQuery.raw(text));
  }

  /** Once its turn is over, the writer's transaction is someone else's. */
  rollBack(): void {
    if (this.leave) this.file.writer.rollBack();
  }

  /** A transaction that was left open must not swallow the next writer's work. */
  release(): void {
    this.idle?.stop();
    this.rollBack();
    this.leave?.();
    this.leave = undefined;
  }

  private giveUp(): void {
    if (this.leave && this.file.writer.isInTransaction)
      this.abortedBy = reportIdleTransaction(this.file.log);
    this.release();
  }
}

/** A write that is mistaken for a read fails, since the reader cannot write. */
function isRead({ query, sql }: CompiledQuery): boolean {
  if (query.kind !== "RawNode") return query.kind === "SelectQueryNode";
  if (hasSeveralStatements(sql)) return false;
  return (
    /^\s*select\b/i.test(sql) ||
    (/^\s*with\b/i.test(sql) && !/\b(insert|update|delete|replace)\b/i.test(sql))
  );
}
