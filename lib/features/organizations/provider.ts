// An organization's own provider, and what the organization requires of a sign-in.

import { unmetRequirement } from "../../access/judge";
import { proofOf } from "../../access/session-lookup";
import type { Actor } from "../../changes/actor";
import { reconcileAccount } from "../../changes/change-account";
import { record } from "../../changes/record";
import { transact } from "../../changes/transaction";
import { AuthError, quote } from "../../protocol/errors";
import { bestEffort } from "../../runtime/failures";
import {
  changeOrganization,
  requireOwnerByAnyMethod,
  requireRank,
  requireRecentMember,
} from "./change";
import { providerLock, servedBy, usersOvertrusted } from "./customer-providers";
import { requirementsOf } from "./records";
import type { OrganizationEdit } from "./state";
import { type TieOptions, tie } from "./tie";

/** For the app's admins, and a configured provider. */
export async function tieProvider(
  actor: Actor,
  id: string,
  provider: string | null,
  options?: TieOptions,
): Promise<void> {
  const locks = provider === null ? [] : [providerLock(provider)];
  await changeOrganization(actor, id, { locks, isWhole: true }, (change) => {
    const isKnown = [null, change.state.organization.provider].includes(provider);
    if (!isKnown && !actor.app.providers.has(provider ?? ""))
      throw new AuthError("provider_unknown", `no provider has the id ${quote(provider)}`);
    tie(change, provider, options);
  });
  // It may have verified addresses before. Past the first batch of users, the cleanup sees to those.
  const { app } = actor;
  await bestEffort(app, "doubting a tied provider", async () => {
    for (const userId of await usersOvertrusted(app, await app.store.open()))
      await reconcileAccount(app, userId);
  });
}

/** For a provider that was tied by mistake, or that the app's own people have taken over. */
export function trustProvider(actor: Actor, provider: string): Promise<void> {
  return transact(actor, [providerLock(provider)], async (transaction) => {
    const served = await servedBy(transaction.db, provider);
    if (served?.length !== 0)
      throw new AuthError(
        "nothing_pending",
        `${quote(provider)} is ${served ? "still tied to an organization" : "no customer's provider"}`,
      );
    await record(transaction, [{ kind: "provider_trusted", provider }]);
  });
}

/** One that is undefined stays as it is. */
export type WantedRequirements = Partial<Record<"provider" | "secondFactor", boolean>>;

/** For owners alone, since an admin could otherwise shut an owner out. It needs the whole organization. */
export function setRequirements(wanted: WantedRequirements): OrganizationEdit {
  return (change) => {
    const { app, actor, state, events } = change;
    const isMending = wanted.provider === false && wanted.secondFactor === undefined;
    if (isMending) requireOwnerByAnyMethod(change);
    else requireRank(change, "owner");
    requireRecentMember(actor);
    const old = state.organization;
    if (wanted.provider && !old.provider)
      throw new AuthError("nothing_pending", "the organization has no provider");
    if (wanted.secondFactor && !old.requires_second_factor && !app.settings.twoFactor)
      throw new AuthError("feature_off", "AUTH_TWO_FACTOR is off");
    const organization = {
      ...old,
      requires_provider: (wanted.provider ?? old.requires_provider) ? 1 : 0,
      requires_second_factor: (wanted.secondFactor ?? old.requires_second_factor) ? 1 : 0,
    } as const;
    if (actor.session && unmetRequirement(requirementsOf(organization), proofOf(actor.session)))
      throw new AuthError("would_lock_out");
    if (
      organization.requires_provider === old.requires_provider &&
      organization.requires_second_factor === old.requires_second_factor
    )
      return;
    state.organization = organization;
    events.push({ kind: "requirements_set", organization, old });
  };
}
