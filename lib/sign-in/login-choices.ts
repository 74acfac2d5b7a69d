import { type Identity, linksOf } from "../accounts/identities";
import { findUser, joinRoles } from "../accounts/users";
import { isWorking } from "../methods/method";
import { allowedIdentities } from "../methods/methods";
import type { Mark } from "../protocol/provider";
import type { ProviderState } from "../protocol/watch/provider-watch";
import type { App } from "../runtime/app";
import { findProvider } from "../runtime/connections";
import { startDueChecks } from "../runtime/provider-checks";
import { hasButton } from "../runtime/providers";
import type { RequestHeaders } from "../session/cookies";

export interface LoginChoice {
  id: string;
  name: string;
  mark?: Mark;
  state: ProviderState;
  isLastUsed: boolean;
  hasDomains: boolean;
}

/** Someone who is asked to prove that it is still them, and the roles that they must not lose by it. */
export type Confirming = string | { userId: string; roles: string[] };

/** The identities that would let this user in again. A provider's role belongs to its identity. */
export async function confirmingIdentities(app: App, confirming: Confirming): Promise<Identity[]> {
  const { userId, roles: needed } =
    typeof confirming === "string" ? { userId: confirming, roles: [] } : confirming;
  const db = await app.store.open();
  const allowed = allowedIdentities(app, await linksOf(db, userId));
  const granted = joinRoles((await findUser(db, userId))?.foyer_roles ?? "[]");
  return allowed.filter(({ roles }) =>
    needed.every((role) => [...granted, ...roles].includes(role)),
  );
}

/** The one used last in this browser comes first. */
export async function loginChoices(
  app: App,
  headers: RequestHeaders,
  confirming?: Confirming,
): Promise<LoginChoice[]> {
  const linked = confirming ? await confirmingIdentities(app, confirming) : undefined;
  startDueChecks(app);
  const lastUsed = app.lastProvider.read(headers);
  const ids = linked && new Set(linked.map(({ provider }) => provider));
  const offered = [...app.providers.values()].filter(
    ({ id, isHidden }) => ids?.has(id) ?? !isHidden,
  );
  for (const id of ids ?? []) {
    const provider = await findProvider(app, id);
    if (provider?.connection) offered.push(provider);
  }
  return offered
    .filter(hasButton)
    .map((provider) => ({
      id: provider.id,
      name: provider.name,
      mark: provider.mark,
      state: provider.state(),
      isLastUsed: provider.id === lastUsed,
      hasDomains: isWorking(provider) && provider.options.domains.length > 0,
    }))
    .sort((a, b) => Number(b.isLastUsed) - Number(a.isLastUsed));
}
