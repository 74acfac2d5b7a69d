// Works out what a write to a person means for accounts and members. It only reads.

import { isDeepStrictEqual } from "node:util";
import type { Identity } from "../../accounts/identities";
import { listReleases } from "../../accounts/releases";
import type { App } from "../../runtime/app";
import type { DirectoryPersonRow } from "../../store/directory-rows";
import type { Db, OrganizationRow } from "../../store/schema";
import { groupRolesOf, rolesByGroups } from "../organizations/group-roles";
import type { Profile } from "./attributes";
import { conflict, notFound, ScimError } from "./errors";
import { groupsOfPerson, hasGroups } from "./group-records";
import { holdersOf, standingOf } from "./holders";
import { addressesOf, findPeopleAt, findPerson, peopleOfUsers } from "./person-records";
import { claimsOf, personRowOf } from "./person-row";
import { findPlaceholder, PLACEHOLDER_ISSUER } from "./placeholders";

export interface PersonWrite {
  id: string;
  isNew?: true;
  /** Absent for a deletion. */
  edit?(old: Profile): Profile;
}

export interface PersonPlan {
  old?: DirectoryPersonRow;
  /** As it is to be, or as it last was if it is deleted. */
  row: DirectoryPersonRow;
  isDeleted?: true;
  /** The identity of a placeholder that is to be made. */
  registered?: Identity;
  /** That of one whose name or address changes. */
  updated?: Identity;
  /** The user of one that is needed no more. */
  discarded?: string;
  joining?: { userId: string; roles: string[] };
  /** Set if the user's roles are to follow them. */
  groups?: string[];
  /** The users whose membership ends, and the addresses that are not to join by a sign-in. */
  removal?: { userIds: string[]; addresses: string[] };
}

interface Context {
  app: App;
  db: Db;
  organization: OrganizationRow;
  /** For a placeholder, should one be needed. */
  newUserId: string;
}

export async function planPerson(
  context: Context,
  { id, isNew, edit }: PersonWrite,
): Promise<PersonPlan> {
  const { app, db, organization } = context;
  const old = isNew ? undefined : await findPerson(db, organization.id, id);
  const placeholder = old && (await findPlaceholder(db, id));
  if (old && !edit) {
    const removal = await planRemoval(context, old, addressesOf(old));
    return { old, row: old, isDeleted: true, removal, discarded: placeholder?.userId };
  }
  if (!edit || !(old || isNew)) throw notFound("user");

  const profile = edit({
    attributes: JSON.parse(old?.attributes ?? "{}"),
    isActive: old?.is_active !== 0,
  });
  const row = await personRowOf(app, db, { id, organization_id: organization.id }, profile, old);
  if (row.is_active) return planActive(context, row, old, placeholder);
  // The old ones too, since Entra alters the name of someone whom it deletes.
  const addresses = [...addressesOf(old ?? row), ...addressesOf(row)];
  return { old, row, removal: await planRemoval(context, row, addresses) };
}

/** It spares what another active person has by now, as when someone is hired again under a new id. */
async function planRemoval(
  { db, organization }: Context,
  row: DirectoryPersonRow,
  all: string[],
): Promise<PersonPlan["removal"]> {
  const addresses: string[] = [];
  for (const address of new Set(all)) {
    const sharers = await findPeopleAt(db, organization.id, address);
    if (!sharers.some((one) => one.is_active && one.id !== row.id)) addresses.push(address);
  }
  const holders = await holdersOf(db, organization, addresses);
  const userIds = [row.user_id ?? [], holders.map(({ userId }) => userId)].flat();
  const people = await peopleOfUsers(db, organization.id, userIds);
  return { addresses, userIds: userIds.filter((id) => (people.get(id) ?? row.id) === row.id) };
}

