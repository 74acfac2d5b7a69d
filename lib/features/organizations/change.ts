// The one way to change an organization, which is the same as for an account.

import { unmetRequirement } from "../../access/judge";
import { proofOf } from "../../access/session-lookup";
import { userLock } from "../../accounts/users";
import type { Actor } from "../../changes/actor";
import { beginChange, type Consequences, consequencesOf, reconcile } from "../../changes/change";
import { save } from "../../changes/record";
import { type Transaction, transact } from "../../changes/transaction";
import type { Translator } from "../../messages/translator";
import { cleanText } from "../../protocol/claims";
import { AuthError, rethrowAbout } from "../../protocol/errors";
import type { App } from "../../runtime/app";
import { requireRecent } from "../../runtime/current-session";
import type { Db } from "../../store/schema";
import {
  lockOrganization,
  requirementsForMending,
  requirementsOf,
  unknownOrganization,
} from "./records";
import { isAtLeast } from "./roles";
import {
  loadOrganization,
  type OrganizationChange,
  type OrganizationEdit,
  type OrganizationState,
  roleIn,
  type Scope,
} from "./state";

/** One that has no confirmation may also read the database. */
type Work = (change: OrganizationChange, db: Db) => void | Promise<void>;

/** In a transaction that holds the locks of the scope's users. Those come first, so nothing can deadlock. */
export async function editOrganization(
  transaction: Transaction,
  id: string,
  scope: Scope,
  work: Work,
): Promise<OrganizationChange> {
  const change = await planOrganization(transaction, id, scope, work);
  await save(transaction, change);
  return change;
}

export function changeOrganization(
  actor: Actor,
  id: string,
  scope: Scope & { locks?: string[] },
  work: Work,
): Promise<OrganizationChange> {
  // The app's admins can still find an organization a new owner while the feature is off.
  if (!actor.admin) requireOrganizations(actor.app);
  const userIds = (scope.userIds ?? []).filter((userId) => userId === cleanText(userId));
  const locks = [...(scope.locks ?? []), ...userIds.map(userLock)];
  return transact(actor, locks, (one) =>
    editOrganization(one, id, { ...scope, userIds }, work),
  ).catch(rethrowAbout({ organizationId: id, userId: userIds[0] }));
}

/** Locks, loads, edits and reconciles, and saves nothing. */
export async function planOrganization(
  { db, actor }: Transaction,
  id: string,
  scope: Scope,
  work: Work,
): Promise<OrganizationChange> {
  const organization = await lockOrganization(db, id);
  if (!organization) throw unknownOrganization(id);
  const userIds = [...(scope.userIds ?? []), ...(actor.session ? [actor.session.user.id] : [])];
  const state = await loadOrganization(actor.app, db, organization, { ...scope, userIds });
  const change = beginChange(actor, state);
  await work(change, db);
  return reconciled(change);
}

/** What `changeOrganization` would do with this edit, once the actor has signed in afresh if need be. */
export function previewOrganization(
  actor: Actor,
  state: OrganizationState,
  edit: OrganizationEdit,
  t: Translator,
): Consequences {
  const session = actor.session && { ...actor.session, signedInAt: actor.app.now() };
  return consequencesOf(() => {
    const change = beginChange({ ...actor, session }, state);
    edit(change);
    return reconciled(change);
  }, t);
}

function reconciled(change: OrganizationChange): OrganizationChange {
  reconcile(
    change,
    change.app.features.map((feature) => feature.reconcileOrganization),
  );
  return change;
}

export function requireOrganizations({ settings }: App): void {
  if (!settings.organizations) throw new AuthError("feature_off", "AUTH_ORGANIZATIONS is off");
}

/** The actor's role, which has to be at least `least`. The app's admins need no membership, and count as owners. */
export function requireRank(
  { actor, before }: OrganizationChange,
  least: "admin" | "owner",
  required = requirementsOf(before.organization),
): string {
  if (actor.admin) return "owner";
  const [{ session }, { organization }] = [actor, before];
  const role = session && roleIn(before, session.user.id);
  if (!session || !role) throw unknownOrganization(organization.id);
  if (unmetRequirement(required, proofOf(session))) throw new AuthError("requirement_unmet");
  if (!isAtLeast(role, least))
    throw new AuthError(
      "role_lost",
      `user ${session.user.id} is not ${least} of ${organization.id}`,
    );
  return role;
}

/** For setting up single sign-on or a directory. */
export function requireOwnerByAnyMethod(change: OrganizationChange): void {
  requireRank(change, "owner", requirementsForMending(change.before.organization));
  requireRecentMember(change.actor);
}

/** The console has asked its admin already, and the command line has no session. */
export function requireRecentMember({ app, session, admin }: Actor): void {
  if (session && !admin) requireRecent(app, session);
}
