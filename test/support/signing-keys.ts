import { newKeyPair } from "./key-pair";

const makers = {
  RSA: () => newKeyPair("rsa", { modulusLength: 2048 }),
  "P-256": () => newKeyPair("ec", { namedCurve: "P-256" }),
  "P-384": () => newKeyPair("ec", { namedCurve: "P-384" }),
  "P-521": () => newKeyPair("ec", { namedCurve: "P-521" }),
  Ed25519: () => newKeyPair("ed25519"),
  Ed448: () => newKeyPair("ed448"),
};
const pairs = {};

/** One key of each kind, in the forms that tests need. */
export function keyOf(kind: keyof typeof makers) {
  pairs[kind] ??= makers[kind]();
  const { privateKey, publicKey } = pairs[kind];
  return {
    privateKey,
    publicKey,
    pem: privateKey.export({ format: "pem", type: "pkcs8" }),
    privateJwk: { ...privateKey.export({ format: "jwk" }), kid: kind },
    jwk: { ...publicKey.export({ format: "jwk" }), kid: kind },
  };
}
