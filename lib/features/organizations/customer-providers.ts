// A provider that has been tied to an organization is a customer's, also while the feature is off.
import type { Voucher } from "../../access/vouching";
import type { App } from "../../runtime/app";
import { findRow, findRows } from "../../store/rows";
import type { Db } from "../../store/schema";

export async function voucherOf(app: App, db: Db, id: string): Promise<Voucher> {
  if (!app.providers.has(id) || !(await findRow(db, "foyer_customer_providers", { provider: id })))
    return { id };
  const served = await findRows(db, "foyer_organizations", { provider: id });
  return { id, serves: served.map((organization) => organization.id) };
}
