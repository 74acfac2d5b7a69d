// What a user can do with their own password.

import { recordActivity } from "../../accounts/activity";
import {
  type Identity,
  listIdentities,
  standingOf,
  unlinkIdentity,
} from "../../accounts/identities";
import { endUnbackedInvitations } from "../../accounts/invitations";
import { findAuthenticator } from "../../accounts/second-factors";
import { takeProfile } from "../../accounts/users";
import { ISSUERS, isWorking, working } from "../../methods/method";
import { usableIdentities } from "../../methods/methods";
import { siteOf } from "../../notices/compose";
import { sendSecurityEmail } from "../../notices/security";
import { AuthError } from "../../protocol/errors";
import { takeFromLimit } from "../../rate-limits/shared-limit";
import type { App } from "../../runtime/app";
import { type Actor, changeAs } from "../../runtime/authority";
import { requireRecent, type Session } from "../../runtime/current-session";
import { tidyAfter } from "../../runtime/end-sessions";
import { announce } from "../../runtime/events";
import { deleteSessions } from "../../session/records";
import { upsertRow } from "../../store/rows";
import type { Db } from "../../store/schema";
import { accountGuesses, addressGuesses, checkPassword, usablePassword } from "./check";
import { hashPassword } from "./hashes";
import { takesPassword } from "./method";
import { inTurn } from "./queue";
import { deletePassword, findPassword } from "./records";
import { lengthOf, MIN_LENGTH, MIN_LENGTH_WITH_SECOND_FACTOR, requireAcceptable } from "./rules";

const REPEAT_MS = 30_000;
/** Judging and hashing are slow, so one user could otherwise keep everybody's sign-ins waiting. */
const CHOICES = { limit: 10, seconds: 60 };

export interface PasswordStatus {
  /** Absent if the user has no password. */
  setAt?: number;
  /** Those that a password would sign in with, the proven ones first. Without one, none can be set. */
  addresses: string[];
  /** A code can take its place. */
  canRemove: boolean;
  minLength: number;
}

async function identitiesForPassword(app: App, db: Db, userId: string): Promise<Identity[]> {
  return usableIdentities(app, await standingOf(db, userId)).filter(takesPassword);
}

/** An imported address that was never verified, which nothing but the password opens. */
function isImported({ issuer }: Identity): boolean {
  return issuer === ISSUERS.password;
}

/** Undefined while the feature is off. */
export async function passwordStatus(
  app: App,
  userId: string,
): Promise<PasswordStatus | undefined> {
  return isWorking(app.passwords) ? statusIn(app, await app.store.open(), userId) : undefined;
}

async function statusIn(app: App, db: Db, userId: string): Promise<PasswordStatus> {
  const identities = await identitiesForPassword(app, db, userId);
  const proven = identities.filter(({ issuer }) => issuer === ISSUERS.email);
  const canRemove = proven.length > 0;
  // A short password goes with the second factor, so it must never be all that opens an identity.
  const mayBeShort =
    canRemove &&
    app.settings.twoFactor &&
    !(await listIdentities(db, userId)).some(isImported) &&
    (await findAuthenticator(db, userId));
  return {
    setAt: (await findPassword(db, userId))?.created_at,
    addresses: [...new Set([...proven, ...identities].map(({ subject }) => subject))],
    canRemove,
    minLength: mayBeShort ? MIN_LENGTH_WITH_SECOND_FACTOR : MIN_LENGTH,
  };
}

/** A sign-in with an emailed code takes the place of the current password. That is all a reset is. */
export function isReset({ provider, firstFactor }: Session): boolean {
  return provider === "email" && firstFactor === undefined;
}

