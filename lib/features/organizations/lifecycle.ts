// Creates, renames and deletes an organization.

import { userLock } from "../../accounts/users";
import { AuthError } from "../../protocol/errors";
import type { App } from "../../runtime/app";
import type { Organization } from "../../runtime/auth-config";
import { announce, requireConsent } from "../../runtime/events";
import { deleteRows, findRow, insertRow, updateRows } from "../../store/rows";
import type { Db } from "../../store/schema";
import {
  type Agent,
  beginChange,
  changeOrganization,
  requireOrganizations,
  requireRecentAgent,
} from "./change";
import { insertMember } from "./join";
import { labelOfUser } from "./log";
import { checkedNaming, type Naming, slugLock, slugTaken } from "./naming";
import { findMembership, organizationOf } from "./records";

const REPEAT_MS = 30_000;

export function usersCanCreate({ config }: App): boolean {
  return config.organizations?.usersCanCreate ?? true;
}

export async function createOrganization(
  agent: Agent,
  typed: Naming,
  userId: string,
): Promise<Organization> {
  const { app } = agent;
  requireOrganizations(app);
  if (agent.session && !usersCanCreate(app))
    throw new AuthError("creation_refused", "organizations.usersCanCreate is false");
  const organization = { id: crypto.randomUUID(), ...checkedNaming(typed) };
  const { id, slug, name } = organization;

  /** Throws if the slug is taken, unless that was by the first request of a double click. */
  const findRepeat = async (db: Db): Promise<Organization | undefined> => {
    if (!(await findRow(db, "foyer_organizations", { slug }))) return undefined;
    const own = agent.session && (await findMembership(db, userId, "slug", slug));
    if (own?.role === "owner" && own.name === name && app.now() < own.created_at + REPEAT_MS)
      return organizationOf(own);
    throw slugTaken(slug);
  };
  const event = { organization, userId };
  const early = await findRepeat(await app.store.open());
  if (early) return early;
  await requireConsent(app, "beforeCreateOrganization", event, "creation_refused");

  const late = await agent.transaction([slugLock(slug), userLock(userId)], async (db) => {
    const repeat = await findRepeat(db);
    if (repeat) return repeat;
    const created_at = app.now();
    const unset = { provider: null, requires_provider: 0, requires_second_factor: 0 } as const;
    await insertRow(db, "foyer_organizations", {
      ...organization,
      ...unset,
      revision: 0,
      created_at,
    });
    await insertMember(db, { organization_id: id, user_id: userId, role: "owner", created_at });
    await (await beginChange(agent, db, id)).log("created", await labelOfUser(db, userId), "owner");
    return undefined;
  });
  if (late) return late;
  await announce(app, "onCreateOrganization", event);
  await announce(app, "onJoin", { ...event, role: "owner", by: "creation" });
  return organization;
}

export async function renameOrganization(agent: Agent, id: string, typed: Naming): Promise<Naming> {
  const { name, slug } = checkedNaming(typed);
  const holdingSlug: Agent = {
    ...agent,
    transaction: (locks, work) => agent.transaction([...locks, slugLock(slug)], work),
  };
  await changeOrganization(holdingSlug, id, "admin", async ({ db, organization, log }) => {
    if (name === organization.name && slug === organization.slug) return;
    if (slug !== organization.slug && (await findRow(db, "foyer_organizations", { slug })))
      throw slugTaken(slug);
    await updateRows(db, "foyer_organizations", { id }, { name, slug });
    await log("renamed", name, slug);
  });
  return { name, slug };
}

export async function deleteOrganization(agent: Agent, id: string): Promise<void> {
  const { app } = agent;
  // The hook may cancel a subscription, so it is not run for someone who may not delete.
  const organization = await changeOrganization(agent, id, "owner", async (change) =>
    organizationOf(change.organization),
  );
  requireRecentAgent(agent);
  await askBeforeDeleting(app, organization);
  // Members, invitations, tokens and the log go too, by their foreign keys.
  await changeOrganization(agent, id, "owner", async ({ db, log }) => {
    await log("deleted");
    await deleteRows(db, "foyer_organizations", { id });
  });
  await announce(app, "onDeleteOrganization", { organization });
}

export function askBeforeDeleting(app: App, organization: Organization): Promise<void> {
  const refusal = "organization_deletion_refused";
  return requireConsent(app, "beforeDeleteOrganization", { organization }, refusal);
}
