// Signs with the key whose turn it is, and keeps that key at hand for a moment.
import { type CryptoKey, importJWK, type JWTPayload, SignJWT } from "jose";
import type { App } from "../../runtime/app";
import { ALGORITHM } from "./key-pairs";
import { loadKeys } from "./keys";
import { REREAD_MS } from "./limits";

/** That of an access token, so that no verifier which looks takes it for an ID token. */
const TYPE = "at+jwt";

interface Signer {
  kid: string;
  key: CryptoKey;
}

const kept = new WeakMap<App, { readAt: number; signer: Promise<Signer> }>();

async function readSigner(app: App): Promise<Signer> {
  const [current] = (await loadKeys(app)).usable;
  if (!current) throw new Error("The store has no key to sign a JWT with");
  return { kid: current.id, key: await importJWK(current.jwk, ALGORITHM) };
}

function currentSigner(app: App): Promise<Signer> {
  const [last, now] = [kept.get(app), app.now()];
  // A clock that is set back must not keep a replaced key in use.
  if (last && Math.abs(now - last.readAt) < REREAD_MS) return last.signer;
  const signer = readSigner(app);
  kept.set(app, { readAt: now, signer });
  signer.catch(() => kept.delete(app));
  return signer;
}

export async function sign(app: App, claims: JWTPayload): Promise<string> {
  const { kid, key } = await currentSigner(app);
  return new SignJWT(claims).setProtectedHeader({ alg: ALGORITHM, typ: TYPE, kid }).sign(key);
}
