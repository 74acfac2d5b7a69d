// A provider that has been tied to an organization is a customer's, until an admin says otherwise.
import { voucherOfConnection, vouchingFor } from "../../access/vouching";
import {
  type Identity,
  isAtProvider,
  usersVerifiedOutside,
  verifiedEmailOf,
} from "../../accounts/identities";
import type { Account, AccountChange } from "../../changes/account";
import { putIdentity } from "../../changes/identity-edits";
import type { App } from "../../runtime/app";
import { findRow, findRows } from "../../store/rows";
import type { Db, OrganizationRow } from "../../store/schema";

export function listTiedTo(db: Db, provider: string): Promise<OrganizationRow[]> {
  return findRows(db, "foyer_organizations", { provider });
}

export async function servedBy(db: Db, provider: string): Promise<string[] | undefined> {
  if (!(await findRow(db, "foyer_customer_providers", { provider }))) return undefined;
  return (await listTiedTo(db, provider)).map(({ id }) => id);
}

export async function listCustomerProviders(db: Db): Promise<string[]> {
  const rows = await db.selectFrom("foyer_customer_providers").select("provider").execute();
  return rows.map(({ provider }) => provider);
}

export async function customersAmong(db: Db, identities: Identity[]): Promise<string[]> {
  const customers: string[] = [];
  for (const provider of new Set(identities.filter(isAtProvider).map((one) => one.provider)))
    if (await findRow(db, "foyer_customer_providers", { provider })) customers.push(provider);
  return customers;
}

/** Whatever ties a provider, or trusts it again, holds this lock. */
export function providerLock(provider: string): string {
  return `provider:${provider}`;
}

/** Whether its address was verified before its provider was tied or lost a domain, and would not be now. */
export function isOvertrusted(
  app: App,
  account: Account,
  { provider: id, claims }: Identity,
): boolean {
  const [email, backing] = [verifiedEmailOf(claims), account.backings?.[id]];
  if (!email || !(backing || account.customerProviders.includes(id))) return false;
  const voucher = backing ? voucherOfConnection(id, backing) : { id, serves: [] };
  return vouchingFor(app, voucher, email) === "unverified";
}

export function addressesFollowTheirVoucher(change: AccountChange): void {
  const { app, state, events } = change;
  for (const old of state.identities.filter((one) => isOvertrusted(app, state, one))) {
    const claims = { ...old.claims, email_verified: false };
    const identity = { ...old, claims, claimedEmail: verifiedEmailOf(old.claims) };
    putIdentity(change, identity);
    events.push({ kind: "address_doubted", identity });
  }
}

/** Some of those who have such an identity. */
export async function usersOvertrusted(app: App, db: Db): Promise<string[]> {
  const userIds: string[] = [];
  for (const id of await listCustomerProviders(db))
    userIds.push(
      ...(await usersVerifiedOutside(db, { provider: id }, app.providers.get(id)?.domains ?? [])),
    );
  return userIds;
}
