import { generateKeyPairSync } from "node:crypto";

const makers = {
  RSA: () => generateKeyPairSync("rsa", { modulusLength: 2048 }),
  "P-256": () => generateKeyPairSync("ec", { namedCurve: "P-256" }),
  "P-384": () => generateKeyPairSync("ec", { namedCurve: "P-384" }),
  "P-521": () => generateKeyPairSync("ec", { namedCurve: "P-521" }),
  Ed25519: () => generateKeyPairSync("ed25519"),
  Ed448: () => generateKeyPairSync("ed448"),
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
