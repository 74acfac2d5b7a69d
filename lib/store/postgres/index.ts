import { type Dialect, PostgresDialect } from "kysely";
import type { Log } from "../../config/log";
import type { Limits } from "../limits";
import { WaryPool } from "./pool";

export async function createPool(url: string, limits: Limits, log: Log): Promise<WaryPool> {
  return new WaryPool((await import("pg")).default, url, limits, log);
}

export function postgresDialect(pool: () => Promise<WaryPool>): Dialect {
  return new PostgresDialect({ pool });
}
