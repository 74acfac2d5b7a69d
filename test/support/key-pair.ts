// biome-ignore lint/style/noRestrictedImports: No key object of its making leaves this file.
import { createPrivateKey, createPublicKey, generateKeyPairSync } from "node:crypto";

/**
 * The keys come by way of PEM. One straight from `generateKeyPairSync` shares a lock with the job
 * that made it, and Node 20 hangs for good if it collects that job during an export as JWK.
 */
export function newKeyPair(type: string, options = {}) {
  const { privateKey, publicKey } = generateKeyPairSync(type, {
    ...options,
    privateKeyEncoding: { type: "pkcs8", format: "pem" },
    publicKeyEncoding: { type: "spki", format: "pem" },
  });
  return { privateKey: createPrivateKey(privateKey), publicKey: createPublicKey(publicKey) };
}
