// What organizations do for someone who signs in.

import { vouchingFor } from "../../access/vouching";
import { isConnectionId } from "../../accounts/connections";
import { AuthError } from "../../protocol/errors";
import type { App } from "../../runtime/app";
import { bestEffort } from "../../runtime/failures";
import type { Assertion, Newcomer } from "../../runtime/feature";
import { findRow, findRows } from "../../store/rows";
import type { Db, OrganizationRow } from "../../store/schema";
import { changeOrganization } from "./change";
import { listTiedTo } from "./customer-providers";
import { followGroups, groupRolesOf, rolesByGroups } from "./group-roles";
import { join } from "./join";
import { listReceived } from "./received";
import { hasOtherMember } from "./records";
import { departureOf, removalOf } from "./removals";
import { areSameRoles, heldRoles } from "./roles";
import type { OrganizationChange } from "./state";

/** While registration is closed: by an invitation, or by a provider that an admin has opened it to. */
export async function mayRegister(app: App, db: Db, newcomer: Newcomer): Promise<boolean> {
  const { voucher, email, issuer, subject } = newcomer;
  for (const { id, opens_registration } of voucher.serves ? await listTiedTo(db, voucher.id) : [])
    if (
      opens_registration &&
      (await removalOf(db, id, [{ issuer, subject, claimedEmail: email }])) === undefined
    )
      return true;
  if (!email || !app.config.organizations?.invitationsOpenRegistration) return false;
  return (await findRows(db, "foyer_member_invitations", { email })).some(
    ({ organization_id, expires_at }) =>
      expires_at > app.now() &&
      vouchingFor(app, voucher, email, organization_id) === "authoritative",
  );
}

/** After a sign-in, which it cannot fail. It does not bring back someone who left or was removed. */
export function joinByProvider(app: App, assertion: Assertion): Promise<void> {
  return inEachTied(app, assertion, async (db, tied, groups) => {
    if (!(await updateRoles(app, db, tied, assertion.userId, groups)))
      await joinIfNew(app, db, tied, assertion.userId, groups);
  });
}

export function followProvider(app: App, assertion: Assertion): Promise<void> {
  return inEachTied(app, assertion, (db, tied, groups) =>
    updateRoles(app, db, tied, assertion.userId, groups),
  );
}

/** `groups` is undefined if they are unknown, which is not the same as none. */
async function inEachTied(
  app: App,
  assertion: Assertion,
  work: (db: Db, tied: OrganizationRow, groups?: string[]) => Promise<unknown>,
): Promise<void> {
  const event = "joining a provider's organization";
  await bestEffort(app, event, async () => {
    const db = await app.store.open();
    for (const tied of await listTiedTo(db, assertion.methodId)) {
      let groups: string[] | undefined;
      for (const feature of groupRolesOf(tied).length > 0 ? app.features : [])
        groups = (await feature.groupsOf?.(app, db, tied, assertion)) ?? groups;
      await bestEffort(app, event, () => work(db, tied, groups));
    }
  });
}

/** False if they are no member. */
async function updateRoles(
  app: App,
  db: Db,
  tied: OrganizationRow,
  userId: string,
  groups?: string[],
): Promise<boolean> {
  const row = await findRow(db, "foyer_members", { organization_id: tied.id, user_id: userId });
  if (!row) return false;
  const held = heldRoles(row);
  if (groups && !areSameRoles(held, rolesByGroups(app, tied, groups, held)))
    await changeOrganization({ app, system: "SSO" }, tied.id, { userIds: [userId] }, (change) =>
      followGroups(change, userId, groups),
    );
  return true;
}

async function joinIfNew(
  app: App,
  store: Db,
  tied: OrganizationRow,
  userId: string,
  groups: string[] = [],
): Promise<void> {
  const key = { organization_id: tied.id, user_id: userId };
  const isExcluded = async (db: Db, { tied_by }: OrganizationRow): Promise<boolean> =>
    tied_by === userId || (await departureOf(db, key)) !== undefined;
  if (await isExcluded(store, tied)) return;
  // Joining would end the invitation whose link they are following, and lose the role that it gives.
  if ((await listReceived(app, store, userId, { organizationId: tied.id })).length > 0) return;
  // One that was written to the store with no members, as the demo's is, belongs to the first who comes.
  const isFirst =
    !isConnectionId(tied.provider ?? "") && !(await hasOtherMember(store, tied.id, userId));
  const check = async ({ state: { organization } }: OrganizationChange, db: Db): Promise<void> => {
    const isStillFirst = isFirst && !(await hasOtherMember(db, tied.id, userId));
    if (
      organization.provider !== tied.provider ||
      (await isExcluded(db, organization)) ||
      isFirst !== isStillFirst
    )
      throw new AuthError("nothing_pending", "the organization changed during the sign-in");
  };
  await join({ app }, tied.id, {
    userId,
    roles: isFirst ? ["owner"] : rolesByGroups(app, tied, groups),
    by: "provider",
    check,
  });
}
