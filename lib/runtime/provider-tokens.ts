import {
  findIdentity,
  findIdentityById,
  type Identity,
  listIdentities,
} from "../accounts/identities";
import { type AccessTokenResult, liveAccessToken } from "../accounts/live-tokens";
import { dropTokensIfSignedOut } from "../accounts/token-vault";
import { isDisabled } from "../accounts/users";
import { isWorking } from "../methods/method";
import { findMethod } from "../methods/methods";
import { AuthError } from "../protocol/errors";
import type { Keep, OnRefresh, Tokens } from "../protocol/strategy";
import type { Db, ProviderTokenRow } from "../store/schema";
import type { App } from "./app";
import { findProvider, findProviderEvenIfOff } from "./connections";
import { bestEffort, report } from "./failures";
import { recheckedProviders, type WorkingProvider } from "./providers";

/** Where a user has several identities at one provider, this is for the one used last. */
export async function accessTokenFor(
  app: App,
  userId: string,
  providerId: string,
): Promise<AccessTokenResult> {
  const db = await app.store.open();
  const [identity] = (await listIdentities(db, userId))
    .filter(({ provider }) => provider === providerId)
    .sort((a, b) => b.lastUsedAt - a.lastUsedAt);
  const provider = await findProvider(app, providerId);
  // No other method brings a token, however often the user signs in again.
  if (!identity || (!provider && findMethod(app, providerId)))
    return { ok: false, reason: "not_linked" };
  if (await isDisabled(db, userId)) return { ok: false, reason: "sign_in_again" };
  if (!isWorking(provider)) return { ok: false, reason: "provider_unavailable" };
  return liveTokenOf(app, provider, identity);
}

/** The token call and its repeat, discovery, the keys and the keys again, with time to spare. */
export function longestRefreshMs({ options }: WorkingProvider): number {
  return Math.ceil(3 * options.timeoutSeconds + 3 * options.metadataTimeoutSeconds) * 1000;
}

/** With `onRefresh`, it refreshes the token whether or not that is due. */
export async function liveTokenOf(
  app: App,
  provider: WorkingProvider,
  identity: Identity,
  onRefresh?: OnRefresh,
): Promise<AccessTokenResult> {
  const [db, { strategy }] = [await app.store.open(), provider];
  const refreshAtProvider = strategy.refresh?.bind(strategy);
  let refreshed: Tokens | undefined;
  const refresh =
    refreshAtProvider &&
    (async (tokens: Tokens, keep: Keep): Promise<Tokens> => {
      try {
        refreshed = await refreshAtProvider(tokens, keep, onRefresh);
        return refreshed;
      } catch (error) {
        await report(app, "refresh failed", error, provider.id);
        throw error;
      }
    });
  const [leaseMs, isForced] = [longestRefreshMs(provider), onRefresh !== undefined];
  const refresher = { db, vault: app.vault, now: app.now, leaseMs, isForced, refresh };
  const result = await liveAccessToken(refresher, identity.id);
  if (!refreshed || (await findIdentity(db, identity.issuer, identity.subject))) return result;

  // It was unlinked during the refresh, and that revoked only the tokens from before.
  await bestEffort(app, "revocation", () => revoke(app, identity, refreshed));
  return { ok: false, reason: "not_linked" };
}

/** Our copy is gone by now, so a provider that is down changes nothing here. */
export async function revokeAtProvider(
  app: App,
  identity: Pick<Identity, "provider" | "subject">,
  sealed: string | undefined,
): Promise<void> {
  await bestEffort(app, "revocation", async () =>
    revoke(app, identity, await app.vault.open(sealed)),
  );
}

async function revoke(
  app: App,
  { provider: id, subject }: Pick<Identity, "provider" | "subject">,
  tokens: Tokens | undefined,
): Promise<void> {
  if (!tokens) return;
  const provider = await findProviderEvenIfOff(app, id);
  if (!isWorking(provider)) throw new AuthError("provider_misconfigured", `${id} is not set up`);
  await provider.strategy.revoke?.(tokens, subject);
}

/** Call it when a user's last session may have ended. Tokens by which another grant is rechecked stay. */
export async function dropUnneededTokens(
  app: App,
  db: Db,
  userId: string,
): Promise<ProviderTokenRow[]> {
  const rechecked = recheckedProviders(app.providers);
  const needed: string[] = [];
  for (const feature of rechecked.length > 0 ? app.features : [])
    for (const id of new Set(await feature.identitiesInUse?.(db, userId)))
      if (rechecked.includes((await findIdentityById(db, id))?.provider ?? "")) needed.push(id);
  return dropTokensIfSignedOut(db, userId, app.clock(), needed);
}

/** Of the tokens that went at a sign-out, revokes those that this provider issued. */
export async function revokeDropped(
  app: App,
  provider: string,
  dropped: ProviderTokenRow[],
): Promise<void> {
  for (const { identity_id, sealed } of dropped) {
    const identity = await findIdentityById(await app.store.open(), identity_id);
    if (identity?.provider === provider) await revokeAtProvider(app, identity, sealed);
  }
}
