import type { Settings } from "../../lib/config/settings";
import type { AuthConfig } from "../../lib/runtime/auth-config";
import { Store } from "../../lib/store";
import { withOwners } from "../../lib/store/migrate";
import { migrations } from "../../lib/store/migrations";
import { insertIfNew } from "../../lib/store/rows";
import { examples } from ".";

/**
 * Gives a store that has no organization one that is tied to the first demo provider. Its accounts
 * join as they sign in, so the owner's hooks see them register. The first becomes its owner.
 */
export async function addExampleOrganization(
  settings: Settings,
  config: AuthConfig,
): Promise<void> {
  const store = new Store(settings.databaseUrl, withOwners(migrations, config.migrations));
  try {
    await store.transaction([], async (db) => {
      if (await db.selectFrom("foyer_organizations").select("id").limit(1).executeTakeFirst())
        return;
      await insertIfNew(db, "foyer_organizations", {
        id: crypto.randomUUID(),
        slug: "example",
        name: "Example Team",
        provider: examples[0].id,
        requires_provider: 0,
        requires_second_factor: 0,
        revision: 0,
        created_at: Date.now(),
      });
    });
  } catch {
    // The app is about to open the same store, and says what is wrong with it.
  } finally {
    await store.close();
  }
}
