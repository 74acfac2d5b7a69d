// How far a provider is believed once it has been tied to an organization.
import { isAtDomain } from "../accounts/email-key";
import type { App } from "../runtime/app";
import { findRow } from "../store/rows";
import type { Db } from "../store/schema";

/** A customer runs it, and can have it assert anyone's address, also while the feature is off. */
export async function isCustomersProvider(app: App, db: Db, provider: string): Promise<boolean> {
  if (!app.providers.has(provider)) return false;
  return (await findRow(db, "foyer_customer_providers", { provider })) !== undefined;
}

export async function isBeyondOwnDomains(
  app: App,
  db: Db,
  provider: string,
  email: string,
): Promise<boolean> {
  const { domains = [] } = app.providers.get(provider) ?? {};
  return (
    domains.length > 0 && !isAtDomain(email, domains) && isCustomersProvider(app, db, provider)
  );
}
