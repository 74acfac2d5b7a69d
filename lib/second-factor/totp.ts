// RFC 6238 with the settings that every authenticator app knows: SHA-1, six digits, 30 seconds.
import { codeIn } from "../http/typed-codes";

const DIGITS = 6;
const STEP_MS = 30_000;

export async function newKey(): Promise<string> {
  const { Secret } = await import("otpauth");
  return new Secret({ size: 20 }).base32;
}

/** The time step whose code was typed, if that is now or one step away. */
export async function stepOf(
  base32: string,
  typed: string,
  now: number,
): Promise<number | undefined> {
  const token = codeIn(typed, DIGITS);
  if (!token) return undefined;
  const { TOTP } = await import("otpauth");
  const drift = new TOTP({ secret: base32 }).validate({ token, timestamp: now, window: 1 });
  return drift === null ? undefined : Math.floor(now / STEP_MS) + drift;
}

export interface KeyDisplay {
  /** In groups, for typing. */
  text: string;
  url: string;
  /** An SVG path on a square of `size` units, which has its margin. */
  qrCode: { path: string; size: number };
}

export async function displayOf(
  base32: string,
  appName: string,
  account: string,
): Promise<KeyDisplay> {
  const [{ TOTP }, { encode }] = await Promise.all([import("otpauth"), import("uqr")]);
  // Apps split the label at its first colon, and a long one makes a code too dense to scan.
  const [issuer, label] = [appName, account].map((name) =>
    [...name.replaceAll(":", " ")].slice(0, 64).join(""),
  );
  const url = new TOTP({ secret: base32, issuer, label }).toString();
  const { data, size } = encode(url, { border: 4 });
  const path = data
    .flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : "")))
    .join("");
  return { text: base32.replace(/.{4}(?!$)/g, "$& "), url, qrCode: { path, size } };
}
