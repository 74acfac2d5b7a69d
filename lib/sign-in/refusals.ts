import { saveConflict } from "../accounts/conflicts";
import { addToCounts } from "../accounts/daily-counts";
import { verifiedEmailOf } from "../accounts/identities";
import { MAX_LINKED, MAX_UNLINKED } from "../accounts/policy";
import { userLock } from "../accounts/users";
import { record } from "../changes/record";
import { transact } from "../changes/transaction";
import { variableName } from "../config/variable-name";
import { domainOf } from "../protocol/claims";
import type { ErrorCode, ExactCode } from "../protocol/error-codes";
import { quote } from "../protocol/errors";
import type { App } from "../runtime/app";
import type { Identification, VerifiedSignIn } from "./identify";

/** For a new identity, each of these means that a user has its email address. */
const OVER_AN_ADDRESS: ErrorCode[] = ["subject_changed", "email_in_use", "account_disabled"];

/** For the log: why the policy refused, and what the developer can change. */
export function refusalCause(
  code: ExactCode,
  { method, proof }: VerifiedSignIn,
  userId?: string,
): string | undefined {
  const variable = (option: string): string => variableName(method.id, option);
  const email = verifiedEmailOf(proof.claims);
  if (method.connection && code === "email_in_use")
    return `user ${userId} has this email address, and has to sign in and link the connection`;
  if (method.connection && code === "subject_changed")
    return `${quote(proof.claims.sub)} has an address that is another user's. An admin can release it from them`;
  if (method.connection && code === "registration_closed")
    return "AUTH_REGISTRATION is off, and no admin has opened it to this organization's provider";
  const causes: Partial<Record<ExactCode, string>> = {
    sso_address_outside: `${quote(domainOf(proof.claims.email ?? ""))} is not a domain that its organization has proven`,
    subject_changed: `the subject changed: ${quote(proof.claims.sub)} has the email address of user ${userId}, who is known by another subject at ${proof.issuer}. An admin can settle it at /admin`,
    email_in_use: `user ${userId} has this email address. It links by itself only with ${variable("trustEmail")} and the same for that user's provider, and never after an unlink`,
    email_domain_not_allowed: email
      ? `${domainOf(email)} is not in allowedEmailDomains`
      : `allowedEmailDomains needs a verified email address, and this sign-in brought none. If the provider's word is not being taken, see ${variable("trustEmail")}, or ${variable("domains")} if it has been tied to an organization`,
    registration_closed: `AUTH_REGISTRATION or ${variable("registration")} is off`,
    way_not_allowed: `user ${userId} has, or had, a provider whose allowEmail or allowPasskeys is off`,
    account_not_allowed: `an admin has released this email address from user ${userId}`,
    account_disabled: `an admin has disabled user ${userId}`,
    too_many_identities: `user ${userId} has ${MAX_LINKED} identities, which is the cap`,
    too_many_unlinked: `user ${userId} has unlinked ${MAX_UNLINKED} identities, which is the cap`,
  };
  return causes[code];
}

/** For the chart, for the activity of the user whom it concerns, and for an admin to settle. */
export function recordRefusal(
  app: App,
  { method: { id: provider }, proof: { issuer, claims }, userAgent, clientAddress }: VerifiedSignIn,
  { known, concernedUser: userId }: Identification,
  code: ErrorCode,
): Promise<void> {
  const [email, subject, at] = [verifiedEmailOf(claims), claims.sub, app.now()];
  return transact(
    { app, userAgent, clientAddress },
    userId ? [userLock(userId)] : [],
    async (transaction) => {
      const { db } = transaction;
      if (userId) await record(transaction, [{ kind: "refused", provider, code }], { userId });
      if (userId && email && !known && OVER_AN_ADDRESS.includes(code))
        await saveConflict(db, { userId, email, provider, issuer, subject, claims, code, at });
      await addToCounts(db, at, { refusals: 1 });
    },
  );
}
