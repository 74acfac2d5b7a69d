import { sign, verify } from "node:crypto";
import type { JWK } from "jose";
import type { JsonObject } from "../json";
import { builtInAlgorithms } from "./algorithms";

/** Signatures only. Choosing the key and checking the claims stay with the protocol code. */
export interface JwtAdapter {
  algorithms: readonly string[];
  /** Resolves to true only if `key` signed `token` with `alg`. */
  verify(token: string, key: JWK, alg: string): Promise<boolean>;
  sign(
    header: { alg: string; typ?: string; kid?: string; "x5t#S256"?: string },
    claims: JsonObject,
    key: JWK,
  ): Promise<string>;
}

/** jose, with node:crypto for Ed448, which jose does not have. */
export const joseAdapter: JwtAdapter = {
  algorithms: builtInAlgorithms,

  async verify(token, key, alg) {
    const { base64url, compactVerify } = await import("jose");
    try {
      if (key.crv === "Ed448") {
        const cut = token.lastIndexOf(".");
        const signature = base64url.decode(token.slice(cut + 1));
        return verify(
          null,
          Buffer.from(token.slice(0, cut)),
          { key: { ...key }, format: "jwk" },
          signature,
        );
      }
      await compactVerify(token, labelled(key, alg), { algorithms: [alg] });
      return true;
    } catch {
      return false;
    }
  },

  async sign(header, claims, key) {
    const { base64url, SignJWT } = await import("jose");
    if (key.crv !== "Ed448")
      return new SignJWT(claims).setProtectedHeader(header).sign(labelled(key, header.alg));
    const signed = [header, claims].map((part) => base64url.encode(JSON.stringify(part))).join(".");
    const signature = sign(null, Buffer.from(signed), { key: { ...key }, format: "jwk" });
    return `${signed}.${base64url.encode(signature)}`;
  },
};

/** For a key under EdDSA's other name. Any other stays the same object, whose import jose keeps. */
function labelled(key: JWK, alg: string): JWK {
  return !key.alg || key.alg === alg ? key : { ...key, alg };
}