/** Sets, changes or resets the password, and ends the user's other sessions. */
export async function setPassword(
  { app, session, userAgent }: Actor,
  chosen: string,
  current: string,
): Promise<void> {
  const { id: userId, name } = session.user;
  working(app.passwords);
  requireRecent(app, session);
  const { addresses, minLength } = await statusIn(app, await app.store.open(), userId);
  if (addresses.length === 0) throw new AuthError("password_needs_email");
  const { ok } = await app.store.write((db) =>
    takeFromLimit(db, ["new password", userId], CHOICES, app.now()),
  );
  if (!ok) throw new AuthError("rate_limited", `user ${userId} has tried too many new passwords`);
  await inTurn(() => requireAcceptable(chosen, minLength, [...addresses, name ?? "", siteOf(app)]));

  const old = await usablePassword(app, userId);
  if (old && !isReset(session) && !(await isCurrent(app, userId, current))) {
    // The first request of a double click has changed it by now.
    const isRepeat =
      app.now() < old.created_at + REPEAT_MS && (await isCurrent(app, userId, chosen));
    if (isRepeat) return;
    throw new AuthError("current_password_wrong");
  }

  const hash = await inTurn(() => hashPassword(chosen));
  const ended = await changeAs(app, { session }, [], async (db) => {
    const locked = await statusIn(app, db, userId);
    if (locked.addresses.length === 0) throw new AuthError("password_needs_email");
    if (lengthOf(chosen) < locked.minLength) throw new AuthError("password_too_short");
    const is_short = lengthOf(chosen) < MIN_LENGTH ? 1 : 0;
    const row = {
      user_id: userId,
      id: crypto.randomUUID(),
      hash,
      is_short,
      created_at: app.now(),
    } as const;
    await upsertRow(db, "foyer_passwords", "user_id", row);
    for (const guesses of [...addresses.map(addressGuesses), accountGuesses(userId)])
      await guesses.forget(db);
    await recordActivity(db, { userId, kind: "password_set", userAgent, at: app.now() });
    return deleteSessions(db, { userId, exceptId: session.id });
  });
  await tidyAfter(app, ended);
  await sendSecurityEmail(app, userId, { kind: "password_set" });
}

async function isCurrent(app: App, userId: string, typed: string): Promise<boolean> {
  try {
    await checkPassword(app, userId, typed, []);
    return true;
  } catch (error) {
    if (error instanceof AuthError && error.code === "password_wrong") return false;
    throw error;
  }
}

/** Also ends the user's other sessions, since whoever knew the password may have one. */
export async function removePassword({ app, session, userAgent }: Actor): Promise<void> {
  const [userId, kind] = [session.user.id, "password_removed"] as const;
  working(app.passwords);
  requireRecent(app, session);
  const removal = await changeAs(app, { session }, [], async (db) => {
    const { setAt, addresses, canRemove } = await statusIn(app, db, userId);
    if (setAt === undefined) return undefined;
    if (addresses.length > 0 && !canRemove) throw new AuthError("last_identity");
    await deletePassword(db, userId);
    await recordActivity(db, { userId, kind, userAgent, at: app.now() });
    const unlinked = await unlinkImported(app, db, userId);
    return { unlinked, ended: await deleteSessions(db, { userId, exceptId: session.id }) };
  });
  if (!removal) return;
  await tidyAfter(app, removal.ended);
  for (const { provider, subject } of removal.unlinked)
    await announce(app, "onUnlink", { userId, provider, subject });
  await sendSecurityEmail(app, userId, { kind });
}

/** With no password it would still pass for a sign-in method, and so let its user unlink the last real one. */
async function unlinkImported(app: App, db: Db, userId: string): Promise<Identity[]> {
  const standing = await standingOf(db, userId);
  const left = usableIdentities(app, standing).filter((identity) => !isImported(identity));
  // A passkey comes last, since it has no profile.
  const fallback = left.find(({ issuer }) => issuer !== ISSUERS.passkey) ?? left[0];
  const imported = standing.identities.filter(isImported);
  if (!fallback || imported.length === 0) return [];
  for (const identity of imported) {
    await takeProfile(db, userId, fallback, identity.id);
    await unlinkIdentity(db, identity);
  }
  await endUnbackedInvitations(db, userId);
  return imported;
}
