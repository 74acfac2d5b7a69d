import { insertIfNew } from "./rows";
import type { Db } from "./schema";

/** True for the first caller alone, across requests and processes. */
export function spendOnce(db: Db, key: string, expiresAt: number, use?: string): Promise<boolean> {
  return insertIfNew(db, "spent_values", { key, expires_at: expiresAt, foyer_use: use ?? null });
}
