import { type Dialect, SqliteAdapter, SqliteIntrospector, SqliteQueryCompiler } from "kysely";
import type { Log } from "../../config/log";
import type { Limits } from "../limits";
import { FileDriver } from "./driver";
import { sqlitePath } from "./path";

export { sqlitePath };

export function sqliteDialect(url: string, limits: Limits, log: Log): Dialect {
  return {
    createDriver: () => new FileDriver(sqlitePath(url), limits, log),
    createAdapter: () => new SqliteAdapter(),
    createQueryCompiler: () => new SqliteQueryCompiler(),
    createIntrospector: (db) => new SqliteIntrospector(db),
  };
}
