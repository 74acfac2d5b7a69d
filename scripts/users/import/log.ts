// An import's entries in the admin log.
import { type Actor, labelOf } from "../../../lib/changes/actor";
import { record } from "../../../lib/changes/record";
import { transact } from "../../../lib/changes/transaction";
import type { StandardClaims } from "../../../lib/protocol/claims";
import type { Db } from "../../../lib/store/schema";
import type { Source } from "./source";

/** In the batch's own transaction, so that no admin can arrive unrecorded. */
export function logRoles(
  db: Db,
  actor: Actor,
  { id, roles }: { id: string; roles: string[] },
  { email, email_verified }: StandardClaims,
): Promise<void> {
  const label = labelOf({ id, email: email ?? null, emailVerified: email_verified });
  // No hook or email follows from this event.
  const transaction = { db, actor, afterCommit(): void {} };
  return record(transaction, [{ kind: "roles_imported", roles }], { userId: id, label });
}

/** Only the source's kind, since its URL may hold a password. */
export async function logRun(actor: Actor, count: number, source: Source["kind"]): Promise<void> {
  if (count === 0) return;
  await transact(actor, [], (one) => record(one, [{ kind: "users_imported", count, source }]));
}
