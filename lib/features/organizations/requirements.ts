import type { Session } from "../../runtime/current-session";
import type { OrganizationRow } from "../../store/schema";

export type Requirements = Pick<
  OrganizationRow,
  "provider" | "requires_provider" | "requires_second_factor"
>;

/** How a session, or the session that made a token, was proven. */
export interface Proof {
  /** Absent once that provider has been unlinked. */
  provider?: string;
  hasSecondFactor: boolean;
}

export function proofOf({ provider, identities, secondFactor }: Session): Proof {
  const isLinked = identities.some((identity) => identity.provider === provider);
  return { provider: isLinked ? provider : undefined, hasSecondFactor: secondFactor !== undefined };
}

export function unmetRequirement(
  { provider, requires_provider, requires_second_factor }: Requirements,
  proof: Proof,
): "provider" | "second_factor" | undefined {
  if (requires_provider && proof.provider !== provider) return "provider";
  return requires_second_factor && !proof.hasSecondFactor ? "second_factor" : undefined;
}
