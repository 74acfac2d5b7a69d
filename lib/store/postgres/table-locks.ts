// A migration that took its tables one by one would deadlock with a running instance, which takes
// them in another order. So it takes them all first, and lets go of all if it cannot have one at once.
import { setTimeout as sleep } from "node:timers/promises";
import { sql } from "kysely";
import { tablesIn } from "../obstacles";
import type { Db } from "../schema";
import { isFoyerTable } from "../table-names";

/** For all tables together, that is less than the second after which PostgreSQL looks for a deadlock. */
const WAIT_FOR_ONE_MS = 20;
const PATIENCE_MS = 10_000;
/** A request's check begins with one of these, and must not get hold of it and then wait for another. */
const FIRST = ["sessions", "foyer_api_tokens"];
const IS_TAKEN = ["55P03", "40P01"];

/** Call it in a migration's transaction. It changes that transaction's limit on waiting for a lock. */
export async function lockFoyersTables(db: Db): Promise<void> {
  const tables = (await tablesIn(db, "postgres"))
    .filter((name) => isFoyerTable(name) && name !== "migrations")
    .sort((a, b) => Number(FIRST.includes(b)) - Number(FIRST.includes(a)));
  if (tables.length === 0) return;
  await sql`select set_config('lock_timeout', ${WAIT_FOR_ONE_MS}, true)`.execute(db);
  await sql`savepoint unlocked`.execute(db);

  for (const until = performance.now() + PATIENCE_MS; ; await sleep(5 * WAIT_FOR_ONE_MS)) {
    try {
      await sql`lock table ${sql.join(tables.map((name) => sql.id(name)))}`.execute(db);
      return;
    } catch (cause) {
      if (!IS_TAKEN.includes(Object(cause).code)) throw cause;
      if (performance.now() > until)
        throw new Error(
          `No migration was run, since a table stayed in use, as it does during a backup: ${cause}`,
          { cause },
        );
      await sql`rollback to savepoint unlocked`.execute(db);
    }
  }
}
