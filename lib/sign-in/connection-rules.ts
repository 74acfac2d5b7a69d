// What a connection has to meet besides the policy, since any customer can have one say anything.

import { type Voucher, vouchingFor } from "../access/vouching";
import {
  findHolders,
  type Identity,
  listIdentities,
  verifiedEmailOf,
} from "../accounts/identities";
import { emailKey, isAtDomain } from "../mail/email-key";
import type { StandardClaims } from "../protocol/claims";
import type { ExactCode } from "../protocol/error-codes";
import type { App } from "../runtime/app";
import type { Db } from "../store/schema";
import type { VerifiedSignIn } from "./identify";

export function addressRefusal(
  app: App,
  voucher: Voucher,
  { email, email_verified }: StandardClaims,
): ExactCode | undefined {
  if (!email) return "sso_address_missing";
  if (vouchingFor(app, voucher, email) === "unverified") return "sso_address_outside";
  return email_verified ? undefined : "sso_address_unverified";
}

export async function connectionRefusal(
  app: App,
  db: Db,
  { method: { connection }, proof }: VerifiedSignIn,
  voucher: Voucher,
  { known, linkingUser }: { known?: Identity; linkingUser?: string },
): Promise<ExactCode | undefined> {
  if (!connection) return undefined;
  if (!voucher.serves?.length) return "provider_unknown";
  const refusal = addressRefusal(app, voucher, proof.claims);
  if (refusal) return refusal;
  if (known)
    return (await takesAnothersAddress(db, known, proof.claims)) ? "subject_changed" : undefined;
  if (!linkingUser || linkingUser === connection.setUpBy) return undefined;
  // Whoever runs a linked provider can enter the account. One click on a stranger's page must not allow that.
  const isAtHome = (await listIdentities(db, linkingUser)).some(({ claims }) =>
    isAtDomain(claims.email ?? "", voucher.domains ?? []),
  );
  return isAtHome ? undefined : "sso_link_refused";
}

/** A new identity with that address would be refused, so a known one cannot move to it either. */
async function takesAnothersAddress(
  db: Db,
  known: Identity,
  claims: StandardClaims,
): Promise<boolean> {
  const email = verifiedEmailOf(claims);
  if (!email || email === emailKey(known.claims.email ?? "")) return false;
  return (await findHolders(db, email)).some(({ userId }) => userId !== known.userId);
}
