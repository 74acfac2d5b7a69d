import type { Session } from "../access/session-lookup";
import { userLock } from "../accounts/users";
import { signOut } from "../changes/account-edits";
import type { Actor } from "../changes/actor";
import { has } from "../changes/change";
import { editIfThere } from "../changes/change-account";
import { transact } from "../changes/transaction";

/** Ends this browser's session. False if another request has just done so. */
export async function endSession(
  actor: Actor,
  { id, user }: Session,
  isReplaced = false,
): Promise<boolean> {
  const change = await transact(actor, [userLock(user.id)], (transaction) =>
    editIfThere(transaction, user.id, signOut(id, isReplaced)),
  );
  return change !== undefined && has(change, "sessions_ended");
}
