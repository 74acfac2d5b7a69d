// A person can edit the request that their browser takes to a provider, and so come back with no
// refresh token. This tells that case from a provider that gives nobody one.
import type { Identity } from "../accounts/identities";
import { sampleTokens } from "../accounts/token-vault";
import type { OAuth2Options } from "../protocol/oauth2/options";
import type { OidcClient } from "../protocol/oidc/client";
import type { App } from "./app";
import type { WorkingProvider } from "./providers";

const SAMPLE_SIZE = 10;
/** So many other people without one, and nobody with one, show that asking is in vain. */
const ENOUGH_TO_TELL = 2;

export async function isRefreshTokenExpected(
  app: App,
  provider: WorkingProvider,
  identity: Identity,
): Promise<boolean> {
  if (!provider.strategy.refresh) return false;
  const sample = await sampleTokens(await app.store.open(), identity, SAMPLE_SIZE);
  const opened = await Promise.all(sample.map((sealed) => app.vault.open(sealed)));
  const others = opened.filter((tokens) => tokens !== undefined);
  const count = others.filter(({ refreshToken }) => refreshToken).length;
  if (count === 0 && others.length >= ENOUGH_TO_TELL) return false;
  // Most, and not just one, since a person could also add to the request, and so shorten everybody's sessions.
  return count > others.length / 2 || asksForOne(provider);
}

async function asksForOne({ options, strategy }: WorkingProvider): Promise<boolean> {
  const { offlineAccess, offlineScope, offlineParams = {} }: Partial<OAuth2Options> = options;
  if (!offlineAccess || !(offlineScope || Object.keys(offlineParams).length > 0)) return false;
  const metadata =
    "server" in strategy ? await (strategy as OidcClient).server.metadata() : undefined;
  return metadata?.grant_types_supported?.includes("refresh_token") ?? true;
}
