// What imports have brought. An entry outlives its record, so nothing that was deleted comes back.
import { createHash } from "node:crypto";

/** Hashed, so that a deleted user's address is not kept. */
function digest(...parts: string[]): string {
  return createHash("sha256").update(JSON.stringify(parts)).digest("base64url").slice(0, 22);
}

export const keyOf = {
  user: (id: string): string => digest("user", id),
  userWithoutId: (email: string): string => digest("address", email),
  identity: (userId: string, issuer: string, subject: string): string =>
    digest("identity", userId, issuer, subject),
  secondFactor: (userId: string): string => digest("second factor", userId),
  recoveryCodes: (userId: string): string => digest("recovery codes", userId),
  organization: (id: string): string => digest("organization", id),
  member: (organizationId: string, userId: string): string =>
    digest("member", organizationId, userId),
};

/** Two sources may both count their ids from 1, and one's user must get nothing of the other's. */
export function fingerprintOf(mark = ""): string {
  return digest("fingerprint", mark.trim().toLowerCase());
}

/** An id goes into URLs, and into a passkey, which has room for 64 bytes. */
export function idProblem(id: string): string | undefined {
  return /^\w[\w.:|=+~-]{0,63}$|^-[\w-]{1,63}$/.test(id)
    ? undefined
    : "Its id is not up to 64 letters, digits and the signs _ - . : | = + ~";
}
