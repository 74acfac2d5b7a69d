// Makes a signing key, and opens a stored one.
import { calculateJwkThumbprint, exportJWK, generateKeyPair } from "jose";
import { z } from "zod";
import type { App } from "../../runtime/app";
import { jwe } from "../../sealing/jwe";
import { Sealer } from "../../sealing/sealer";
import type { SigningKeyRow } from "../../store/schema";

/** Nearly every library has it, and it signs many times faster than RSA. */
export const ALGORITHM = "ES256";

const privateJwk = z.object({
  kty: z.literal("EC"),
  crv: z.string(),
  x: z.string(),
  y: z.string(),
  d: z.string(),
});
export type PrivateJwk = z.infer<typeof privateJwk>;

/** Kept, since deriving its keys costs more than opening one. */
const sealers = new WeakMap<App, Sealer<PrivateJwk>>();

export function keySealer(app: App): Sealer<PrivateJwk> {
  const sealer =
    sealers.get(app) ?? new Sealer("signing-key", app.settings.secrets, privateJwk, jwe);
  sealers.set(app, sealer);
  return sealer;
}

export async function newKey(app: App, signsUntil: number): Promise<SigningKeyRow> {
  const { privateKey } = await generateKeyPair(ALGORITHM, { extractable: true });
  const whole = privateJwk.parse(await exportJWK(privateKey));
  const { kty, crv, x, y } = whole;
  const kid = await calculateJwkThumbprint({ kty, crv, x, y });
  return {
    id: kid,
    public_key: JSON.stringify({ kty, crv, x, y, kid, alg: ALGORITHM, use: "sig" }),
    sealed_key: await keySealer(app).seal(whole),
    signs_until: signsUntil,
  };
}
