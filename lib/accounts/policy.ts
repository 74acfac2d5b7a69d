import { isAtDomain } from "../mail/email-key";
import type { ExactCode } from "../protocol/error-codes";

/** Every session check reads a row for each. */
export const MAX_LINKED = 20;
/** Past this it is linking that stops: unlinking must always work, and must not be forgotten. */
export const MAX_UNLINKED = 100;

/** The account that a new identity would join. */
export interface Host {
  linked: number;
  unlinked: number;
  /** Whether its user once had this very identity, and unlinked it. */
  hasUnlinkedIt: boolean;
  /** Whether its user has, or has unlinked, another subject at the same issuer. */
  hasOtherSubject: boolean;
}

/** All that bears on who a proven identity is. An unverified address is not among it. */
export interface Facts {
  /** The user whom this (issuer, subject) belongs to. */
  knownUser?: string;
  /** The user who asked to link it, by their session or their password. Absent in a plain sign-in. */
  linkingUser?: string;
  /** Whether it is to become the linking user's own address, which no other user may then have. */
  changesAddress?: boolean;
  /** The signed-in user who is proving that it is still them. */
  confirmingUser?: string;
  verifiedEmail?: string;
  /** Whether the app takes this provider's word on email addresses. */
  trustEmail: boolean;
  /** The identities that have the same verified address. */
  sameEmail: { userId: string; trustEmail: boolean }[];
  /** The linking user's account, or else one that has the same address. */
  host?: Host;
  /** Whether an admin has disabled the known user or, if there is none, the host's user. */
  isDisabled?: boolean;
  registrationOpen: boolean;
  /** Empty admits every domain. */
  allowedDomains: string[];
}

export type Decision =
  | { action: "sign_in" | "link"; userId: string }
  | { action: "register" }
  | { action: "refuse"; code: ExactCode };

const refuse = (code: ExactCode): Decision => ({ action: "refuse", code });

export function decide(facts: Facts): Decision {
  const { knownUser, linkingUser, confirmingUser, verifiedEmail, sameEmail, host, allowedDomains } =
    facts;

  if (!isAtAllowedDomain(verifiedEmail, allowedDomains)) return refuse("email_domain_not_allowed");
  if (confirmingUser && knownUser !== confirmingUser) return refuse("different_user");
  if (linkingUser && knownUser && knownUser !== linkingUser) return refuse("identity_in_use");
  if (knownUser && facts.isDisabled) return refuse("account_disabled");
  if (knownUser) return { action: "sign_in", userId: knownUser };
  if (linkingUser && facts.isDisabled) return refuse("account_disabled");
  if (facts.changesAddress && sameEmail.some(({ userId }) => userId !== linkingUser))
    return refuse("identity_in_use");
  if (linkingUser) return link(linkingUser, host);

  if (sameEmail.length > 0) {
    // The issuer itself says that this is someone else, as when an address is given to a newcomer.
    if (host?.hasOtherSubject) return refuse("subject_changed");
    if (facts.isDisabled) return refuse("account_disabled");
    const vouched = sameEmail.find((identity) => identity.trustEmail);
    const isOneUser = sameEmail.every((identity) => identity.userId === vouched?.userId);
    return facts.trustEmail && vouched && isOneUser && !host?.hasUnlinkedIt
      ? link(vouched.userId, host)
      : refuse("email_in_use");
  }
  return facts.registrationOpen ? { action: "register" } : refuse("registration_closed");
}

export function isAtAllowedDomain(email: string | undefined, domains: string[] = []): boolean {
  return domains.length === 0 || (email !== undefined && isAtDomain(email, domains));
}

function link(userId: string, host?: Host): Decision {
  if (host && host.linked >= MAX_LINKED) return refuse("too_many_identities");
  if (host && host.unlinked >= MAX_UNLINKED && !host.hasUnlinkedIt)
    return refuse("too_many_unlinked");
  return { action: "link", userId };
}
