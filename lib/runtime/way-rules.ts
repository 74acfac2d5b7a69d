import { isAtDomain } from "../accounts/email-key";
import { type Identity, type Standing, verifiedEmailOf } from "../accounts/identities";
import { isAtAllowedDomain } from "../accounts/policy";
import type { ErrorCode } from "../protocol/error-codes";
import { AuthError } from "../protocol/errors";
import type { App } from "./app";
import { isWorking, type ListedProvider, type WorkingProvider, working } from "./providers";
import type { Way } from "./ways";

/** Undefined while it is off, even if a provider of the owner's has its id. */
export function findWay(app: App, way: Way): ListedProvider | undefined {
  const listed = app.providers.get(way);
  return listed?.way ? listed : undefined;
}

export function requireWay(app: App, way: Way): WorkingProvider {
  const listed = findWay(app, way);
  if (!listed) throw new AuthError("provider_unknown", `${way} sign-in is off`);
  return working(listed);
}

function providersListing(app: App, email: string): ListedProvider[] {
  return [...app.providers.values()].filter(({ domains }) => isAtDomain(email, domains));
}

/** The provider that lists this address's domain. A working one comes first. */
export function providerForAddress(app: App, email: string): ListedProvider | undefined {
  const listing = providersListing(app, email);
  return listing.find(isWorking) ?? listing[0];
}

/** Where a provider lists an address's domain, no other's word on it is enough to be given a role. */
export function speaksFor(app: App, providerId: string, email: string): boolean {
  const listing = providersListing(app, email);
  return listing.length === 0 || listing.some(({ id }) => id === providerId);
}

/** Why this user cannot use the identity with this subject, if it is an email address or a passkey. */
export function barrierTo(
  app: App,
  { way }: Pick<ListedProvider, "way">,
  subject: string,
  { identities, formerProviders }: Standing,
): ErrorCode | undefined {
  if (!way) return undefined;
  if (way === "email" && providerForAddress(app, subject)) return "email_has_provider";
  const used = [...identities.map(({ provider }) => provider), ...formerProviders];
  if (used.some((id) => app.providers.get(id)?.allows[way] === false)) return "way_not_allowed";

  const addresses =
    way === "email" ? [subject] : identities.map(({ claims }) => verifiedEmailOf(claims));
  const isAllowed = addresses.some((one) => isAtAllowedDomain(one, app.config.allowedEmailDomains));
  return isAllowed ? undefined : "email_domain_not_allowed";
}

/** The identities that the app's rules would let in, whether or not their provider works. */
export function allowedIdentities(app: App, standing: Standing): Identity[] {
  return standing.identities.filter(({ provider, subject, claims }) => {
    const listed = app.providers.get(provider);
    if (!listed?.way)
      return isAtAllowedDomain(verifiedEmailOf(claims), app.config.allowedEmailDomains);
    if (listed.way === "email" && !claims.email_verified) return false;
    return !barrierTo(app, listed, subject, standing);
  });
}

/** The identities that can sign this user in. One whose provider is not set up cannot. */
export function waysIn(app: App, standing: Standing): Identity[] {
  return allowedIdentities(app, standing).filter(({ provider }) =>
    isWorking(app.providers.get(provider)),
  );
}
