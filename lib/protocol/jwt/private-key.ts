import { createPrivateKey, type JsonWebKey, X509Certificate } from "node:crypto";
import type { JWK } from "jose";
import { digestOf } from "../digest";

const PRIVATE_KEY = /-----BEGIN ([A-Z ]*PRIVATE KEY)-----([^-]*)-----END/;
const CERTIFICATE = /-----BEGIN (CERTIFICATE)-----([^-]*)-----END/;

/** Reads a JWK, or a PEM whose line breaks are real, escaped, CRLF, spaces or gone. */
export function parsePrivateKey(value: string | object): JWK | undefined {
  try {
    if (typeof value === "string" && !value.trim().startsWith("{")) {
      return createPrivateKey(rewrapPem(value, PRIVATE_KEY)).export({ format: "jwk" });
    }
    const given: JsonWebKey & JWK = typeof value === "string" ? JSON.parse(value) : value;
    const material = createPrivateKey({ key: given, format: "jwk" }).export({ format: "jwk" });
    return { ...material, kid: given.kid, alg: given.alg };
  } catch {
    return undefined;
  }
}

/** A certificate's `x5t#S256` (RFC 7515). */
export function thumbprintOf(pem: string): string | undefined {
  try {
    const { raw } = new X509Certificate(rewrapPem(pem, CERTIFICATE));
    return digestOf(raw);
  } catch {
    return undefined;
  }
}

function rewrapPem(pem: string, block: RegExp): string {
  const [, label, body = ""] = block.exec(pem) ?? [];
  const lines = body.replace(/\\+[nr]|\s/g, "").replace(/.{1,64}/g, "$&\n");
  return `-----BEGIN ${label}-----\n${lines}-----END ${label}-----\n`;
}
