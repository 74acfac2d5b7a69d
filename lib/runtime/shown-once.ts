// A secret that is shown once, and stored only as a hash. A double click sends its form twice, and
// the browser keeps only the second answer, so both requests have to arrive at the same secret.

import { hkdfSync } from "node:crypto";
import type { SignedInActor } from "../changes/actor";
import { digestOf } from "../protocol/digest";
import { AuthError } from "../protocol/errors";
import { randomToken } from "../protocol/random";
import { deriveKey } from "../sealing/sealer";
import type { Db } from "../store/schema";
import { findUse, spendOnce } from "../store/spent-values";

const REPEAT_MS = 30_000;
const SECRET_BYTES = 256;

export interface ShownOnce {
  /** They follow from AUTH_SECRET and the form's nonce, and neither of those is in the database. */
  bytes: Buffer;
  /** Call it in the transaction that saves the secret. False for a prompt repeat, which saves nothing. */
  isFirst(db: Db): Promise<boolean>;
}

/** `nonce` is a random value that the page has put in its form. */
export async function shownOnce(
  { app, session }: SignedInActor,
  purpose: string,
  nonce: string,
): Promise<ShownOnce> {
  // Not by the session's id, which the form itself may renew.
  const form = JSON.stringify([
    purpose,
    session.user.id,
    session.signedInAt,
    nonce || randomToken(),
  ]);
  const [secret = ""] = app.settings.secrets;
  const bytes = Buffer.from(
    hkdfSync("sha256", await deriveKey(secret, "shown-once"), form, "", SECRET_BYTES),
  );
  const key = digestOf(form);
  return {
    bytes,
    async isFirst(db) {
      // For as long as the session can last, so that an old form cannot bring a revoked secret back.
      const keepUntil = session.signedInAt + app.settings.sessionMs;
      if (await spendOnce(db, key, keepUntil, String(app.now()))) return true;
      const usedAt = Number(await findUse(db, key));
      if (app.now() < usedAt + REPEAT_MS) return false;
      throw new AuthError("already_shown");
    },
  };
}
