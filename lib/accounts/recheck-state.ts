// When an identity's provider was last asked about it, and whether that is under way.
import { findRow, updateRows } from "../store/rows";
import type { Db } from "../store/schema";
import { type Identity, identityOf } from "./identities";

export interface RecheckState extends Identity {
  beganAt: number | null;
  recheckedAt: number | null;
}

export async function findRecheckState(db: Db, id: string): Promise<RecheckState | undefined> {
  const row = await findRow(db, "identities", { id });
  if (!row) return undefined;
  const { foyer_recheck_began_at: beganAt = null, foyer_rechecked_at: recheckedAt = null } = row;
  return { ...identityOf(row), beganAt, recheckedAt };
}

/** True for only one of those who have seen the same state. */
export async function beginRecheck(db: Db, seen: RecheckState, now: number): Promise<boolean> {
  const { id, beganAt: foyer_recheck_began_at, recheckedAt: foyer_rechecked_at } = seen;
  const { numUpdatedRows } = await db
    .updateTable("identities")
    .set({ foyer_recheck_began_at: now })
    .where((where) => where.and({ id, foyer_recheck_began_at, foyer_rechecked_at }))
    .executeTakeFirstOrThrow();
  return numUpdatedRows > 0n;
}

export async function endRecheck(db: Db, id: string, now: number): Promise<void> {
  await updateRows(
    db,
    "identities",
    { id },
    { foyer_recheck_began_at: null, foyer_rechecked_at: now },
  );
}
