import { existsSync } from "node:fs";
import { hasIdentityAt } from "../../lib/accounts/identities";
import { hasAnyAuthenticator } from "../../lib/accounts/second-factors";
import type { Environment } from "../../lib/config/environment";
import { isWorking } from "../../lib/methods/method";
import { flag } from "../../lib/protocol/fields";
import { ProviderWatch } from "../../lib/protocol/watch/provider-watch";
import type { AuthConfig } from "../../lib/runtime/auth-config";
import { describe } from "../../lib/runtime/failures";
import { proxiedFetch } from "../../lib/runtime/outbound";
import { declaredProviders } from "../../lib/runtime/provider-variables";
import { loadProvider } from "../../lib/runtime/providers";
import { connectTo } from "../../lib/store/connect";
import { appliedMigrations } from "../../lib/store/migrate";
import type { Db } from "../../lib/store/schema";
import { sqlitePath } from "../../lib/store/sqlite";
import { type Finding, note, warning } from "./findings";
import { checkIssuers } from "./issuers";
import { checkRefreshTokens } from "./recheck";

/** Looks at who is in a store that is known to open. Only reads. */
export async function checkIdentities(
  url: string,
  env: Environment,
  config: AuthConfig,
  isProduction: boolean,
): Promise<Finding[]> {
  if (url.startsWith("file:") && !existsSync(sqlitePath(url))) return [];
  const db = connectTo(url);
  const fetch = config.fetch ?? proxiedFetch(env);
  const providers = [...declaredProviders(env, config.providers)]
    .map(([id, definition]) =>
      loadProvider(id, definition, env, { fetch, jwt: config.jwt, watch: new ProviderWatch() }),
    )
    .filter(isWorking);
  try {
    const applied = await appliedMigrations(db);
    if (applied.length === 0) return [];
    const demos = isProduction ? await checkDemoUsers(db) : [];
    return [
      ...demos,
      ...(await checkIssuers(db, providers)),
      ...(await checkRefreshTokens(db, env, providers)),
      ...(applied.includes("foyer/006-credentials") ? await checkAuthenticators(db, env) : []),
    ];
  } catch (error) {
    return [note(`The stored issuers could not be read: ${describe(error)}`)];
  } finally {
    for (const { watch } of providers) watch.stop();
    await db.destroy().catch(() => {});
  }
}

async function checkAuthenticators(db: Db, env: Environment): Promise<Finding[]> {
  if (flag.safeParse(env.AUTH_TWO_FACTOR).data || !env.AUTH_URL) return [];
  if (!(await hasAnyAuthenticator(db))) return [];
  return [
    warning(
      "Some users have set up a second factor, and are not being asked for it",
      "Set AUTH_TWO_FACTOR=true",
    ),
  ];
}

async function checkDemoUsers(db: Db): Promise<Finding[]> {
  if (!(await hasIdentityAt(db, ["demo:demo", "demo:demo-work"]))) return [];
  return [
    warning(
      "The database has users of the demo providers, so development uses it too",
      "Give production a DATABASE_URL of its own",
    ),
  ];
}
