// A user's authenticator app and recovery codes, as they are stored.
import { createHash } from "node:crypto";
import * as z from "zod";
import type { Settings } from "../config/settings";
import { deletePassword } from "../features/passwords/records";
import { jwe } from "../sealing/jwe";
import { Sealer } from "../sealing/sealer";
import { BATCH_SIZE } from "../store/limits";
import { deleteRows, findRow, findRows, insertRow, updateRows } from "../store/rows";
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

/** What rested on it goes too: its recovery codes, and a password too short to stand alone. */
export async function deleteAuthenticator(db: Db, userId: string): Promise<boolean> {
  await deleteRows(db, "foyer_recovery_codes", { user_id: userId });
  await deletePassword(db, userId, { is_short: 1 });
  for (const foyer_second_factor of ["authenticator", "recovery_code"] as const) {
    const passed = { user_id: userId, foyer_second_factor };
    await updateRows(db, "sessions", passed, { foyer_second_factor: null });
  }
  return deleteRows(db, "foyer_authenticators", { user_id: userId });
}

/** A code has 120 random bits, so it needs neither a slow hash nor a key that could be rotated. */
function hashOf(userId: string, code: string): string {
  const plain = code
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^a-z\d]/g, "");
  return createHash("sha256").update(`${userId} ${plain}`).digest("base64url");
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
