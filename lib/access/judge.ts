// The one judge of access. Every request, every list and every change asks it, so none can disagree.

import { isConnectionId } from "../accounts/connections";
import { type Identity, isAtProvider, type Links } from "../accounts/identities";
import { isSecondFactorRequired } from "../accounts/second-factors";
import type { Settings } from "../config/settings";
import { isPasskey, isReleasedMailbox } from "../methods/method";
import type { Methods } from "../methods/methods";
import { outsideAllowedDomains } from "../methods/rules";
import type { AuthConfig } from "../runtime/auth-config";
import type { Feature } from "../runtime/feature";
import type { SecondFactor } from "../store/schema";
import { vouchedSince } from "./backing";

/**
 * What a sign-in has left behind: a session, one that waits for its second factor, an API token or
 * an OAuth grant, which is judged as a token, or an admin's view of the app as a user.
 */
export interface Grant {
  kind: "session" | "pending" | "token" | "impersonation";
  id: string;
  /** Null for a session that has itself unlinked its identity, and for a sign-in that will link one. */
  identityId: string | null;
  provider: string;
  secondFactor: SecondFactor | null;
  /** The passkey that was its second factor, where that is known. */
  factorIdentityId: string | null;
  createdAt: number;
  expiresAt: number | null;
  /** When its provider last refused a recheck. */
  refusedAt?: number | null;
  /** Those of the organization that it is for. */
  requirements?: Requirements;
  /** For an impersonation: the verdict on the admin's own session, if that is still there. */
  adminVerdict?: Verdict;
}

export type HeldIdentity = Pick<
  Identity,
  "id" | "issuer" | "provider" | "claims" | "roles" | "lastUsedAt"
> & {
  /** Set during the change in which its provider has refused a recheck. */
  refusedAt?: number;
};

/** The account behind a grant, as it is now. */
export interface Holder extends Links<HeldIdentity> {
  isDisabled: boolean;
  grantedRoles: string[];
  /** When its authenticator app was set up. */
  enrolledAt?: number;
}

export interface Rules extends Methods {
  settings: Settings;
  config: AuthConfig;
  features: Feature[];
}

/** What an organization asks of a sign-in. */
export interface Requirements {
  provider?: string;
  secondFactor: boolean;
}

/** What a grant still proves. */
export interface Proof {
  /** Absent once that provider has been unlinked. */
  provider?: string;
  secondFactor?: SecondFactor;
}

/**
 * How long each refusal lasts. A "final" one is for good. A "suspension" stops a token until its
 * cause is gone, and ends a session, whose user takes it for a sign-out. A "step" is one that the
 * user of a session can take in their browser.
 */
const REFUSALS = {
  unbacked: "final",
  expired: "final",
  second_factor_skipped: "final",
  account_disabled: "suspension",
  provider_refused: "suspension",
  forbidden: "suspension",
  feature_off: "suspension",
  second_factor_required: "step",
  organization_provider: "step",
  organization_second_factor: "step",
} as const;

export type Refusal = keyof typeof REFUSALS;

export interface Verdict {
  proof: Proof;
  /** Those that an admin has granted, and those of the grant's own identity. */
  roles: string[];
  refusal?: Refusal;
  /** It must never work again, and so is to be deleted. */
  isOver: boolean;
}

export function judge(rules: Rules, grant: Grant, holder: Holder, now: number): Verdict {
  if (grant.kind === "impersonation") return judgeImpersonation(rules, grant, holder, now);
  const identity = identityBehind(grant, holder);
  const own = identity?.id === grant.identityId ? identity.roles : [];
  const roles = [...new Set([...own, ...holder.grantedRoles])];
  const proof = {
    provider: linkedProvider(grant.provider, holder.identities),
    secondFactor: secondFactorOf(grant, holder),
  };
  const refusal =
    endOf(rules, grant, holder, proof, now) ??
    refusalByConnection(rules, grant, holder, identity) ??
    suspensionOf(rules, grant, holder, identity) ??
    stepFor(rules, grant, proof, roles);
  const lasts = refusal && REFUSALS[refusal];
  const isOver = lasts === "final" || (lasts === "suspension" && grant.kind !== "token");
  return { proof, roles, refusal, isOver };
}

/** It has the roles of the user's last sign-in, and proves only what the admin's own has. */
function judgeImpersonation(rules: Rules, grant: Grant, holder: Holder, now: number): Verdict {
  const [last] = holder.identities.toSorted((a, b) => b.lastUsedAt - a.lastUsedAt);
  const roles = [...new Set([...(last?.roles ?? []), ...holder.grantedRoles])];
  const proof = { secondFactor: grant.adminVerdict?.proof.secondFactor };
  const isWarranted =
    rules.settings.impersonation && mayImpersonate(grant.adminVerdict) && !isAdmin(holder);
  const refusal = isWarranted
    ? (endOf(rules, grant, holder, proof, now) ??
      suspensionOf(rules, grant, holder) ??
      stepFor(rules, grant, proof, roles))
    : "unbacked";
  // No step can be taken in another's name.
  return { proof, roles, refusal, isOver: refusal !== undefined };
}

