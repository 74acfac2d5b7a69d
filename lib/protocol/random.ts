import { randomBytes, timingSafeEqual } from "node:crypto";

/** 160 bits as 40 hex digits, an alphabet and length that every provider accepts. */
export function randomToken(): string {
  return randomBytes(20).toString("hex");
}

/** Two empty values do not match: a state that was lost must not pass for one that was not sent. */
export function safeEqual(left: string, right: string): boolean {
  const [a, b] = [Buffer.from(left), Buffer.from(right)];
  return a.length > 0 && a.length === b.length && timingSafeEqual(a, b);
}
