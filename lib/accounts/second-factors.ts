// A user's authenticator app and recovery codes, as they are stored.

import * as z from "zod";
import type { Settings } from "../config/settings";
import { digestOf } from "../protocol/digest";
import { fold } from "../protocol/fold";
import { Guesses } from "../rate-limits/guesses";
import { Streak } from "../rate-limits/streak";
import { jwe } from "../sealing/jwe";
import { Sealer } from "../sealing/sealer";
import { BATCH_SIZE } from "../store/limits";
import { deleteRows, findRow, findRows, insertRow, updateRows, upsertRow } from "../store/rows";
import type { AuthenticatorRow, Db } from "../store/schema";

/** It names its user, so a sealed key that is copied to another row opens nothing. */
const authenticatorKey = z.object({
  userId: z.string(),
  base32: z.string(),
  /** Only while it is being set up. */
  expiresAt: z.number().optional(),
});

export type AuthenticatorKey = z.output<typeof authenticatorKey>;

export function authenticatorSealer(secrets: string[]): Sealer<AuthenticatorKey> {
  return new Sealer("authenticator", secrets, authenticatorKey, jwe);
}

export function isSecondFactorRequired(
  { twoFactorRequired: required }: Pick<Settings, "twoFactorRequired">,
  roles: string[],
): boolean {
  return typeof required === "boolean" ? required : required.some((role) => roles.includes(role));
}

export function findAuthenticator(db: Db, userId: string): Promise<AuthenticatorRow | undefined> {
  return findRow(db, "foyer_authenticators", { user_id: userId });
}

export async function hasAnyAuthenticator(db: Db): Promise<boolean> {
  return (
    (await db.selectFrom("foyer_authenticators").select("user_id").limit(1).execute()).length > 0
  );
}

export function saveAuthenticator(db: Db, row: AuthenticatorRow): Promise<void> {
  return upsertRow(db, "foyer_authenticators", "user_id", row);
}

/** False if this step or a later one has been used, or the app has been replaced. */
export async function spendStep(
  db: Db,
  { user_id, created_at }: AuthenticatorRow,
  step: number,
): Promise<boolean> {
  const { numUpdatedRows } = await db
    .updateTable("foyer_authenticators")
    .set({ last_step: step })
    .where((where) => where.and({ user_id, created_at }))
    .where("last_step", "<", step)
    .executeTakeFirstOrThrow();
  return numUpdatedRows === 1n;
}

/** With its recovery codes. */
export async function deleteAuthenticator(db: Db, userId: string): Promise<void> {
  await deleteRows(db, "foyer_recovery_codes", { user_id: userId });
  await deleteRows(db, "foyer_authenticators", { user_id: userId });
}

/** For the account and for both kinds of code, so that starting again gives no more. */
export function codeGuesses(userId: string): Guesses {
  return new Guesses(
    ["second factor", userId],
    [
      { limit: 10, seconds: 900 },
      { limit: 30, seconds: 86_400 },
    ],
  );
}

/** For the app's codes alone. Nobody can guess a recovery code, so those stay as the way back in. */
export function appCodeStreak(userId: string): Streak {
  return new Streak(["authenticator", userId]);
}

/** The emails about wrong codes. A right code forgets them, so that a slip hides no later guesser. */
export function codeWarnings(userId: string): Guesses {
  return new Guesses(["wrong code email", userId], [{ limit: 1, seconds: 86_400 }]);
}

/** A code has 120 random bits, so it needs neither a slow hash nor a key that could be rotated. */
function hashOf(userId: string, code: string): string {
  const plain = (fold(code, "NFKC") ?? "").toLowerCase().replace(/[^a-z\d]/g, "");
  return digestOf(`${userId} ${plain}`);
}

export async function replaceRecoveryCodes(db: Db, userId: string, codes: string[]): Promise<void> {
  await deleteRows(db, "foyer_recovery_codes", { user_id: userId });
  for (const hash of new Set(codes.map((code) => hashOf(userId, code))))
    await insertRow(db, "foyer_recovery_codes", { user_id: userId, hash });
}

export async function hasRecoveryCode(db: Db, userId: string, code: string): Promise<boolean> {
  const match = { user_id: userId, hash: hashOf(userId, code) };
  return (await findRow(db, "foyer_recovery_codes", match)) !== undefined;
}

/** False if it is not one of theirs, or has been used. */
export function spendRecoveryCode(db: Db, userId: string, code: string): Promise<boolean> {
  return deleteRows(db, "foyer_recovery_codes", { user_id: userId, hash: hashOf(userId, code) });
}

export async function countRecoveryCodes(db: Db, userId: string): Promise<number> {
  return (await findRows(db, "foyer_recovery_codes", { user_id: userId })).length;
}

/** Moves the keys to the newest secret, so that an old one can be dropped. */
export async function resealAuthenticators(
  db: Db,
  sealer: Sealer<AuthenticatorKey>,
): Promise<void> {
  for (let after: string | undefined = ""; after !== undefined; ) {
    const rows: Pick<AuthenticatorRow, "user_id" | "sealed">[] = await db
      .selectFrom("foyer_authenticators")
      .select(["user_id", "sealed"])
      .where("user_id", ">", after)
      .orderBy("user_id")
      .limit(BATCH_SIZE)
      .execute();
    for (const row of rows) {
      const sealed = await sealer.reseal(row.sealed);
      if (sealed) await updateRows(db, "foyer_authenticators", row, { sealed });
    }
    after = rows.at(-1)?.user_id;
  }
}
