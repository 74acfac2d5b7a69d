// Creates, renames and deletes an organization.

import { userLock } from "../../accounts/users";
import type { Actor } from "../../changes/actor";
import { requireConsents } from "../../changes/record";
import { transact } from "../../changes/transaction";
import { AuthError, rethrowAbout } from "../../protocol/errors";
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
import { checkedName, type Naming, slugLock, slugTaken, withNaming } from "./naming";
import {
  findOrganization,
  insertOrganization,
  listMemberships,
  organizationOf,
  unknownOrganization,
} from "./records";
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
  const isDerived = !typed.slug.trim();
  return withNaming(await app.store.open(), typed, (naming) =>
    create(actor, naming, userId, isDerived),
  );
}

async function create(
  actor: Actor,
  { name, slug }: Naming,
  userId: string,
  isDerived: boolean,
): Promise<Organization> {
  const [{ app }, id] = [actor, crypto.randomUUID()];
  const organization = { id, name, slug };

  /** What the first request of a double click has made. Failing that, it throws if the slug is taken. */
  const findRepeat = async (db: Db): Promise<Organization | undefined> => {
    const isTaken = (await findOrganization(db, { slug })) !== undefined;
    for (const own of actor.admin ? [] : await listMemberships(db, userId)) {
      if (own.role !== "owner" || own.name !== name || !(isDerived || own.slug === slug)) continue;
      const row = await findOrganization(db, { id: own.id });
      if (row && app.now() < row.created_at + REPEAT_MS) return organizationOf(row);
    }
    if (isTaken) throw slugTaken(slug);
    return undefined;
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
      admit(change, db, { userId, roles: ["owner"], by: "creation" }),
    );
    return organization;
  });
}

/** What is undefined stays as it is, also if another tab has changed it. */
export async function renameOrganization(
  actor: Actor,
  id: string,
  typed: Partial<Naming>,
): Promise<Naming> {
  if (typed.slug === undefined)
    return rename(actor, id, {
      name: typed.name === undefined ? undefined : checkedName(typed.name),
    });
  const db = await actor.app.store.open();
  const basis = typed.name ?? (await findOrganization(db, { id }))?.name;
  if (basis === undefined) throw unknownOrganization(id);
  const save = ({ name, slug }: Naming): Promise<Naming> =>
    rename(actor, id, { name: typed.name && name, slug });
  return withNaming(db, { name: basis, slug: typed.slug }, save, id);
}

async function rename(actor: Actor, id: string, wanted: Partial<Naming>): Promise<Naming> {
  const locks = wanted.slug ? [slugLock(wanted.slug)] : [];
  const { state } = await changeOrganization(actor, id, { locks }, async (change, db) => {
    requireRank(change, "admin");
    const old = change.state.organization;
    const { name = old.name, slug = old.slug } = wanted;
    if (name === old.name && slug === old.slug) return;
    if (slug !== old.slug && (await findOrganization(db, { slug }))) throw slugTaken(slug);
    const organization = { ...old, name, slug };
    change.state.organization = organization;
    change.events.push({ kind: "organization_renamed", organization, old });
  });
  return { name: state.organization.name, slug: state.organization.slug };
}

/** It needs the whole organization. */
export function dissolve(change: OrganizationChange): void {
  const { actor, state, events } = change;
  requireRank(change, "owner");
  requireRecentMember(actor);
  state.isDeleted = true;
  events.push(
    { kind: "organization_deleted", organization: organizationOf(state.organization) },
    {
      kind: "memberships_ended",
      organizationId: state.organization.id,
      count: state.memberCount ?? 0,
    },
  );
}

export async function deleteOrganization(actor: Actor, id: string): Promise<void> {
  if (!actor.admin) requireOrganizations(actor.app);
  // The hook may cancel a subscription, so it is not run for someone who may not delete.
  await transact(actor, [], (one) => planOrganization(one, id, {}, dissolve))
    .then(requireConsents)
    .catch(rethrowAbout({ organizationId: id }));
  await changeOrganization(actor, id, { isWhole: true }, dissolve);
}
