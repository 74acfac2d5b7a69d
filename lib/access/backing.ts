// What a connection is still good for, by when it was turned on and which domains it has.
import type { Backing } from "../accounts/connections";
import type { Identity } from "../accounts/identities";
import { emailKey } from "../mail/email-key";
import { domainOf } from "../protocol/claims";

/** Since when the connection has vouched for this identity's address. Undefined if it does not. */
export function vouchedSince(
  { domains }: Backing,
  { claims }: Pick<Identity, "claims">,
): number | undefined {
  const domain = domainOf(emailKey(claims.email ?? ""));
  return Object.hasOwn(domains, domain) ? domains[domain] : undefined;
}

export function wouldSignIn(
  backing: Backing | undefined,
  identity: Pick<Identity, "claims">,
): boolean {
  return backing?.since !== undefined && vouchedSince(backing, identity) !== undefined;
}
