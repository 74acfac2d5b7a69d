// What follows for a connection from a change to its organization, and for an account from the loss of one.
import { isDeepStrictEqual } from "node:util";
import { type Backing, isConnectionId } from "../../accounts/connections";
import { verifiedEmailOf } from "../../accounts/identities";
import type { AccountChange } from "../../changes/account";
import { has } from "../../changes/change";
import { isWorking } from "../../methods/method";
import { findMethod } from "../../methods/methods";
import { AuthError } from "../../protocol/errors";
import type { OrganizationChange } from "../organizations/state";
import { tie } from "../organizations/tie";
import { backingOf, settingsOf } from "./records";

/** It is on while it is its organization's provider, and vouches for the domains that are proven. */
export function connectionFollowsItsOrganization(change: OrganizationChange): void {
  const { state, events, now } = change;
  const { connection } = state;
  if (!connection || state.isDeleted) return;
  const [old, settings] = [backingOf(connection), settingsOf(connection)];
  const isRemoved = connection.removed_at !== null;
  const proven = (state.domains ?? []).flatMap((one) =>
    one.verified_at === null ? [] : [[one.domain, old.domains[one.domain] ?? old.lostAt ?? 0]],
  );
  const domains: Backing["domains"] = isRemoved ? {} : Object.fromEntries(proven);
  const lost = Object.keys(old.domains).filter((domain) => !Object.hasOwn(domains, domain));

  // Or it would stay required, and nobody could meet that.
  const isSpent = isRemoved || (lost.length > 0 && Object.keys(domains).length === 0);
  if (isSpent && state.organization.provider === connection.id) tie(change, null);

  const since = state.organization.provider === connection.id ? (old.since ?? now) : undefined;
  const recheckSeconds =
    settings.protocol === "oidc" && since ? settings.recheckSeconds : undefined;
  const lostAt = lost.length > 0 ? now : old.lostAt;
  const wasOpen = since === undefined ? old.wasOpen : undefined;
  const backing = JSON.stringify({ ...old, since, domains, lostAt, wasOpen, recheckSeconds });
  if (isDeepStrictEqual(JSON.parse(backing), old)) return;
  const row = {
    ...connection,
    backing,
    narrowed_at: lost.length > 0 ? now : connection.narrowed_at,
  };
  state.connection = row;
  events.push({ kind: "connection_amended", row });
  if (lost.length > 0) events.push({ kind: "connection_narrowed", row, lost });
  if (old.since === undefined && since !== undefined)
    events.push({ kind: "connection_started", row });
  if (old.since !== undefined && since === undefined)
    events.push({ kind: "connection_stopped", row, isForGood: isSpent });
}

/** So that its confirmation says so. The connection goes with `connection_dropped`. */
export function deletionEndsItsSignIns(change: OrganizationChange): void {
  const { connection: row, isDeleted } = change.state;
  if (!row || !isDeleted || has(change, "connection_narrowed")) return;
  const lost = Object.keys(backingOf(row).domains);
  if (lost.length > 0) change.events.push({ kind: "connection_narrowed", row, lost });
}

/** The page that mends a broken connection is of no use to an owner who cannot sign in without it. */
export function requiringLeavesAWayBack({ app, actor, before, state }: OrganizationChange): void {
  const { provider, requires_provider } = state.organization;
  const isNew = requires_provider && !before.organization.requires_provider;
  if (!isNew || !isConnectionId(provider ?? "") || !actor.session) return;
  const links = { identities: actor.session.identities, formerProviders: [] };
  const hasOtherWay = links.identities.some(({ provider, claims }) => {
    const method = findMethod(app, provider);
    return isWorking(method) && !method.restriction(app, claims, links);
  });
  if (!hasOtherWay) throw new AuthError("sso_needs_other_method");
}

/** Or someone whose connection has gone would show an unverified address although they have proven it again. */
export function profileFollowsTheAddress(change: AccountChange): void {
  const { state, events } = change;
  const shown = state.identities.find(({ id }) => id === state.profileIdentityId);
  if (!shown?.claimedEmail || !isConnectionId(shown.provider)) return;
  const identity = state.identities.find(
    ({ claims }) => verifiedEmailOf(claims) === shown.claimedEmail,
  );
  if (!identity || !(has(change, "linked") || has(change, "address_doubted"))) return;
  state.profileIdentityId = identity.id;
  events.push({ kind: "profile_chosen", identity });
}
