import { insertIfNew } from "./rows";
import type { Db } from "./schema";

/** True for the first caller alone, across requests and processes. */
export function spendOnce(db: Db, key: string, expiresAt: number): Promise<boolean> {
  return insertIfNew(db, "spent_values", { key, expires_at: expiresAt });
}
