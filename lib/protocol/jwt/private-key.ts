import { createPrivateKey, type JsonWebKey } from "node:crypto";
import type { JWK } from "jose";

/** Reads a JWK, or a PEM whose line breaks are real, escaped, CRLF, spaces or gone. */
export function parsePrivateKey(value: string | object): JWK | undefined {
  try {
    if (typeof value === "string" && !value.trim().startsWith("{")) {
      return createPrivateKey(rewrapPem(value)).export({ format: "jwk" });
    }
    const given: JsonWebKey & JWK = typeof value === "string" ? JSON.parse(value) : value;
    const material = createPrivateKey({ key: given, format: "jwk" }).export({ format: "jwk" });
    return { ...material, kid: given.kid, alg: given.alg };
  } catch {
    return undefined;
  }
}

function rewrapPem(pem: string): string {
  const [, label, body = ""] =
    /-----BEGIN ([A-Z ]*PRIVATE KEY)-----([^-]*)-----END/.exec(pem) ?? [];
  const lines = body.replace(/\\+[nr]|\s/g, "").replace(/.{1,64}/g, "$&\n");
  return `-----BEGIN ${label}-----\n${lines}-----END ${label}-----\n`;
}