export function mayImpersonate(own?: Verdict): boolean {
  return own !== undefined && !own.refusal && own.roles.includes("admin");
}

/** By any of their sign-in methods. */
export function isAdmin({ grantedRoles, identities }: Holder): boolean {
  return [grantedRoles, ...identities.map(({ roles }) => roles)].flat().includes("admin");
}

/** A session that has outlived its identity counts as that provider's again once it is linked again. */
export function identityBehind<One extends Pick<Identity, "id" | "issuer" | "provider">>(
  { kind, identityId, provider }: Grant,
  { identities }: { identities: One[] },
): One | undefined {
  if (identityId !== null) return identities.find(({ id }) => id === identityId);
  return kind === "session"
    ? identities.find((one) => one.provider === provider && isAtProvider(one))
    : undefined;
}

export function linkedProvider(id: string, identities: { provider: string }[]): string | undefined {
  return identities.some(({ provider }) => provider === id) ? id : undefined;
}

export function unmetRequirement(required: Requirements, proof: Proof): Refusal | undefined {
  if (required.provider !== undefined && proof.provider !== required.provider)
    return "organization_provider";
  return required.secondFactor && !proof.secondFactor ? "organization_second_factor" : undefined;
}

/** Or someone could set a second factor up, get what it opens, and remove it again. */
function secondFactorOf({ secondFactor }: Grant, holder: Holder): SecondFactor | undefined {
  if (secondFactor === null) return undefined;
  const counts =
    secondFactor === "provider" ||
    holder.enrolledAt !== undefined ||
    (secondFactor === "passkey" && holder.identities.some(isPasskey));
  return counts ? secondFactor : undefined;
}

function endOf(
  { settings }: Rules,
  grant: Grant,
  { identities, enrolledAt }: Holder,
  proof: Proof,
  now: number,
): Refusal | undefined {
  const isBacked = (id: string | null): boolean =>
    id === null || identities.some((one) => one.id === id && !isReleasedMailbox(one));
  if (!isBacked(grant.identityId) || !isBacked(grant.factorIdentityId)) return "unbacked";
  if (now >= (grant.expiresAt ?? Infinity)) return "expired";
  if (!settings.twoFactor || enrolledAt === undefined || proof.secondFactor) return undefined;
  // It was made while the feature was off. Setting an app up signs devices out, and leaves tokens be.
  const hasSkipped =
    grant.kind === "token" ? grant.createdAt > enrolledAt : grant.kind === "session";
  return hasSkipped ? "second_factor_skipped" : undefined;
}

/** It goes by times, so that nothing returns with a domain that is proven anew or a connection that is turned on again. */
function refusalByConnection(
  rules: Rules,
  { kind, createdAt }: Grant,
  { backings }: Holder,
  identity?: HeldIdentity,
): Refusal | undefined {
  if (!identity || !isConnectionId(identity.provider)) return undefined;
  if (!rules.connections) return "forbidden";
  const backing = backings?.[identity.provider];
  if (!backing || createdAt < (vouchedSince(backing, identity) ?? Infinity)) return "unbacked";
  if (backing.since === undefined || (kind !== "token" && createdAt < backing.since))
    return "forbidden";
  return outsideAllowedDomains(rules, identity.claims) && "forbidden";
}

function suspensionOf(
  rules: Rules,
  grant: Grant,
  holder: Holder,
  identity?: HeldIdentity,
): Refusal | undefined {
  if (holder.isDisabled) return "account_disabled";
  if (identity) {
    const refusedAt = identity.refusedAt ?? grant.refusedAt ?? -Infinity;
    // A sign-in since then is the provider's newer word, also one that is still waiting.
    const signedInAt = grant.kind === "pending" ? grant.createdAt : 0;
    if (refusedAt >= Math.max(identity.lastUsedAt, signedInAt)) return "provider_refused";
    const method =
      rules.features.find(({ methodRules }) => methodRules?.issuer === identity.issuer)
        ?.methodRules ?? rules.providers.get(identity.provider);
    if (method?.restriction(rules, identity.claims, holder)) return "forbidden";
  }
  for (const feature of rules.features) {
    const refusal = feature.refuseGrant?.(rules, grant, holder);
    if (refusal) return refusal;
  }
  return undefined;
}

function stepFor(rules: Rules, grant: Grant, proof: Proof, roles: string[]): Refusal | undefined {
  if (grant.kind === "pending") return undefined;
  if (!proof.secondFactor && isSecondFactorRequired(rules.settings, roles))
    return "second_factor_required";
  return grant.requirements && unmetRequirement(grant.requirements, proof);
}
