// Creates, renames and deletes an organization.

import { userLock } from "../../accounts/users";
import type { Actor } from "../../changes/actor";
import { requireConsents } from "../../changes/record";
import { transact } from "../../changes/transaction";
import { AuthError } from "../../protocol/errors";
import type { App } from "../../runtime/app";
import type { Organization } from "../../runtime/auth-config";
import { requireConsent } from "../../runtime/hooks";
import type { Db } from "../../store/schema";
import {
  changeOrganization,
  editOrganization,
  planOrganization,
  requireOrganizations,
  requireRank,
  requireRecentMember,
} from "./change";
import { admit } from "./join";
import { checkedNaming, type Naming, slugLock, slugTaken } from "./naming";
import { findMembership, findOrganization, insertOrganization, organizationOf } from "./records";
import type { OrganizationChange } from "./state";

const REPEAT_MS = 30_000;

export function usersCanCreate({ config }: App): boolean {
  return config.organizations?.usersCanCreate ?? true;
}

export async function createOrganization(
  actor: Actor,
  typed: Naming,
  userId: string,
): Promise<Organization> {
  const { app } = actor;
  requireOrganizations(app);
  if (!actor.admin && !usersCanCreate(app))
    throw new AuthError("creation_refused", "organizations.usersCanCreate is false");
  const organization = { id: crypto.randomUUID(), ...checkedNaming(typed) };
  const { id, slug, name } = organization;

  /** Throws if the slug is taken, unless that was by the first request of a double click. */
  const findRepeat = async (db: Db): Promise<Organization | undefined> => {
    if (!(await findOrganization(db, { slug }))) return undefined;
    const own = actor.admin ? undefined : await findMembership(db, userId, "slug", slug);
    if (own?.role === "owner" && own.name === name && app.now() < own.created_at + REPEAT_MS)
      return organizationOf(own);
    throw slugTaken(slug);
  };
  const event = { organization, userId };
  const early = await findRepeat(await app.store.open());
  if (early) return early;
  await requireConsent(app, "beforeCreateOrganization", event, "creation_refused");

  return transact(actor, [slugLock(slug), userLock(userId)], async (transaction) => {
    const repeat = await findRepeat(transaction.db);
    if (repeat) return repeat;
    await insertOrganization(transaction.db, {
      ...organization,
      provider: null,
      created_at: app.now(),
    });
    await editOrganization(transaction, id, { userIds: [userId] }, (change, db) =>
      admit(change, db, { userId, role: "owner", by: "creation" }),
    );
    return organization;
  });
}

export async function renameOrganization(actor: Actor, id: string, typed: Naming): Promise<Naming> {
  const { name, slug } = checkedNaming(typed);
  await changeOrganization(actor, id, { locks: [slugLock(slug)] }, async (change, db) => {
    requireRank(change, "admin");
    const old = change.state.organization;
    if (name === old.name && slug === old.slug) return;
    if (slug !== old.slug && (await findOrganization(db, { slug }))) throw slugTaken(slug);
    const organization = { ...old, name, slug };
    change.state.organization = organization;
    change.events.push({ kind: "organization_renamed", organization, old });
  });
  return { name, slug };
}

/** It needs the whole organization. */
export function dissolve(change: OrganizationChange): void {
  const { actor, state, events } = change;
  requireRank(change, "owner");
  requireRecentMember(actor);
  state.isDeleted = true;
  events.push(
    { kind: "organization_deleted", organization: organizationOf(state.organization) },
    { kind: "memberships_ended", count: state.memberCount ?? 0 },
  );
}

export async function deleteOrganization(actor: Actor, id: string): Promise<void> {
  if (!actor.admin) requireOrganizations(actor.app);
  // The hook may cancel a subscription, so it is not run for someone who may not delete.
  await requireConsents(
    await transact(actor, [], (one) => planOrganization(one, id, {}, dissolve)),
  );
  await changeOrganization(actor, id, { isWhole: true }, dissolve);
}
