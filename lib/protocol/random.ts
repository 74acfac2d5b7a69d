import { randomBytes, timingSafeEqual } from "node:crypto";

/** 160 bits as 40 hex digits, an alphabet and length that every provider accepts. */
export function randomToken(): string {
  return randomBytes(20).toString("hex");
}

export function safeEqual(left: string, right: string): boolean {
  const [a, b] = [Buffer.from(left), Buffer.from(right)];
  return a.length === b.length && timingSafeEqual(a, b);
}
