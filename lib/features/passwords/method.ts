import { disabledBy, ISSUERS, type SignInMethod } from "../../methods/method";
import { bannedByProvider, outsideAllowedDomains, providerForAddress } from "../../methods/rules";
import type { ProviderWatch } from "../../protocol/watch/provider-watch";

/**
 * A password signs in as its user's email identity, so that every
 * rule for a code holds for it too. Only an imported user whose address was never verified has an
 * identity of this method's own.
 */
export function passwordMethod(hasEmail: boolean, watch: ProviderWatch): SignInMethod {
  const method: SignInMethod = {
    kind: "password",
    id: "password",
    name: "Password",
    mark: {
      path: "M12 2a5 5 0 0 0-5 5v3H4v12h16V10h-3V7a5 5 0 0 0-5-5zm0 2a3 3 0 0 1 3 3v3H9V7a3 3 0 0 1 3-3zm-6 8h12v8H6zm5 2v4h2v-4z",
    },
    protocol: "Password",
    proves: "credential",
    canRegister: false,
    trustEmail: false,
    isMultiFactor: false,
    watch,
    // It depends on no other server.
    state: () => "operational",
    restriction: passwordRestriction,
  };
  if (hasEmail) return method;
  return {
    ...method,
    ...disabledBy([
      "AUTH_PASSWORDS needs email, since a code is how a password is set and reset. Set AUTH_EMAIL_SERVER",
    ]),
  };
}

export const passwordRestriction: SignInMethod["restriction"] = (rules, claims, links) => {
  if (providerForAddress(rules, claims.sub)) return "email_has_provider";
  return bannedByProvider(rules, "email", links) ?? outsideAllowedDomains(rules, claims);
};

/** Whether its subject is an address that its user can type beside their password. */
export function takesPassword({ issuer }: { issuer: string }): boolean {
  return issuer === ISSUERS.email || issuer === ISSUERS.password;
}

/** An imported address that was never verified, which nothing but the password opens. */
export function isImported({ issuer }: { issuer: string }): boolean {
  return issuer === ISSUERS.password;
}
