// An organization's own provider, and what the organization requires of a sign-in.
import { AuthError, quote } from "../../protocol/errors";
import type { App } from "../../runtime/app";
import { bestEffort } from "../../runtime/failures";
import { deleteRows, findRow, findRows, insertIfNew, updateRows } from "../../store/rows";
import type { Db } from "../../store/schema";
import { type Agent, type Change, changeOrganization, requireRecentAgent } from "./change";
import { join } from "./join";
import { labelOfUser } from "./log";
import { listReceived } from "./received";
import { hasOtherMember } from "./records";
import { wasRemoved } from "./removed-identities";
import { proofOf, unmetRequirement } from "./requirements";

/** Only for the app's admins. With null, it unties. Either way the old provider is no longer required. */
export function tieProvider(agent: Agent, id: string, provider: string | null): Promise<void> {
  if (provider !== null && !agent.app.providers.has(provider))
    throw new AuthError("provider_unknown", `no provider has the id ${quote(provider)}`);
  return changeOrganization(agent, id, "owner", async ({ db, organization, log }) => {
    if (organization.provider === provider) return;
    await updateRows(db, "foyer_organizations", { id }, { provider, requires_provider: 0 });
    const { provider: old } = organization;
    if (provider) await insertIfNew(db, "foyer_customer_providers", { provider });
    if (old && !(await findRow(db, "foyer_organizations", { provider: old })))
      await deleteRows(db, "foyer_customer_providers", { provider: old });
    await log(provider ? "provider_tied" : "provider_untied", provider ?? old ?? "");
  });
}

/** For owners alone, since an admin could otherwise shut an owner out. */
export function setRequirements(
  agent: Agent,
  id: string,
  wanted: Record<"provider" | "secondFactor", boolean>,
): Promise<void> {
  return changeOrganization(agent, id, "owner", async ({ db, organization, log }) => {
    requireRecentAgent(agent);
    const { provider, requires_provider, requires_second_factor } = organization;
    if (wanted.provider && !provider)
      throw new AuthError("nothing_pending", "the organization has no provider");
    if (wanted.secondFactor && !requires_second_factor && !agent.app.settings.twoFactor)
      throw new AuthError("feature_off", "AUTH_TWO_FACTOR is off");
    const flags = {
      requires_provider: wanted.provider ? 1 : 0,
      requires_second_factor: wanted.secondFactor ? 1 : 0,
    } as const;
    if (agent.session && unmetRequirement({ provider, ...flags }, proofOf(agent.session)))
      throw new AuthError("would_lock_out");

    await updateRows(db, "foyer_organizations", { id }, flags);
    if (flags.requires_provider !== requires_provider)
      await log(wanted.provider ? "provider_required" : "provider_optional", provider ?? "");
    if (flags.requires_second_factor !== requires_second_factor)
      await log(wanted.secondFactor ? "second_factor_required" : "second_factor_optional");
  });
}

/** After a sign-in, which it cannot fail. It does not bring back someone who left or was removed. */
export async function joinByProvider(app: App, userId: string, provider: string): Promise<void> {
  if (!app.settings.organizations || !app.providers.has(provider)) return;
  const event = "joining a provider's organization";
  await bestEffort(app, event, async () => {
    const db = await app.store.open();
    for (const { id } of await findRows(db, "foyer_organizations", { provider }))
      await bestEffort(app, event, () => joinIfNew(app, db, id, userId, provider));
  });
}

async function joinIfNew(
  app: App,
  store: Db,
  id: string,
  userId: string,
  provider: string,
): Promise<void> {
  const key = { organization_id: id, user_id: userId };
  const hasLeft = async (db: Db): Promise<boolean> =>
    (await findRow(db, "foyer_former_members", key)) !== undefined || wasRemoved(db, key);
  if ((await findRow(store, "foyer_members", key)) || (await hasLeft(store))) return;
  // Joining would end the invitation whose link they are following, and lose the role that it gives.
  if ((await listReceived(app, store, userId, { organizationId: id })).length > 0) return;
  const agent: Agent = {
    app,
    author: { actor: await labelOfUser(store, userId), byAppAdmin: false },
    transaction: (locks, work) => app.store.transaction(locks, work),
  };
  // One that was written to the store with no members, as the demo's is, belongs to the first who comes.
  const isFirst = !(await hasOtherMember(store, id, userId));
  const spend = async ({ db, organization }: Change): Promise<void> => {
    const isStillFirst = isFirst && !(await hasOtherMember(db, id, userId));
    if (organization.provider !== provider || (await hasLeft(db)) || isFirst !== isStillFirst)
      throw new AuthError("nothing_pending", "the organization changed during the sign-in");
  };
  await join(agent, id, { userId, role: isFirst ? "owner" : "member", by: "provider", spend });
}
