// The two ways to resolve the conflict of an identity that was refused over an email address.

import { recordActivity } from "../accounts/activity";
import type { Conflict } from "../accounts/conflicts";
import { emailKey } from "../accounts/email-key";
import { listIdentities, saveIdentity, standingOf, verifiedEmailOf } from "../accounts/identities";
import { endUnbackedInvitations } from "../accounts/invitations";
import { MAX_LINKED } from "../accounts/policy";
import { saveRelease } from "../accounts/releases";
import { takeProfile } from "../accounts/users";
import { emailBarrier } from "../features/email/method";
import { deletePassword } from "../features/passwords/records";
import { ISSUERS } from "../methods/method";
import { AuthError, quote } from "../protocol/errors";
import type { App } from "../runtime/app";
import { deleteSessions, type EndedSession } from "../session/records";
import { deleteRows, updateRows } from "../store/rows";
import type { Db } from "../store/schema";

export async function attach(app: App, db: Db, conflict: Conflict): Promise<void> {
  const { userId, provider, issuer, subject, claims, at } = conflict;
  const standing = await standingOf(db, userId);
  if (standing.identities.length >= MAX_LINKED)
    throw new AuthError("too_many_identities", `the user has ${MAX_LINKED} already`);
  const barrier = issuer === ISSUERS.email && emailBarrier(app, claims, standing);
  if (barrier)
    throw new AuthError(
      barrier,
      `domains, allowEmail or allowedEmailDomains forbids this user a code at ${subject}`,
    );

  const now = app.now();
  const identity = { id: crypto.randomUUID(), userId, provider, issuer, subject, claims };
  await saveIdentity(db, {
    ...identity,
    additionalClaims: {},
    roles: [],
    linkedAt: now,
    lastUsedAt: at,
  });
  await recordActivity(db, { userId, kind: "linked", provider, userAgent: "", at: now });
}

/** Returns the sessions that a code to the address had opened, which may be its new holder's. */
export async function release(db: Db, userId: string, email: string): Promise<EndedSession[]> {
  const own = await listIdentities(db, userId);
  if (!own.some(({ claims }) => verifiedEmailOf(claims) === email))
    throw new AuthError(
      "nothing_pending",
      `${quote(email)} is not a verified address of this user`,
    );

  const ended = await deleteSessions(db, { userId, identityId: null, provider: "email" });
  for (const identity of own) {
    const { id, issuer, claims } = identity;
    if (emailKey(claims.email ?? "") !== email) continue;
    const isByCode = issuer === ISSUERS.email;
    if (isByCode) {
      ended.push(...(await deleteSessions(db, { identityId: id })));
      // Its new holder may have made these.
      await deleteRows(db, "foyer_api_tokens", { identity_id: id });
      await deletePassword(db, userId);
    }
    // Or a code to the address would let its new holder into this account.
    const subject = isByCode ? id : identity.subject;
    // It can never sign in again, so no hook would ever take its roles back.
    const roles = isByCode ? [] : identity.roles;
    const released = { ...identity, subject, roles, claims: { ...claims, email_verified: false } };
    await updateRows(db, "identities", { id }, { subject });
    await saveIdentity(db, released);
    await saveRelease(db, email, released);
    await takeProfile(db, userId, released, id);
  }
  await endUnbackedInvitations(db, userId);
  return ended;
}
