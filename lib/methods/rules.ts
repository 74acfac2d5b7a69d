// The rules that keep people at their provider, and at the allowed domains.
import { isAtDomain } from "../accounts/email-key";
import { type Standing, verifiedEmailOf } from "../accounts/identities";
import { isAtAllowedDomain } from "../accounts/policy";
import type { StandardClaims } from "../protocol/claims";
import type { ErrorCode } from "../protocol/error-codes";
import { type AccessRules, isWorking, type ProviderRules, type SignInMethod } from "./method";

function providersListing({ providers }: AccessRules, email: string): SignInMethod[] {
  return [...providers.values()].filter(({ domains }) => isAtDomain(email, domains));
}

/** The provider that lists this address's domain. A working one comes first. */
export function providerForAddress(rules: AccessRules, email: string): SignInMethod | undefined {
  const listing = providersListing(rules, email);
  return listing.find(isWorking) ?? listing[0];
}

/** A provider's ban binds everyone who has it linked, or ever had. */
export function bannedByProvider(
  { providers }: AccessRules,
  kind: keyof ProviderRules["allows"],
  { identities, formerProviders }: Standing,
): ErrorCode | undefined {
  const used = [...identities.map(({ provider }) => provider), ...formerProviders];
  return used.some((id) => providers.get(id)?.allows[kind] === false)
    ? "way_not_allowed"
    : undefined;
}

/** Undefined if one of these has a verified email address in `allowedEmailDomains`. */
export function outsideAllowedDomains(
  { config }: AccessRules,
  ...claims: StandardClaims[]
): ErrorCode | undefined {
  const isInside = claims.some((one) =>
    isAtAllowedDomain(verifiedEmailOf(one), config.allowedEmailDomains),
  );
  return isInside ? undefined : "email_domain_not_allowed";
}
