import { findRows, insertIfNew } from "../store/rows";
import type { Db } from "../store/schema";

/** What a provider forbids its users still binds one who has unlinked it. */
export async function rememberProvider(db: Db, userId: string, provider: string): Promise<void> {
  await insertIfNew(db, "foyer_former_providers", { user_id: userId, provider });
}

export async function listFormerProviders(db: Db, userId: string): Promise<string[]> {
  const rows = await findRows(db, "foyer_former_providers", { user_id: userId });
  return rows.map(({ provider }) => provider);
}
