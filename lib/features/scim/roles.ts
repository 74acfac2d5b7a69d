// Brings members' roles in line with their groups. A change marks its people as due, and they are
// worked off in batches, so that no transaction is long and a crash loses nobody.
import { userLock } from "../../accounts/users";
import { transact } from "../../changes/transaction";
import type { App } from "../../runtime/app";
import type { DirectoryPersonRow } from "../../store/directory-rows";
import type { Db, OrganizationRow } from "../../store/schema";
import { editOrganization } from "../organizations/change";
import { followGroups, rolesByGroups } from "../organizations/group-roles";
import { findOrganization, findRoles, lockOrganization } from "../organizations/records";
import { areSameRoles, heldRoles } from "../organizations/roles";
import { groupsOfPeople } from "./group-records";
import { holdersOf } from "./holders";
import { addressesOf, listDue, peopleOfUsers, setDue } from "./person-records";

/** A member whose roles are not what their groups bring. */
interface Mismatch {
  personId: string;
  userId: string;
  groups: string[];
}

export async function followDueGroups(app: App, organizationId: string): Promise<void> {
  const store = await app.store.open();
  for (;;) {
    const due = await listDue(store, organizationId);
    const organization = due.length > 0 && (await findOrganization(store, { id: organizationId }));
    if (!organization) return;
    const userIds = (await mismatchesOf(app, store, organization, due)).map(({ userId }) => userId);
    await followBatch(app, organizationId, userIds);
  }
}

/** Only the users who seemed to need it are locked. If another does by now, they stay due. */
function followBatch(app: App, id: string, userIds: string[]): Promise<void> {
  return transact({ app, system: "SCIM" }, userIds.map(userLock), async (transaction) => {
    const { db } = transaction;
    const organization = await lockOrganization(db, id);
    const due = await listDue(db, id);
    if (!organization || due.length === 0) return;
    const mismatches = await mismatchesOf(app, db, organization, due);
    await editOrganization(transaction, id, { userIds }, (change) => {
      for (const { userId, groups } of mismatches) followGroups(change, userId, groups);
    });
    const left = mismatches.filter(({ userId }) => !userIds.includes(userId));
    const done = due.filter((person) => !left.some(({ personId }) => personId === person.id));
    await setDue(
      db,
      done.map((person) => person.id),
      0,
    );
  });
}

/** By address too, since a member's account may be newer than the directory's last write. */
async function mismatchesOf(
  app: App,
  db: Db,
  organization: OrganizationRow,
  due: DirectoryPersonRow[],
): Promise<Mismatch[]> {
  const active = due.filter((person) => person.is_active);
  const holders = await holdersOf(db, organization, active.flatMap(addressesOf));
  const pairs = active.flatMap((person) => {
    const addresses = addressesOf(person);
    const others = holders.flatMap(({ userId, address }) =>
      addresses.includes(address) ? userId : [],
    );
    const own = new Set([person.user_id ?? [], others].flat());
    return [...own].map((userId) => ({ personId: person.id, userId }));
  });
  const userIds = pairs.map(({ userId }) => userId);
  const people = await peopleOfUsers(db, organization.id, userIds);
  const members = await findRoles(db, organization.id, userIds);
  const groupsByPerson = await groupsOfPeople(
    db,
    due.map(({ id }) => id),
  );

  return pairs.flatMap(({ personId, userId }) => {
    const [member, groups = []] = [members.get(userId), groupsByPerson.get(personId)];
    if (!member || (people.get(userId) ?? personId) !== personId) return [];
    const held = heldRoles(member);
    return areSameRoles(held, rolesByGroups(app, organization, groups, held))
      ? []
      : { personId, userId, groups };
  });
}
