// Fills a store with organizations that each have a domain and a connection to the benchmark's provider.
import type { Backing } from "../../lib/accounts/connections";
import { parseSettings } from "../../lib/config/settings";
import { allFeatures } from "../../lib/features";
import { insertProvenDomain } from "../../lib/features/domains/records";
import { insertOrganization } from "../../lib/features/organizations/records";
import { findSlot, type OidcSettings } from "../../lib/features/sso/records";
import { secretSealer } from "../../lib/features/sso/secrets";
import { type App, createApp } from "../../lib/runtime/app";
import { BATCH_SIZE } from "../../lib/store/limits";
import { insertRow } from "../../lib/store/rows";
import type { Db } from "../../lib/store/schema";
import { type Bench, variables } from "./contenders";

export const WITH_CUSTOMERS = {
  AUTH_ORGANIZATIONS: "true",
  AUTH_SSO: "true",
  AUTH_SCIM: "true",
  AUTH_SSO_PRIVATE_HOSTS: "127.0.0.1",
};

export const domainOfCustomer = (nth: number): string => `customer-${nth}.example`;

/** The app in this process, on the store that a server is to use. Close its store afterwards. */
export function appOn(bench: Bench, url: string): App {
  const env = { ...variables(bench, "http://127.0.0.1"), ...WITH_CUSTOMERS, DATABASE_URL: url };
  return createApp({
    ...allFeatures,
    settings: parseSettings(env),
    env,
    config: { log: () => {} },
  });
}

/** Their slugs and ids are customer-0 and so on. */
export async function seedCustomers(bench: Bench, url: string, count: number): Promise<void> {
  const app = appOn(bench, url);
  const settings: OidcSettings = {
    protocol: "oidc",
    issuer: bench.provider.issuer,
    clientId: "bench",
    signsOut: false,
  };
  const shared = {
    settings: JSON.stringify(settings),
    sealed_secret: await secretSealer(app).seal("bench-secret"),
  };

  async function add(db: Db, nth: number, now: number): Promise<void> {
    const [slug, domain] = [`customer-${nth}`, domainOfCustomer(nth)];
    const { id } = await findSlot(db, slug);
    const backing: Backing = { organizationId: slug, since: now, domains: { [domain]: now } };
    await insertOrganization(db, { id: slug, slug, name: slug, provider: id, created_at: now });
    await insertProvenDomain(db, slug, domain, now);
    const row = {
      id,
      organization_id: slug,
      backing: JSON.stringify(backing),
      revision: 1,
      created_at: now,
    };
    await insertRow(db, "foyer_connections", { ...row, ...shared });
  }
  for (let first = 0; first < count; first += BATCH_SIZE)
    await app.store.transaction([], async (db) => {
      for (let nth = first; nth < Math.min(count, first + BATCH_SIZE); nth++)
        await add(db, nth, app.now());
    });
  await app.store.close();
}
