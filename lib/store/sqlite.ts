import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { type Dialect, type SqliteDatabase, SqliteDialect, type SqliteStatement } from "kysely";
import Database from "libsql";
import { LRUCache } from "lru-cache";

const BUSY_TIMEOUT_MS = 5000;

export function sqlitePath(url: string): string {
  return url.startsWith("file:///") ? fileURLToPath(url) : url.replace(/^file:(\/\/)?/, "");
}

export function sqliteDialect(url: string): Dialect {
  return new SqliteDialect({ database: async () => open(sqlitePath(url)) });
}

function open(path: string): SqliteDatabase {
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  const database = new Database(path, { timeout: BUSY_TIMEOUT_MS });
  // FULL syncs each commit, so a confirmed sign-in survives a power cut as well as a crash.
  database.exec("pragma journal_mode = wal; pragma synchronous = full; pragma foreign_keys = on");

  const statements = new LRUCache<string, SqliteStatement>({
    max: 200,
    memoMethod(sql) {
      // A plain BEGIN takes the write lock late, and fails outright if another process got there first.
      const statement = database.prepare(sql === "begin" ? "begin immediate" : sql);
      // Kysely asks for every query, and libsql works the answer out afresh each time.
      const { reader } = statement as SqliteStatement;
      return Object.defineProperty(statement, "reader", { value: reader }) as SqliteStatement;
    },
  });
  return { prepare: (sql) => statements.memo(sql), close: () => database.close() };
}
