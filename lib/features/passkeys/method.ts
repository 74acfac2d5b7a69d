import { isIP } from "node:net";
import {
  type AccessRules,
  disabledBy,
  type RuledLinks,
  type SignInMethod,
} from "../../methods/method";
import { bannedByProvider, outsideAllowedDomains } from "../../methods/rules";
import type { ErrorCode } from "../../protocol/error-codes";
import type { ProviderWatch } from "../../protocol/watch/provider-watch";

export function passkeyMethod(origin: string, watch: ProviderWatch): SignInMethod {
  const method: SignInMethod = {
    kind: "passkey",
    id: "passkey",
    name: "Passkey",
    mark: {
      path: "M7 6a6 6 0 1 0 5.7 8H17v4h4v-4h2v-4H12.7A6 6 0 0 0 7 6zm0 4a2 2 0 1 1 0 4 2 2 0 0 1 0-4z",
    },
    protocol: "WebAuthn",
    proves: "credential",
    canRegister: false,
    trustEmail: false,
    // The device must verify its user.
    isMultiFactor: true,
    watch,
    // It depends on no other server.
    state: () => "operational",
    restriction: (rules, _claims, links) => passkeyRestriction(rules, links),
  };
  const { hostname } = new URL(origin);
  if (!isIP(hostname) && !hostname.startsWith("[")) return method;
  return {
    ...method,
    ...disabledBy(["AUTH_URL must have a host name for passkeys, and not an IP address"]),
  };
}

/** A passkey has no email address of its own, so it is judged by its user's. */
export function passkeyRestriction(rules: AccessRules, links: RuledLinks): ErrorCode | undefined {
  return (
    bannedByProvider(rules, "passkey", links) ??
    outsideAllowedDomains(rules, ...links.identities.map(({ claims }) => claims))
  );
}
