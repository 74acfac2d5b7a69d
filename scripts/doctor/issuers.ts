import { findMovedIssuers } from "../../lib/accounts/moved-issuers";
import type { Environment } from "../../lib/config/environment";
import { variableName } from "../../lib/config/variable-name";
import { isWorking } from "../../lib/methods/method";
import { ProviderWatch } from "../../lib/protocol/watch/provider-watch";
import type { AuthConfig } from "../../lib/runtime/auth-config";
import { proxiedFetch } from "../../lib/runtime/outbound";
import { declaredProviders } from "../../lib/runtime/provider-variables";
import { loadProvider } from "../../lib/runtime/providers";
import type { Db } from "../../lib/store/schema";
import { type Finding, warning } from "./findings";

/** Compares each provider's issuer with those in the store. */
export async function checkIssuers(
  db: Db,
  env: Environment,
  config: AuthConfig,
): Promise<Finding[]> {
  const fetch = config.fetch ?? proxiedFetch(env);
  const providers = [...declaredProviders(env, config.providers)].map(([id, definition]) =>
    loadProvider(id, definition, env, { fetch, jwt: config.jwt, watch: new ProviderWatch() }),
  );
  const moved = await findMovedIssuers(db, providers.filter(isWorking)).finally(() => {
    for (const { watch } of providers) watch.stop();
  });
  return moved.map(({ provider, stored, current }) => {
    const variable = variableName(provider, "canonicalIssuer");
    return warning(
      `${provider} has the issuer ${current}, but it has identities stored under ${stored}, and those people cannot reach their accounts`,
      `If it is the same provider at a new URL, set ${variable}=${stored}. If it is another one, set ${variable}=${current}`,
    );
  });
}
