// SQLite changes a column by copying its table and dropping the old one, with foreign keys turned off.
// It ignores that pragma inside a transaction, where the drop would then cascade to other tables.

import { sql } from "kysely";
import type { Db } from "../schema";

export class ForeignKeysOnError extends Error {
  override readonly name = "ForeignKeysOnError";

  constructor() {
    super("SQLite cannot turn foreign keys off inside a transaction. Use a migration");
  }
}

/** A transaction whose foreign keys are checked once, at its end. */
export function withForeignKeysOff<T>(db: Db, work: (db: Db) => Promise<T>): Promise<T> {
  return db.connection().execute(async (connection) => {
    await sql`pragma foreign_keys = off`.execute(connection);
    try {
      return await connection.transaction().execute(async (transaction) => {
        const result = await work(transaction);
        const { rows } = await sql<{ table: string }>`pragma foreign_key_check`.execute(
          transaction,
        );
        if (rows[0])
          throw new Error(
            `A migration turned foreign keys off and broke one in ${rows[0].table}, and was undone`,
          );
        return result;
      });
    } finally {
      await sql`pragma foreign_keys = on`.execute(connection);
    }
  });
}