async function planActive(
  context: Context,
  row: DirectoryPersonRow,
  old?: DirectoryPersonRow,
  placeholder?: Identity,
): Promise<PersonPlan> {
  const { app, db, organization } = context;
  const mayJoin = !old?.is_active;
  const account = await accountOf(context, row, old, placeholder);
  const plan: PersonPlan = { old, row };

  // A placeholder that is in use gives way only to a member, or to someone who joins now.
  if (account && (account.isMember || mayJoin || row.user_id !== placeholder?.userId)) {
    plan.row = { ...row, user_id: account.userId };
    plan.discarded = placeholder?.userId;
  } else if (placeholder) {
    plan.row = { ...row, user_id: placeholder.userId };
    const updated = { ...placeholder, claims: claimsOf(row), claimedEmail: row.address };
    if (!isDeepStrictEqual(updated.claims, placeholder.claims)) plan.updated = updated;
  } else if (mayJoin) {
    plan.registered = newPlaceholder(context, row);
    plan.row = { ...row, user_id: plan.registered.userId };
  }

  // A directory that has no groups leaves roles to the claims of a sign-in.
  if (groupRolesOf(organization).length > 0 && (await hasGroups(db, organization.id)))
    plan.groups = old ? await groupsOfPerson(db, row.id) : [];
  const userId = plan.row.user_id;
  if (
    userId &&
    mayJoin &&
    (plan.registered || (await standingOf(db, organization.id, userId)) !== "member")
  )
    plan.joining = { userId, roles: rolesByGroups(app, organization, plan.groups ?? []) };
  return plan;
}

/** The real account that is this person's: the one that was so far, or one that has their address. A member comes first. */
async function accountOf(
  { db, organization }: Context,
  row: DirectoryPersonRow,
  old?: DirectoryPersonRow,
  placeholder?: Identity,
): Promise<{ userId: string; isMember: boolean } | undefined> {
  // A record that is activated for the address's next holder must not bring the last one back.
  const hasPassedOn =
    row.user_id !== null &&
    !old?.is_active &&
    (await listReleases(db, row.user_id)).some(({ email }) => email === row.address);
  const linked = hasPassedOn || row.user_id === placeholder?.userId ? null : row.user_id;
  const holders = await holdersOf(db, organization, addressesOf(row));
  const userIds = [linked ?? [], holders.map(({ userId }) => userId)].flat();
  const people = await peopleOfUsers(db, organization.id, userIds);
  const isAnothers = (userId: string): boolean => (people.get(userId) ?? row.id) !== row.id;

  const own: { userId: string; isMember: boolean }[] = [];
  for (const userId of new Set(userIds.filter((id) => !isAnothers(id)))) {
    const standing = await standingOf(db, organization.id, userId);
    if (standing !== "stranger" || userId === linked)
      own.push({ userId, isMember: standing === "member" });
  }

  const other = holders.find(
    ({ userId, address }) => address === row.address && !own.some((one) => one.userId === userId),
  );
  if (other && (own.length === 0 || (old && old.address !== row.address)))
    throw conflict(
      isAnothers(other.userId)
        ? `The account that has ${row.address} belongs to another active user of this directory.`
        : `${row.address} already has an account that is not in this organization. Invite them, or have them sign in once with the organization's provider, and then try again.`,
    );
  return own.find(({ isMember }) => isMember) ?? own[0];
}

function newPlaceholder(
  { app, organization, newUserId }: Context,
  row: DirectoryPersonRow,
): Identity {
  const { settings, config } = app;
  if (
    !(
      settings.registration ||
      organization.opens_registration ||
      config.organizations?.invitationsOpenRegistration
    )
  )
    throw new ScimError(
      403,
      `${row.address} has no account, and this app's registration is closed. Its admin can open it for this organization.`,
    );
  return {
    id: crypto.randomUUID(),
    userId: newUserId,
    issuer: PLACEHOLDER_ISSUER,
    subject: row.id,
    provider: "SCIM",
    claims: claimsOf(row),
    additionalClaims: {},
    claimedEmail: row.address,
    roles: [],
    linkedAt: app.now(),
    lastUsedAt: app.now(),
  };
}
