// Sign-ins that wait for a second factor, as they are stored.
import { type Pruner, pruneBefore } from "../store/prune";
import { deleteRows, findRow, findRows, insertRow } from "../store/rows";
import type { Db, PendingSignInRow } from "../store/schema";
import type { SessionGrant } from "./records";

export function insertPending(db: Db, row: PendingSignInRow): Promise<void> {
  return insertRow(db, "foyer_pending_sign_ins", row);
}

export function findPending(db: Db, id: string): Promise<PendingSignInRow | undefined> {
  return findRow(db, "foyer_pending_sign_ins", { id });
}

/** False if it has been spent already. */
export function spendPending(db: Db, id: string): Promise<boolean> {
  return deleteRows(db, "foyer_pending_sign_ins", { id });
}

export async function deleteAllPending(db: Db): Promise<void> {
  await db.deleteFrom("foyer_pending_sign_ins").execute();
}

export function pendingGrantOf(row: PendingSignInRow, attemptMs: number): SessionGrant {
  const createdAt = row.expires_at - attemptMs;
  return {
    kind: "pending",
    id: row.id,
    identityId: row.identity_id,
    provider: row.provider,
    sid: row.sid,
    firstFactor: null,
    secondFactor: null,
    factorIdentityId: null,
    createdAt,
    lastSeenAt: createdAt,
    expiresAt: row.expires_at,
  };
}

export async function listPending(
  db: Db,
  userId: string,
  attemptMs: number,
): Promise<SessionGrant[]> {
  const rows = await findRows(db, "foyer_pending_sign_ins", { user_id: userId });
  return rows.map((row) => pendingGrantOf(row, attemptMs));
}

export const prunePending = (now: number): Pruner =>
  pruneBefore("foyer_pending_sign_ins", "id", "expires_at", now);
