// A provider that has been tied to an organization is a customer's, until an admin says otherwise.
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

/** Whatever ties a provider, or trusts it again, holds this lock. */
export function providerLock(provider: string): string {
  return `provider:${provider}`;
}
