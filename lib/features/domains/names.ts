// Which domains an organization may ask for.
import all from "email-providers/all.json" with { type: "json" };
import common from "email-providers/common.json" with { type: "json" };
import type { Actor } from "../../changes/actor";
import { mailboxOf } from "../../mail/address";
import { providerForAddress } from "../../methods/rules";
import { domainOf } from "../../protocol/claims";
import { AuthError, quote } from "../../protocol/errors";

/** With its TXT record's label, it has to fit in a DNS name. */
const MAX_LENGTH = 230;
const DOMAIN = /^(?:[a-z\d](?:[a-z\d-]{0,61}[a-z\d])?\.)+[a-z](?:[a-z\d-]{0,61}[a-z\d])$/;
/** The short list lacks these. */
const FURTHER = ["googlemail.com", "pm.me", "fastmail.com", "tutanota.com", "tuta.com", "duck.com"];
/** Nobody has mail there, though the lists have them. */
const RESERVED = /^example\.(com|net|org)$/;

/** In ASCII. People also paste an address or a URL. */
export function domainIn(typed: string): string {
  const bare = typed.length > 2 * MAX_LENGTH ? "" : typed.trim();
  const host = bare.replace(/^(https?:\/\/|[^@/]*@)/i, "").replace(/\.?\/?$/, "");
  const domain = domainOf(mailboxOf(`x@${host}`) ?? "");
  if (DOMAIN.test(domain) && domain.length <= MAX_LENGTH) return domain;
  throw new AuthError("domain_invalid", `${quote(typed)} is not a domain`);
}

/** The long list also has companies whose staff share a domain with their customers. An admin can tell. */
export function requireClaimable({ app, admin }: Actor, domain: string): void {
  const listed = [...FURTHER, ...(admin ? common : all)];
  if (listed.includes(domain) && !RESERVED.test(domain))
    throw new AuthError("domain_public", `${domain} is a public mail domain`);
  const provider = providerForAddress(app, `x@${domain}`);
  if (provider)
    throw new AuthError(
      "domain_taken",
      `the provider ${provider.id} lists ${domain} in its domains`,
    );
}
