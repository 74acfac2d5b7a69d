import type { Settings } from "../../lib/config/settings";
import { hasAnyOrganization, insertOrganization } from "../../lib/features/organizations/records";
import type { AuthConfig } from "../../lib/runtime/auth-config";
import { Store } from "../../lib/store";
import { withAppMigrations } from "../../lib/store/migrate";
import { migrations } from "../../lib/store/migrations";
import { examples } from ".";
import { prepareCompany } from "./company";

/**
 * Gives a store that has no organization one that is tied to the first demo provider. Its accounts
 * join as they sign in, so the owner's hooks see them register. The first becomes its owner.
 */
export async function addExampleOrganization(
  settings: Settings,
  config: AuthConfig,
  companyIssuer?: string,
): Promise<void> {
  const store = new Store(settings.databaseUrl, withAppMigrations(migrations, config.migrations));
  try {
    await store.transaction([], async (db) => {
      if (await hasAnyOrganization(db)) return;
      await insertOrganization(db, {
        id: crypto.randomUUID(),
        slug: "example",
        name: "Example Team",
        provider: examples[0].id,
        created_at: Date.now(),
      });
    });
    if (companyIssuer) await store.transaction([], (db) => prepareCompany(db, companyIssuer));
  } catch {
    // The app is about to open the same store, and says what is wrong with it.
  } finally {
    await store.close();
  }
}
