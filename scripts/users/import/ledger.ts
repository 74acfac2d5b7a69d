// What imports have brought. An entry outlives its record, so nothing that was deleted comes back.
import { createHash } from "node:crypto";

/** Hashed, so that a deleted user's address is not kept. */
function digest(...parts: string[]): string {
  return createHash("sha256").update(JSON.stringify(parts)).digest("base64url").slice(0, 22);
}

/** All keys of one user start alike, so they are written to the same page of the index. */
function ofUser(userId: string, ...parts: string[]): string {
  return digest(userId).slice(0, 5) + digest(userId, ...parts);
}

export const keyOf = {
  user: (id: string): string => ofUser(id, "user"),
  userWithoutId: (email: string): string => digest("address", email),
  identity: (userId: string, issuer: string, subject: string): string =>
    ofUser(userId, "identity", issuer, subject),
  secondFactor: (userId: string): string => ofUser(userId, "second factor"),
  recoveryCodes: (userId: string): string => ofUser(userId, "recovery codes"),
  organization: (id: string): string => digest("organization", id),
  member: (organizationId: string, userId: string): string =>
    ofUser(userId, "member", organizationId),
};

/** A UUID that starts with the time, as version 7 does. Those made together lie together in an index. */
export function newId(): string {
  const time = Date.now().toString(16).padStart(12, "0");
  return `${time.slice(0, 8)}-${time.slice(8)}-7${crypto.randomUUID().slice(15)}`;
}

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
