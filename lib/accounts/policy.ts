import { domainOf } from "../protocol/claims";
import type { ErrorCode } from "../protocol/error-codes";

/** All that bears on who a proven identity is. An unverified address is not among it. */
export interface Facts {
  /** The user whom this (issuer, subject) belongs to. */
  owner?: string;
  /** The signed-in user who asked to link it. Absent in a plain sign-in. */
  linkingUser?: string;
  /** The signed-in user who is proving that it is still them. */
  confirmingUser?: string;
  verifiedEmail?: string;
  /** Whether the owner of the app takes this provider's word on email addresses. */
  trustEmail: boolean;
  /** The identities that have the same verified address. */
  sameEmail: { userId: string; trustEmail: boolean }[];
  /** The users who once had this identity and unlinked it. */
  unlinkedBy: string[];
  registrationOpen: boolean;
  /** Empty admits every domain. */
  allowedDomains: string[];
}

export type Decision =
  | { action: "sign_in" | "link"; userId: string }
  | { action: "register" }
  | { action: "refuse"; code: ErrorCode };

export function decide(facts: Facts): Decision {
  const {
    owner,
    linkingUser,
    confirmingUser,
    verifiedEmail,
    sameEmail,
    unlinkedBy,
    allowedDomains,
  } = facts;
  const refuse = (code: ErrorCode): Decision => ({ action: "refuse", code });

  if (
    allowedDomains.length > 0 &&
    !(verifiedEmail && allowedDomains.includes(domainOf(verifiedEmail)))
  ) {
    return refuse("email_domain_not_allowed");
  }
  if (confirmingUser && owner !== confirmingUser) return refuse("different_user");
  if (linkingUser && owner && owner !== linkingUser) return refuse("identity_in_use");
  if (owner) return { action: "sign_in", userId: owner };
  if (linkingUser) return { action: "link", userId: linkingUser };

  if (sameEmail.length > 0) {
    const vouched = sameEmail.find((identity) => identity.trustEmail);
    const isOneUser = sameEmail.every((identity) => identity.userId === vouched?.userId);
    return facts.trustEmail && vouched && isOneUser && !unlinkedBy.includes(vouched.userId)
      ? { action: "link", userId: vouched.userId }
      : refuse("email_in_use");
  }
  return facts.registrationOpen ? { action: "register" } : refuse("registration_closed");
}
