import { createHmac, sign } from "node:crypto";
import type { JWK } from "jose";

export type SignatureMethod = "HMAC-SHA1" | "RSA-SHA1" | "PLAINTEXT";

export interface SigningKeys {
  clientSecret?: string;
  tokenSecret?: string;
  privateKey?: JWK;
}

export interface UnsignedRequest {
  method: string;
  url: string;
  /** The form-encoded body, if there is one. */
  form?: URLSearchParams;
  oauth: Record<string, string> & { oauth_signature_method: SignatureMethod };
}

/** RFC 5849 section 3.6. */
export function percentEncode(value: string): string {
  return encodeURIComponent(value.toWellFormed()).replace(
    /[!'()*]/g,
    (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

/** Section 3.4.1. */
export function baseString({ method, url, form, oauth }: UnsignedRequest): string {
  const { origin, pathname, searchParams } = new URL(url);
  // Sorted by name, then value: a space sorts before all that encoding leaves, and "=" does not.
  const pairs = [...searchParams, ...(form ?? []), ...Object.entries(oauth)]
    .map((pair) => pair.map(percentEncode).join(" "))
    .sort();
  const normalized = pairs.join("&").replaceAll(" ", "=");
  return [method.toUpperCase(), origin + pathname, normalized].map(percentEncode).join("&");
}

/** Sections 3.4.2 to 3.4.4. */
export function signature(request: UnsignedRequest, keys: SigningKeys): string {
  const secrets = [keys.clientSecret ?? "", keys.tokenSecret ?? ""].map(percentEncode).join("&");
  switch (request.oauth.oauth_signature_method) {
    case "PLAINTEXT":
      return secrets;
    case "HMAC-SHA1":
      return createHmac("sha1", secrets).update(baseString(request)).digest("base64");
    case "RSA-SHA1":
      return sign("sha1", Buffer.from(baseString(request)), {
        key: { ...keys.privateKey },
        format: "jwk",
      }).toString("base64");
  }
}

/** Section 3.5.1. */
export function authorizationHeader(request: UnsignedRequest, keys: SigningKeys): string {
  const fields = Object.entries({ ...request.oauth, oauth_signature: signature(request, keys) });
  return `OAuth ${fields.map(([name, value]) => `${percentEncode(name)}="${percentEncode(value)}"`).join(", ")}`;
}
