import { createHash } from "node:crypto";

/** SHA-256, in base64url. Stored hashes and PKCE both depend on exactly this. */
export function digestOf(data: string | Uint8Array): string {
  return createHash("sha256").update(data).digest("base64url");
}
