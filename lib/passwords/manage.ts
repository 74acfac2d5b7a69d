// What a user can do with their own password.

import { recordActivity } from "../accounts/activity";
import { type Identity, standingOf } from "../accounts/identities";
import { deletePassword, findPassword } from "../accounts/passwords";
import { findAuthenticator } from "../accounts/second-factors";
import { ISSUERS, isWorking, working } from "../methods/method";
import { usableIdentities } from "../methods/methods";
import { takesPassword } from "../methods/password";
import { siteOf } from "../notices/compose";
import { sendSecurityEmail } from "../notices/security";
import { AuthError } from "../protocol/errors";
import { takeFromLimit } from "../rate-limits/shared-limit";
import type { App } from "../runtime/app";
import { type Actor, changeAs } from "../runtime/authority";
import { requireRecent, type Session } from "../runtime/current-session";
import { tidyAfter } from "../runtime/end-sessions";
import { deleteSessions } from "../session/records";
import { upsertRow } from "../store/rows";
import type { Db } from "../store/schema";
import { accountGuesses, addressGuesses, checkPassword, usablePassword } from "./check";
import { hashPassword } from "./hashes";
import { inTurn } from "./queue";
import { lengthOf, MIN_LENGTH, MIN_LENGTH_WITH_SECOND_FACTOR, requireAcceptable } from "./rules";

const REPEAT_MS = 30_000;
/** Judging and hashing are slow, so one user could otherwise keep everybody's sign-ins waiting. */
const CHOICES = { limit: 10, seconds: 60 };

export interface PasswordStatus {
  /** Absent if the user has no password. */
  setAt?: number;
  /** Those that a password would sign in with. Without one, none can be set. */
  addresses: string[];
  /** A code can take its place. */
  canRemove: boolean;
  minLength: number;
}

async function identitiesForPassword(app: App, db: Db, userId: string): Promise<Identity[]> {
  return usableIdentities(app, await standingOf(db, userId)).filter(takesPassword);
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
  const canRemove = identities.some(({ issuer }) => issuer === ISSUERS.email);
  // A short password goes with the second factor, so it must never be the only sign-in method.
  const mayBeShort = canRemove && app.settings.twoFactor && (await findAuthenticator(db, userId));
  return {
    setAt: (await findPassword(db, userId))?.created_at,
    addresses: [...new Set(identities.map(({ subject }) => subject))],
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
  const ended = await changeAs(app, { session }, [], async (db) => {
    const { setAt, addresses, canRemove } = await statusIn(app, db, userId);
    if (setAt === undefined) return undefined;
    if (addresses.length > 0 && !canRemove) throw new AuthError("last_identity");
    await deletePassword(db, userId);
    await recordActivity(db, { userId, kind, userAgent, at: app.now() });
    return deleteSessions(db, { userId, exceptId: session.id });
  });
  if (!ended) return;
  await tidyAfter(app, ended);
  await sendSecurityEmail(app, userId, { kind });
}
