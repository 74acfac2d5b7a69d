import * as z from "zod";
import { findIdentity } from "../../accounts/identities";
import { ISSUERS } from "../../methods/method";
import { digestOf } from "../../protocol/digest";
import { AuthError, quote } from "../../protocol/errors";
import { at, parseJson } from "../../protocol/json";
import type { App } from "../../runtime/app";
import type { Proven } from "../../sign-in/identify";
import { findRow, insertIfNew } from "../../store/rows";
import { passkeyLabel } from "./records";

type Verified = Pick<Proven, "proof" | "alsoWrite">;

const MAX_PUBLIC_KEY_BYTES = 2048;
/** EdDSA, ES256 and RS256. Left to itself, the library accepts more than it asks for, even SHA-1. */
export const ALGORITHMS = [-8, -7, -257];

/** At most 1023 bytes, as the specification has it. */
const credentialId = z.base64url().min(1).max(1364);
const credential = z.object({
  id: credentialId,
  rawId: credentialId,
  type: z.literal("public-key"),
  clientExtensionResults: z.object({}).default({}),
});
const clientDataJSON = z.base64url().refine((data) => {
  const parsed = parseJson(Buffer.from(data, "base64url").toString());
  return !at(parsed, "crossOrigin") && !at(parsed, "topOrigin");
}, "was made in another site's frame");
const creation = credential.extend({
  response: z.object({ clientDataJSON, attestationObject: z.base64url() }),
});
const assertion = credential.extend({
  response: z.object({
    clientDataJSON,
    authenticatorData: z.base64url(),
    signature: z.base64url(),
    userHandle: z.base64url().nullish(),
  }),
});

export function rpIdOf({ settings }: App): string {
  return new URL(settings.origin).hostname;
}

const expectations = (app: App, expectedChallenge: string) => ({
  expectedChallenge,
  expectedOrigin: app.settings.origin,
  expectedRPID: rpIdOf(app),
  requireUserVerification: true,
});

/** A credential's id can be longer than a subject. */
export const subjectOf = (id: string): string => digestOf(id);

function refuse(cause: unknown): never {
  throw new AuthError("passkey_invalid", quote(cause instanceof Error ? cause.message : cause));
}

function read<T>(schema: z.ZodType<T>, answer: string): T {
  const { data, error } = schema.safeParse(parseJson(answer));
  return data ?? refuse(error?.issues.map(({ path, message }) => `${path.join(".")}: ${message}`));
}

export async function verifyNewPasskey(
  app: App,
  answer: string,
  challenge: string,
  name: string,
): Promise<Verified> {
  const response = read(creation, answer);
  const { verifyRegistrationResponse } = await import("@simplewebauthn/server");
  await refuseCertificates(response.response.attestationObject).catch(refuse);
  const { registrationInfo } = await verifyRegistrationResponse({
    response,
    supportedAlgorithmIDs: ALGORITHMS,
    ...expectations(app, challenge),
  }).catch(refuse);
  const { id, publicKey, counter } = registrationInfo?.credential ?? refuse("a bad attestation");
  if (id !== response.id) refuse("the credential has two ids");
  if (publicKey.length > MAX_PUBLIC_KEY_BYTES) refuse("the public key is too large");

  const key = { credential_id: id, public_key: Buffer.from(publicKey).toString("base64url") };
  const additionalClaims = { label: passkeyLabel(name) };
  return {
    proof: { issuer: ISSUERS.passkey, claims: { sub: subjectOf(id) }, additionalClaims },
    async alsoWrite(db, identity_id) {
      const isNew = await insertIfNew(db, "foyer_passkeys", { identity_id, ...key, counter });
      if (!isNew) refuse("the credential is registered already");
    },
  };
}

/** We ask for none. To check one, the library would fetch whichever revocation list it names. */
async function refuseCertificates(attestationObject: string): Promise<void> {
  const { decodeAttestationObject, isoBase64URL } = await import("@simplewebauthn/server/helpers");
  const attestation = decodeAttestationObject(isoBase64URL.toBuffer(attestationObject));
  const isPlain = ["none", "packed"].includes(attestation.get("fmt"));
  if (!isPlain || attestation.get("attStmt").get("x5c"))
    throw new Error("an attestation that was not asked for");
}

export async function verifyPasskey(
  app: App,
  answer: string,
  challenge: string,
  confirmUser?: string,
): Promise<Verified> {
  const { response, ...ids } = read(assertion, answer);
  const db = await app.store.open();
  const identity = await findIdentity(db, ISSUERS.passkey, subjectOf(ids.id));
  const stored = await findRow(db, "foyer_passkeys", { identity_id: identity?.id });
  if (!identity || !stored) throw new AuthError("passkey_unknown");
  // Only a user who was named beforehand may go unnamed by the authenticator.
  const { userHandle, ...signed } = response;
  const isOwn = Buffer.from(userHandle ?? "", "base64url").toString() === identity.userId;
  if (userHandle ? !isOwn : identity.userId !== confirmUser)
    refuse("the user handle is not its user's");

  const { verifyAuthenticationResponse } = await import("@simplewebauthn/server");
  const publicKey = new Uint8Array(Buffer.from(stored.public_key, "base64url"));
  const { verified, authenticationInfo } = await verifyAuthenticationResponse({
    response: { ...ids, response: signed },
    // The counter is checked below, under lock, which the repeat of a double click never reaches.
    credential: { id: stored.credential_id, publicKey, counter: 0 },
    ...expectations(app, challenge),
  }).catch(refuse);
  if (!verified) refuse("the signature is wrong");

  const { issuer, claims, additionalClaims } = identity;
  const counter = authenticationInfo.newCounter;
  return {
    proof: { issuer, claims, additionalClaims },
    async alsoWrite(locked, identityId) {
      // A synced passkey's counter stays at zero.
      const { numUpdatedRows } = await locked
        .updateTable("foyer_passkeys")
        .set({ counter })
        .where("identity_id", "=", identityId)
        .where("counter", counter === 0 ? "=" : "<", counter)
        .executeTakeFirstOrThrow();
      if (numUpdatedRows !== 1n) refuse("the counter has not gone up");
    },
  };
}
