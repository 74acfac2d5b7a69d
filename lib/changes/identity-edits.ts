// The edits that add, alter or take away an identity.

import type { Conflict } from "../accounts/conflicts";
import { isConnectionId } from "../accounts/connections";
import { type Identity, verifiedEmailOf } from "../accounts/identities";
import { MAX_LINKED } from "../accounts/policy";
import { emailKey } from "../mail/email-key";
import { ISSUERS } from "../methods/method";
import { findMethod } from "../methods/methods";
import { AuthError, quote } from "../protocol/errors";
import { type Account, type AccountChange, type AccountEdit, usableIdentities } from "./account";

export function pickIdentity(identities: Identity[], id: string): Identity {
  const identity = identities.find((candidate) => candidate.id === id);
  if (!identity) throw new AuthError("identity_unknown");
  return identity;
}

/** Adds it to the state, or replaces it there. The caller's event saves it. */
export function putIdentity(
  { state }: AccountChange,
  identity: Account["identities"][number],
): void {
  const old = state.identities.find(({ id }) => id === identity.id);
  if (old && old.provider !== identity.provider)
    state.formerProviders = [...state.formerProviders, old.provider];
  state.identities = old
    ? state.identities.map((one) => (one === old ? identity : one))
    : [...state.identities, identity];
}

export function removeIdentity({ state, events }: AccountChange, identity: Identity): void {
  state.identities = state.identities.filter(({ id }) => id !== identity.id);
  state.formerProviders = [...state.formerProviders, identity.provider];
  events.push({ kind: "unlinked", identity });
}

export function unlink(identityId: string): AccountEdit {
  return (change) => {
    removeIdentity(change, pickIdentity(change.state.identities, identityId));
    if (usableIdentities(change.app, change.state).length === 0)
      throw new AuthError("last_identity");
  };
}

/** For the same person: the refused identity signs in to the existing user from now on. */
export function attach(conflict: Conflict): AccountEdit {
  const { userId, provider, issuer, subject, claims, at } = conflict;
  return (change) => {
    const { app, state, events, now } = change;
    if (state.identities.length >= MAX_LINKED)
      throw new AuthError("too_many_identities", `the user has ${MAX_LINKED} already`);
    const method = findMethod(app, provider);
    const restriction = method?.proves === "mailbox" && method.restriction(app, claims, state);
    if (restriction)
      throw new AuthError(
        restriction,
        `domains, allowEmail or allowedEmailDomains forbids this user a code at ${subject}`,
      );
    const named = { id: crypto.randomUUID(), userId, provider, issuer, subject, claims };
    const identity = { ...named, additionalClaims: {}, roles: [], linkedAt: now, lastUsedAt: at };
    putIdentity(change, identity);
    events.push({ kind: "conflict_attached", conflict }, { kind: "linked", identity });
  };
}

/** For another person: the address counts as unverified for this user for good. */
export function release(email: string, conflict?: Conflict): AccountEdit {
  return (change) => {
    const { identities } = change.state;
    // One that a removed connection has left behind would still lead its next holder into the account.
    const holdsIt = ({ claims, provider, claimedEmail }: Identity): boolean =>
      (verifiedEmailOf(claims) ?? (isConnectionId(provider) && claimedEmail)) === email;
    if (!identities.some(holdsIt))
      throw new AuthError(
        "nothing_pending",
        `${quote(email)} is not a verified address of this user`,
      );
    const released = identities
      .filter(({ claims }) => emailKey(claims.email ?? "") === email)
      .map((identity) => ({
        ...identity,
        claims: { ...identity.claims, email_verified: false },
        claimedEmail: undefined,
        // With its subject, a code would let the new holder in. And no hook would ever take its roles back.
        ...(identity.issuer === ISSUERS.email && { subject: identity.id, roles: [] }),
      }));
    for (const identity of released) putIdentity(change, identity);
    change.events.push({ kind: "address_released", email, identities: released, conflict });
  };
}
