import { join } from "node:path";
import { startPostgres } from "../postgres";
import type { Bench } from "./contenders";
import { onCleanup } from "./processes";
import type { Row } from "./report";

/** Takes a measure on an empty SQLite store, and then on an empty PostgreSQL one. */
export async function onBothStores(
  bench: Bench,
  measure: (bench: Bench, name: string, databaseUrl: string) => Promise<Row[]>,
): Promise<Row[]> {
  const postgres = await startPostgres();
  onCleanup(postgres.remove);
  return [
    ...(await measure(bench, "SQLite", `file:${join(bench.data, "store.db")}`)),
    ...(await measure(bench, "PostgreSQL", postgres.url)),
  ];
}
