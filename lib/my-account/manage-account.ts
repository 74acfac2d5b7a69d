// What a user can do in settings. Every id that they send is looked up among their own.
import { MAX_NAME_LENGTH } from "../accounts/users";
import type { AccountEdit } from "../changes/account";
import * as edits from "../changes/account-edits";
import type { SignedInActor } from "../changes/actor";
import { changeAccount, changeAccountWithConsent } from "../changes/change-account";
import { pickIdentity, putIdentity, unlink as unlinkIdentity } from "../changes/identity-edits";
import { passkeyLabel } from "../features/passkeys/records";
import { isPasskey } from "../methods/method";
import { cleanText } from "../protocol/claims";
import { AuthError } from "../protocol/errors";
import { requireRecent } from "../runtime/current-session";

// An app's own code may import it from here, by this name.
export type { SignedInActor as Actor };

export async function changeOwnAccount(actor: SignedInActor, edit: AccountEdit): Promise<void> {
  await changeAccount(actor, actor.session.user.id, edit);
}

/** An empty name goes back to the provider's. */
export async function rename(actor: SignedInActor, typed: string): Promise<void> {
  const name = cleanText(typed);
  if (name.length > MAX_NAME_LENGTH) throw new AuthError("name_invalid");
  await changeOwnAccount(actor, ({ state, events }) => {
    events.push({ kind: "renamed", userId: state.id, name: name || null });
  });
}

export function chooseProfile(actor: SignedInActor, identityId: string): Promise<void> {
  return changeOwnAccount(actor, ({ state, events }) => {
    const identity = pickIdentity(
      state.identities.filter((one) => !isPasskey(one)),
      identityId,
    );
    state.profileIdentityId = identity.id;
    events.push({ kind: "profile_chosen", identity });
  });
}

export function renamePasskey(
  actor: SignedInActor,
  identityId: string,
  typed: string,
): Promise<void> {
  return changeOwnAccount(actor, (change) => {
    const passkey = pickIdentity(change.state.identities.filter(isPasskey), identityId);
    const identity = { ...passkey, additionalClaims: { label: passkeyLabel(typed) } };
    putIdentity(change, identity);
    change.events.push({ kind: "identity_renamed", identity });
  });
}

export async function unlink(actor: SignedInActor, identityId: string): Promise<void> {
  requireRecent(actor.app, actor.session);
  await changeOwnAccount(actor, unlinkIdentity(identityId));
}

/** Ends one of the user's other sessions or, with no id, all of them. */
export function endOtherSessions(actor: SignedInActor, id?: string): Promise<void> {
  return changeOwnAccount(actor, edits.signOutDevices(id));
}

export async function deleteAccount(actor: SignedInActor): Promise<void> {
  requireRecent(actor.app, actor.session);
  await changeAccountWithConsent(actor, actor.session.user.id, edits.deleteAccount);
}
