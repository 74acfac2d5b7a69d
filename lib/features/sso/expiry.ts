import type { IdentityProvider } from "../../protocol/saml";

export const DAY_MS = 86_400_000;
/** A warning goes out when so many days are left. */
const STAGES = [0, 7, 30];

export interface Expiry {
  at: number;
  stage: number;
}

/** Undefined while some certificate has over 30 days left, as when its successor is listed already. */
export function comingExpiry({ certificates }: IdentityProvider, now: number): Expiry | undefined {
  const at = Math.max(...certificates.map(({ expiresAt }) => expiresAt));
  const stage = STAGES.find((days) => at <= now + days * DAY_MS);
  return stage === undefined ? undefined : { at, stage };
}
