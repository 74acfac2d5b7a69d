import { recordActivity } from "../accounts/activity";
import { type Identity, standingOf, unlinkIdentity } from "../accounts/identities";
import { endUnbackedInvitations } from "../accounts/invitations";
import { deleteAuthenticator } from "../accounts/second-factors";
import { takeProfile } from "../accounts/users";
import { findPassword } from "../features/passwords/records";
import { usableIdentities } from "../methods/methods";
import { isPasskey } from "../my-account/manage-account";
import { AuthError } from "../protocol/errors";
import type { App } from "../runtime/app";
import { codeGuesses } from "../second-factor/challenge";
import { deleteSessions, type EndedSession } from "../session/records";
import type { Db } from "../store/schema";

/** Passkeys answer the gate too, and are often on the same phone. They stay if nothing else signs the user in. */
export async function resetSecondFactor(
  app: App,
  db: Db,
  userId: string,
): Promise<{ ended: EndedSession[]; passkeys: Identity[] }> {
  const standing = await standingOf(db, userId);
  const fallback = usableIdentities(app, standing).find((identity) => !isPasskey(identity));
  const passkeys = fallback ? standing.identities.filter(isPasskey) : [];
  const password = await findPassword(db, userId);
  const hadAuthenticator = await deleteAuthenticator(db, userId);
  if (!hadAuthenticator && passkeys.length === 0)
    throw new AuthError("nothing_pending", "this user has no second factor to reset");

  const event = { userId, userAgent: "", at: app.now() };
  if (hadAuthenticator) await recordActivity(db, { ...event, kind: "authenticator_removed" });
  if (password?.is_short) await recordActivity(db, { ...event, kind: "password_removed" });
  for (const passkey of passkeys) {
    if (fallback) await takeProfile(db, userId, fallback, passkey.id);
    await unlinkIdentity(db, passkey);
    await recordActivity(db, { ...event, kind: "unlinked", provider: passkey.provider });
  }
  await endUnbackedInvitations(db, userId);
  await codeGuesses(userId).forget(db);
  return { ended: await deleteSessions(db, { userId }), passkeys };
}
