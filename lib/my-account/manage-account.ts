import { recordActivity } from "../accounts/activity";
import {
  type Identity,
  listIdentities,
  type Standing,
  saveIdentity,
  standingOf,
  unlinkIdentity,
} from "../accounts/identities";
import { endInvitationsOf, endUnbackedInvitations } from "../accounts/invitations";
import { findAuthenticator } from "../accounts/second-factors";
import { findTokens } from "../accounts/token-vault";
import { MAX_NAME_LENGTH, takeProfile } from "../accounts/users";
import { leaveAll, organizationsGoingWith } from "../features/organizations/departure";
import { askBeforeDeleting } from "../features/organizations/lifecycle";
import { passkeyLabel } from "../features/passkeys/records";
import { takesPassword } from "../features/passwords/method";
import { deletePassword } from "../features/passwords/records";
import { ISSUERS } from "../methods/method";
import { usableIdentities } from "../methods/methods";
import { sendSecurityEmail } from "../notices/security";
import { cleanText } from "../protocol/claims";
import { AuthError } from "../protocol/errors";
import type { App } from "../runtime/app";
import type { Organization } from "../runtime/auth-config";
import { type Actor, changeAs } from "../runtime/authority";
import { requireRecent } from "../runtime/current-session";
import { tidyAfter } from "../runtime/end-sessions";
import { announce, requireConsent } from "../runtime/events";
import { revokeAtProvider } from "../runtime/provider-tokens";
import { deleteSessions } from "../session/records";
import { deleteRows, updateRows } from "../store/rows";
import type { Db } from "../store/schema";

// An owner's code may import it from here.
export type { Actor };

// What a user can do in settings. Every id that they send is looked up among their own.

/** An empty name goes back to the provider's. */
export async function rename(actor: Actor, typed: string): Promise<void> {
  const name = cleanText(typed);
  if (name.length > MAX_NAME_LENGTH) throw new AuthError("name_invalid");
  await changeAs(actor.app, actor, [], (db) =>
    updateRows(db, "users", { id: actor.session.user.id }, { custom_name: name || null }),
  );
}

export function chooseProfile(actor: Actor, identityId: string): Promise<void> {
  return withIdentities(actor, (db, identities) => {
    const profiles = identities.filter((one) => !isPasskey(one));
    return takeProfile(db, actor.session.user.id, pick(profiles, identityId));
  });
}

export function renamePasskey(actor: Actor, identityId: string, typed: string): Promise<void> {
  return withIdentities(actor, (db, identities) => {
    const passkey = pick(identities.filter(isPasskey), identityId);
    return saveIdentity(db, { ...passkey, additionalClaims: { label: passkeyLabel(typed) } });
  });
}

/** The identity that would be left to sign in with. A passkey comes last, since it has no profile. */
export function fallbackFor(app: App, standing: Standing, leaving: Identity): Identity | undefined {
  const left = usableIdentities(app, {
    identities: standing.identities.filter(({ id }) => id !== leaving.id),
    formerProviders: [...standing.formerProviders, leaving.provider],
  });
  return left.find((identity) => !isPasskey(identity)) ?? left[0];
}

export function isPasskey({ issuer }: Identity): boolean {
  return issuer === ISSUERS.passkey;
}

