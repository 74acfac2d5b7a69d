import type { JWK } from "jose";

/** The key that each built-in algorithm takes: its type, and the curves that fit. */
const KEYS: Record<string, [type: string, ...curves: string[]]> = {
  RS256: ["RSA"],
  RS384: ["RSA"],
  RS512: ["RSA"],
  PS256: ["RSA"],
  PS384: ["RSA"],
  PS512: ["RSA"],
  ES256: ["EC", "P-256"],
  ES384: ["EC", "P-384"],
  ES512: ["EC", "P-521"],
  EdDSA: ["OKP", "Ed25519", "Ed448"],
  Ed25519: ["OKP", "Ed25519"],
  Ed448: ["OKP", "Ed448"],
  HS256: ["oct"],
  HS384: ["oct"],
  HS512: ["oct"],
};

export const builtInAlgorithms: readonly string[] = Object.keys(KEYS);

export function isSymmetric(alg: string): boolean {
  return KEYS[alg]?.[0] === "oct";
}

export function keyFits(key: JWK, alg: string): boolean {
  // EdDSA is the older name for both curves, and keys and tokens mix old and new.
  const isAlias = key.kty === "OKP" && (key.alg === "EdDSA" || alg === "EdDSA");
  if (key.alg && key.alg !== alg && !isAlias) return false;
  const [type, ...curves] = KEYS[alg] ?? [];
  // Only a developer's adapter knows which keys its further algorithms take.
  if (!type) return true;
  return key.kty === type && (curves.length === 0 || curves.includes(key.crv ?? ""));
}

export function algorithmFor(key: JWK): string | undefined {
  return key.alg ?? builtInAlgorithms.find((alg) => keyFits(key, alg));
}

export function secretAsKey(secret: string): JWK {
  return { kty: "oct", k: Buffer.from(secret).toString("base64url") };
}
