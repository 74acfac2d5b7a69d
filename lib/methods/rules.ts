// The rules that keep people at their provider, and at the allowed domains.

import { verifiedEmailOf } from "../accounts/identities";
import { isAtAllowedDomain } from "../accounts/policy";
import { isAtDomain } from "../mail/email-key";
import type { StandardClaims } from "../protocol/claims";
import type { ErrorCode } from "../protocol/error-codes";
import {
  type AccessRules,
  isWorking,
  type ProviderRules,
  type RuledLinks,
  type SignInMethod,
} from "./method";

/** The provider that lists this address's domain. A working one comes first. */
export function providerForAddress(
  { providers }: AccessRules,
  email: string,
): SignInMethod | undefined {
  const listing = [...providers.values()].filter(
    ({ domains }) => domains.length > 0 && isAtDomain(email, domains),
  );
  return listing.find(isWorking) ?? listing[0];
}

/** A provider's ban binds everyone who has it linked, or ever had. */
export function bannedByProvider(
  { providers }: AccessRules,
  kind: keyof ProviderRules["allows"],
  { identities, formerProviders }: RuledLinks,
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
  if (!config.allowedEmailDomains?.length) return undefined;
  const isInside = claims.some((one) =>
    isAtAllowedDomain(verifiedEmailOf(one), config.allowedEmailDomains),
  );
  return isInside ? undefined : "email_domain_not_allowed";
}