export async function unlink(actor: Actor, identityId: string): Promise<void> {
  const { app, session, userAgent } = actor;
  const userId = session.user.id;
  requireRecent(app, session);

  const { identity, tokens, ended, lostPassword } = await withIdentities(
    actor,
    async (db, identities) => {
      const identity = pick(identities, identityId);
      const fallback = fallbackFor(app, await standingOf(db, userId), identity);
      if (!fallback) throw new AuthError("last_identity");

      const tokens = await findTokens(db, identityId);
      await takeProfile(db, userId, fallback, identityId);
      await unlinkIdentity(db, identity);
      if (isPasskey(identity)) await discountLastPasskey(db, userId);
      // Or linking an address much later would bring a forgotten password back to life.
      const lostPassword =
        !identities.some((one) => one !== identity && takesPassword(one)) &&
        (await deletePassword(db, userId));
      if (lostPassword)
        await recordActivity(db, { userId, kind: "password_removed", userAgent, at: app.now() });
      await endUnbackedInvitations(db, userId);
      // Also those that outlived an earlier unlink: the same identity may have opened them.
      const ended = await deleteSessions(db, { userId, identityId: null, exceptId: session.id });
      const { provider } = identity;
      await recordActivity(db, { userId, kind: "unlinked", provider, userAgent, at: app.now() });
      return { identity, tokens, ended, lostPassword };
    },
  );

  const { provider, subject } = identity;
  await tidyAfter(app, ended);
  await revokeAtProvider(app, identity, tokens?.sealed);
  await announce(app, "onUnlink", { userId, provider, subject });
  await sendSecurityEmail(app, userId, { kind: "unlinked", identity });
  if (lostPassword) await sendSecurityEmail(app, userId, { kind: "password_removed" });
}

/** A session that a passkey answered for keeps that standing only while its user has a second factor. */
async function discountLastPasskey(db: Db, userId: string): Promise<void> {
  if ((await listIdentities(db, userId)).some(isPasskey) || (await findAuthenticator(db, userId)))
    return;
  const answered = { user_id: userId, foyer_second_factor: "passkey" } as const;
  await updateRows(db, "sessions", answered, { foyer_second_factor: null });
}

/** Ends one of the user's other sessions or, with no id, all of them. */
export async function endOtherSessions(
  { app, session, userAgent }: Actor,
  id?: string,
): Promise<void> {
  const others = { id, userId: session.user.id, exceptId: session.id };
  const ended = await changeAs(app, { session }, [], (db) => deleteSessions(db, others));
  await tidyAfter(app, ended, { kind: "session_revoked", userAgent });
}

export async function deleteAccount(actor: Actor): Promise<void> {
  const { app, session } = actor;
  requireRecent(app, session);
  const going = await askBeforeDelete(app, session.user.id, "user");
  const finish = await withIdentities(actor, (db) => removeUser(app, db, session.user.id, going));
  await finish();
}

/** Throws unless the owner's hooks agree. Resolves to the organizations that go with the user. */
export async function askBeforeDelete(
  app: App,
  userId: string,
  by: "user" | "admin",
): Promise<Organization[]> {
  const going = await organizationsGoingWith(await app.store.open(), userId);
  await requireConsent(app, "beforeDelete", { userId, by }, "deletion_refused");
  for (const organization of going) await askBeforeDeleting(app, organization);
  return going;
}

/** Call it under the user's lock, and call what it returns once that has committed. */
export async function removeUser(
  app: App,
  db: Db,
  userId: string,
  going: Organization[] = [],
): Promise<() => Promise<void>> {
  const announceDepartures = await leaveAll(app, db, userId, going);
  const grants: [Identity, string | undefined][] = [];
  for (const identity of await listIdentities(db, userId))
    grants.push([identity, (await findTokens(db, identity.id))?.sealed]);
  await endInvitationsOf(db, userId);
  // Identities, sessions, tokens and activity go too, by their foreign keys.
  await deleteRows(db, "users", { id: userId });

  return async () => {
    await Promise.all(grants.map((grant) => revokeAtProvider(app, ...grant)));
    await announceDepartures();
    await announce(app, "onDelete", { userId });
  };
}

function withIdentities<T>(
  { app, session }: Actor,
  work: (db: Db, identities: Identity[]) => Promise<T>,
): Promise<T> {
  return changeAs(app, { session }, [], async (db) =>
    work(db, await listIdentities(db, session.user.id)),
  );
}

function pick(identities: Identity[], id: string): Identity {
  const identity = identities.find((candidate) => candidate.id === id);
  if (!identity) throw new AuthError("identity_unknown");
  return identity;
}
