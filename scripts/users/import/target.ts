// Where an import writes: the store or, in a dry run, a scratch file that is laid over it.
import { join } from "node:path";
import { CompiledQuery, type Insertable, type Selectable, sql } from "kysely";
import type { App } from "../../../lib/runtime/app";
import { connectTo } from "../../../lib/store/connect";
import { appliedMigrations, migrate, pendingMigrations } from "../../../lib/store/migrate";
import { migrations } from "../../../lib/store/migrations";
import { run } from "../../../lib/store/rows";
import type { Db, DialectName, Tables } from "../../../lib/store/schema";
import { insertIntoPostgres } from "../databases";

/** On SQLite the app's own writes wait for a batch. PostgreSQL has room for only so many locks. */
const BATCH_SIZES = { sqlite: 2000, postgres: 250 };
const ROWS_TO_A_STATEMENT = 100;

type Table = keyof Tables;
type Connection = { db: Db; dialect: DialectName };

/** One transaction. */
export class Batch {
  private readonly added = new Map<Table, object[]>();

  constructor(
    private readonly writer: Connection,
    /** The store, in a dry run. */
    private readonly beneath?: Connection,
  ) {}

  get db(): Db {
    return this.writer.db;
  }

  /** The rows whose `column` is one of `values`, and that have the other values in `match`. */
  async find<T extends Table>(
    table: T,
    column: keyof Tables[T] & string,
    values: string[],
    match: Record<string, string> = {},
  ): Promise<Selectable<Tables[T]>[]> {
    if (values.length === 0) return [];
    const found: Selectable<Tables[T]>[][] = [];
    for (const { db, dialect } of this.beneath ? [this.writer, this.beneath] : [this.writer]) {
      // One value for the whole list, so that the text stays the same and is prepared once.
      const isSqlite = dialect === "sqlite";
      const conditions = [
        `${column} ${isSqlite ? "in (select value from json_each(?))" : "= any($1)"}`,
        ...Object.keys(match).map((name, index) => `${name} = ${isSqlite ? "?" : `$${index + 2}`}`),
      ];
      const query = CompiledQuery.raw(`select * from ${table} where ${conditions.join(" and ")}`, [
        isSqlite ? JSON.stringify(values) : values,
        ...Object.values(match),
      ]);
      found.push((await db.executeQuery<Selectable<Tables[T]>>(query)).rows);
    }
    return found.flat();
  }

  /** Rows of one table must have the same columns, in the same order. */
  add<T extends Table>(table: T, row: Insertable<Tables[T]>): void {
    const rows = this.added.get(table) ?? [];
    this.added.set(table, rows);
    rows.push(row);
  }

  /** Writes what was added. The `first` tables are those that the others refer to. */
  async flush(...first: Table[]): Promise<void> {
    const { db, dialect } = this.writer;
    for (const table of new Set([...first, ...this.added.keys()])) {
      const rows = this.added.get(table) ?? [];
      if (dialect === "sqlite") await insertIntoSqlite(db, table, rows);
      else if (rows[0])
        await insertIntoPostgres(db, table, Object.keys(rows[0]), rows.map(Object.values));
    }
    this.added.clear();
  }
}

/** SQLite saves each page that a statement changes, in case it fails, so one for many rows is quicker. */
async function insertIntoSqlite(db: Db, table: Table, rows: object[]): Promise<void> {
  const columns = Object.keys(rows[0] ?? {});
  // Two lengths only, since each is prepared and kept.
  for (let start = 0; start < rows.length; ) {
    const count = rows.length - start >= ROWS_TO_A_STATEMENT ? ROWS_TO_A_STATEMENT : 1;
    const tuples = Array(count).fill(`(${columns.map(() => "?")})`);
    const values = rows.slice(start, start + count).flatMap(Object.values);
    await run(db, `insert into ${table} (${columns}) values ${tuples}`, values);
    start += count;
  }
}

/** Users come in no order, so each batch changes pages all over the indexes. */
async function makeRoom(db: Db): Promise<void> {
  await sql`pragma cache_size = -32000`.execute(db);
  await sql`pragma wal_autocheckpoint = 25000`.execute(db);
}

export interface Target {
  /** The rows to a transaction. */
  batchSize: number;
  /** `locks` are those that the app takes for the same rows. */
  transaction<T>(locks: string[], work: (batch: Batch) => Promise<T>): Promise<T>;
  close(): Promise<void>;
}

export async function storeTarget({ store }: App): Promise<Target> {
  const [{ dialect }, opened] = [store, await store.open()];
  if (dialect === "sqlite") await makeRoom(opened);
  return {
    batchSize: BATCH_SIZES[dialect],
    transaction: (locks, work) =>
      store.transaction(["import"], async (db) => {
        // In the store's own order, but with one round trip for all.
        if (dialect === "postgres")
          await sql`select pg_advisory_xact_lock(hashtextextended(name, 0))
            from unnest(${[...new Set(locks)].sort()}::text[]) as name`.execute(db);
        return work(new Batch({ db, dialect }));
      }),
    close: async () => {},
  };
}

/** It does not even migrate the store. The scratch file lets a row clash with an earlier one. */
export async function dryTarget({ settings, store }: App, folder: string): Promise<Target> {
  const real = connectTo(settings.databaseUrl);
  const scratch = connectTo(`file:${join(folder, "dry-run.db")}`);
  const close = async (): Promise<void> => {
    await Promise.all([real.destroy(), scratch.destroy()]);
  };
  try {
    const applied = await appliedMigrations(real);
    if (applied.length > 0 && pendingMigrations(applied, migrations).length > 0)
      throw new Error(
        "The database has migrations to run, and a dry run writes nothing. Start the app once.",
      );
    await scratch.transaction().execute((db) => migrate(db, "sqlite", migrations));
    // Its rows may refer to those of the store.
    await sql`pragma foreign_keys = off`.execute(scratch);
    await sql`pragma synchronous = off`.execute(scratch);
    await makeRoom(scratch);
    const beneath = applied.length > 0 ? { db: real, dialect: store.dialect } : undefined;
    return {
      batchSize: BATCH_SIZES.sqlite,
      transaction: (_locks, work) =>
        scratch.transaction().execute((db) => work(new Batch({ db, dialect: "sqlite" }, beneath))),
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}
