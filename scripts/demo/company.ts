// A customer's own provider, which the example organization can be connected to in its settings.
import { amendConnection } from "../../lib/accounts/connections";
import { insertProvenDomain, listDomains } from "../../lib/features/domains/records";
import { findOrganization } from "../../lib/features/organizations/records";
import { findSlot, settingsOf } from "../../lib/features/sso/records";
import type { Db } from "../../lib/store/schema";
import { type Demo, startDemo } from "./provider";

const DOMAIN = "company.example";
export const COMPANY_CLIENT = { client_id: "demo-company", client_secret: "demo-secret" };

/** Invented accounts. */
const accounts = [
  { sub: "eve", name: "Eve Example", email: `eve@${DOMAIN}`, groups: ["Staff", "IT"] },
  { sub: "fay", name: "Fay Example", email: `fay@${DOMAIN}`, groups: ["Staff"] },
];

export async function startCompany(appUrl: string): Promise<Demo> {
  const demo = await startDemo({
    id: "demo-company",
    name: "Demo Company",
    accounts,
    appUrl,
    client: COMPANY_CLIENT,
  });
  // Each connection has a redirect URI of its own.
  demo.provider.Client.prototype.redirectUriAllowed = (uri): boolean =>
    uri.startsWith(`${appUrl}/api/auth/callback/sso_`);
  return demo;
}

/** Gives the example organization its domain, and has its connection follow the demo to this run's port. */
export async function prepareCompany(db: Db, issuer: string): Promise<void> {
  const organization = await findOrganization(db, { slug: "example" });
  if (!organization) return;
  const { connection } = await findSlot(db, organization.id);
  if (!connection) {
    if ((await listDomains(db, organization.id)).length === 0)
      await insertProvenDomain(db, organization.id, DOMAIN, Date.now());
    return;
  }
  const [{ id, revision }, settings] = [connection, settingsOf(connection)];
  if (settings.protocol === "oidc" && settings.clientId === COMPANY_CLIENT.client_id)
    await amendConnection(
      db,
      { id },
      { settings: JSON.stringify({ ...settings, issuer }), revision: revision + 1 },
    );
}
