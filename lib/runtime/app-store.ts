import type { Settings } from "../config/settings";
import { Store } from "../store";
import type { Limits } from "../store/limits";
import { withAppMigrations } from "../store/migrate";
import { migrations } from "../store/migrations";
import type { AuthConfig } from "./auth-config";

/** With Foyer's migrations, and then the app's. */
export function createStore(settings: Settings, config: AuthConfig, limits?: Limits): Store {
  return new Store(settings.databaseUrl, withAppMigrations(migrations, config.migrations), limits);
}
