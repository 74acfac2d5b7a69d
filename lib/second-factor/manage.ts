// What a user can do with their own authenticator app and recovery codes.

import { recordActivity } from "../accounts/activity";
import { listIdentities } from "../accounts/identities";
import {
  type AuthenticatorKey,
  countRecoveryCodes,
  deleteAuthenticator,
  findAuthenticator,
  isSecondFactorRequired,
  replaceRecoveryCodes,
} from "../accounts/second-factors";
import type { User } from "../accounts/users";
import { findPassword } from "../features/passwords/records";
import { sendSecurityEmail } from "../notices/security";
import { AuthError } from "../protocol/errors";
import type { App } from "../runtime/app";
import { type Actor, changeAs } from "../runtime/authority";
import { isRecent, requireRecent, type Session } from "../runtime/current-session";
import { tidyAfter } from "../runtime/end-sessions";
import { shownOnce } from "../runtime/shown-once";
import { deleteSessions } from "../session/records";
import { findRow, updateRows, upsertRow } from "../store/rows";
import type { Db } from "../store/schema";
import { codeGuesses } from "./challenge";
import { newKey, stepOf } from "./totp";

/** From when a key is first shown. It leaves time to install an app. */
const ENROLMENT_MS = 30 * 60_000;
const RECOVERY_CODES = 10;
const CODE_LENGTH = 24;
/** 32 characters, none of which looks like another. */
const ALPHABET = "23456789abcdefghijkmnpqrstuvwxyz";

export interface SecondFactorStatus {
  /** Absent if the user has no authenticator app. */
  enrolledAt?: number;
  recoveryCodesLeft: number;
  isRequired: boolean;
}

/** Undefined while the feature is off. */
export async function secondFactorStatus(
  app: App,
  { id, roles }: Pick<User, "id" | "roles">,
): Promise<SecondFactorStatus | undefined> {
  if (!app.settings.twoFactor) return undefined;
  const db = await app.store.open();
  // With the roles that their other sign-in methods bring.
  const held = [...roles, ...(await listIdentities(db, id)).flatMap((identity) => identity.roles)];
  return {
    enrolledAt: (await findAuthenticator(db, id))?.created_at,
    recoveryCodesLeft: await countRecoveryCodes(db, id),
    isRequired: isSecondFactorRequired(app.settings, held),
  };
}

/** The key that this session is setting up, which survives a reload. Only a recent sign-in gets a new one. */
export async function keyToEnrol(app: App, session: Session): Promise<string | undefined> {
  const db = await app.store.open();
  const { sealed, key } = await enrolmentOf(app, db, session);
  if (key || !isRecent(app, session)) return key?.base32;

  const fresh = {
    userId: session.user.id,
    base32: await newKey(),
    expiresAt: app.now() + ENROLMENT_MS,
  };
  // Of two tabs that load at once, both must show the key that is kept.
  await db
    .updateTable("sessions")
    .set({ foyer_enrolment: await app.authenticatorKeys.seal(fresh) })
    .where((where) => where.and({ id: session.id, foyer_enrolment: sealed }))
    .execute();
  return (await enrolmentOf(app, db, session)).key?.base32;
}

async function enrolmentOf(
  app: App,
  db: Db,
  { id }: Session,
): Promise<{ sealed: string | null; key?: AuthenticatorKey }> {
  const sealed = (await findRow(db, "sessions", { id }))?.foyer_enrolment ?? null;
  const key = sealed ? await app.authenticatorKeys.open(sealed) : undefined;
  return { sealed, key: app.now() < (key?.expiresAt ?? 0) ? key : undefined };
}

/** Turns the key on, in place of any earlier one, and resolves to new recovery codes. */
export async function confirmEnrolment(
  actor: Actor,
  typed: string,
  nonce: string,
): Promise<string[]> {
  const { app, session } = actor;
  const userId = session.user.id;
  const { key } = await enrolmentOf(app, await app.store.open(), session);
  const step = key && (await stepOf(key.base32, typed, app.now()));
  const sealed = key && (await app.authenticatorKeys.seal({ userId, base32: key.base32 }));

  const { codes, result: ended = [] } = await issueCodes(
    actor,
    nonce,
    "authenticator_added",
    async (db) => {
      if (!sealed) throw new AuthError("enrolment_expired");
      if (step === undefined) throw new AuthError("second_factor_wrong");
      const row = { user_id: userId, sealed, last_step: step, created_at: app.now() };
      await upsertRow(db, "foyer_authenticators", "user_id", row);
      const passed = { foyer_second_factor: "authenticator", foyer_enrolment: null } as const;
      await updateRows(db, "sessions", { id: session.id }, passed);
      await codeGuesses(userId).forget(db);
      return deleteSessions(db, { userId, exceptId: session.id });
    },
  );
  await tidyAfter(app, ended);
  return codes;
}

export async function renewRecoveryCodes(actor: Actor, nonce: string): Promise<string[]> {
  requireRecent(actor.app, actor.session);
  const { codes } = await issueCodes(actor, nonce, "recovery_codes_replaced", async (db) => {
    if (!(await findAuthenticator(db, actor.session.user.id)))
      throw new AuthError("nothing_pending");
  });
  return codes;
}

/** Makes the change and replaces the recovery codes together. A double click gets the same codes. */
async function issueCodes<T>(
  actor: Actor,
  nonce: string,
  kind: "authenticator_added" | "recovery_codes_replaced",
  change: (db: Db) => Promise<T>,
): Promise<{ codes: string[]; result?: T }> {
  const { app, session, userAgent } = actor;
  const userId = session.user.id;
  const { bytes, isFirst } = await shownOnce(actor, kind, nonce);
  const letters = [...bytes].map((byte) => ALPHABET[byte % ALPHABET.length]).join("");
  const codes = Array.from({ length: RECOVERY_CODES }, (_, index) =>
    letters.slice(index * CODE_LENGTH, (index + 1) * CODE_LENGTH).replace(/.{6}(?!$)/g, "$&-"),
  );

  const done = await changeAs(app, { session, mayBeEnrolling: true }, [], async (db) => {
    if (!(await isFirst(db))) return undefined;
    const result = await change(db);
    await replaceRecoveryCodes(db, userId, codes);
    await recordActivity(db, { userId, kind, userAgent, at: app.now() });
    return { result };
  });
  if (done) await sendSecurityEmail(app, userId, { kind });
  return { codes, ...done };
}

export async function removeAuthenticator({ app, session, userAgent }: Actor): Promise<void> {
  const userId = session.user.id;
  const status = await secondFactorStatus(app, session.user);
  if (!status) throw new AuthError("feature_off", "AUTH_TWO_FACTOR is off");
  requireRecent(app, session);
  if (status.isRequired) throw new AuthError("second_factor_required");
  const changes = await changeAs(app, { session }, [], async (db) => {
    const password = await findPassword(db, userId);
    if (!(await deleteAuthenticator(db, userId))) return [];
    const kinds = [
      "authenticator_removed" as const,
      ...(password?.is_short ? ["password_removed" as const] : []),
    ];
    for (const kind of kinds) await recordActivity(db, { userId, kind, userAgent, at: app.now() });
    return kinds;
  });
  for (const kind of changes) await sendSecurityEmail(app, userId, { kind });
}
