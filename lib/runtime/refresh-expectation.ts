// A person can edit the request that their browser takes to a provider, and so come back with no
// refresh token. This tells that case from a provider that gives nobody one.
import type { Identity } from "../accounts/identities";
import { sampleTokens } from "../accounts/token-vault";
import type { OAuth2Options } from "../protocol/oauth2/options";
import type { OidcClient } from "../protocol/oidc/client";
import type { App } from "./app";
import type { WorkingProvider } from "./providers";

const SAMPLE_SIZE = 10;

export async function isRefreshTokenExpected(
  app: App,
  provider: WorkingProvider,
  identity: Identity,
): Promise<boolean> {
  if (!provider.strategy.refresh) return false;
  return (await asksForOne(provider)) || othersHaveOne(app, identity);
}

async function asksForOne({ options, strategy }: WorkingProvider): Promise<boolean> {
  const { offlineAccess, offlineScope, offlineParams = {} }: Partial<OAuth2Options> = options;
  if (!offlineAccess || !(offlineScope || Object.keys(offlineParams).length > 0)) return false;
  const metadata =
    "server" in strategy ? await (strategy as OidcClient).server.metadata() : undefined;
  return metadata?.grant_types_supported?.includes("refresh_token") ?? true;
}

/** Not just any one, since a person could also add to the request, and so shorten everybody's sessions. */
async function othersHaveOne(app: App, identity: Identity): Promise<boolean> {
  const sample = await sampleTokens(await app.store.open(), identity, SAMPLE_SIZE);
  const opened = await Promise.all(sample.map((sealed) => app.vault.open(sealed)));
  const count = opened.filter((tokens) => tokens?.refreshToken).length;
  return count > sample.length / 2;
}
