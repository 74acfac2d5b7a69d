// Carries a person's plan out, in a transaction that holds its users' locks and the organization's.
import { addToCounts } from "../../accounts/daily-counts";
import { insertUser } from "../../accounts/users";
import { record } from "../../changes/record";
import type { Transaction } from "../../changes/transaction";
import { ISSUERS } from "../../methods/method";
import { deleteRows, insertRow, updateRows } from "../../store/rows";
import type { Db } from "../../store/schema";
import { editOrganization } from "../organizations/change";
import { followGroups } from "../organizations/group-roles";
import { admit } from "../organizations/join";
import { organizationOf } from "../organizations/records";
import { type OrganizationChange, putRoles } from "../organizations/state";
import { addToPeople } from "./directories";
import { ScimError } from "./errors";
import { MAX_PEOPLE } from "./limits";
import type { PersonPlan } from "./person-plan";
import { addressesOf } from "./person-records";

export function usersOf({ row, discarded, removal }: PersonPlan): string[] {
  return [...new Set([row.user_id ?? [], discarded ?? [], removal?.userIds ?? []].flat())];
}

/** `name` is the one that `beforeRegister` has given a new user. */
export async function commitPerson(
  transaction: Transaction,
  plan: PersonPlan,
  name: string | null,
): Promise<void> {
  const [{ db }, { row, registered, updated }] = [transaction, plan];
  if (registered) {
    const { userId, linkedAt } = registered;
    await insertUser(db, { id: userId, custom_name: name, created_at: linkedAt }, registered);
    await record(transaction, [{ kind: "registered", identity: registered }], { userId });
  }
  if (updated)
    await record(transaction, [{ kind: "placeholder_updated", identity: updated }], {
      userId: updated.userId,
    });
  await saveRow(db, plan);
  await editOrganization(transaction, row.organization_id, { userIds: usersOf(plan) }, (change) =>
    editMembers(change, db, plan),
  );
  // Last, since sign-ins may wait for this row.
  if (registered) await addToCounts(db, registered.linkedAt, { registrations: 1 });
}

async function saveRow(db: Db, { old, row, isDeleted }: PersonPlan): Promise<void> {
  const { id, ...columns } = row;
  if (isDeleted) {
    await deleteRows(db, "foyer_directory_people", { id });
    await addToPeople(db, row.organization_id, -1);
  } else if (old) await updateRows(db, "foyer_directory_people", { id }, columns);
  else if (await addToPeople(db, row.organization_id, 1))
    await insertRow(db, "foyer_directory_people", row);
  else
    throw new ScimError(
      403,
      `A directory can have ${MAX_PEOPLE} users. Delete some inactive ones.`,
    );
}

async function editMembers(change: OrganizationChange, db: Db, plan: PersonPlan): Promise<void> {
  const { row, joining, groups, removal, discarded } = plan;
  const exclusion = {
    kind: "exclusion_updated",
    organizationId: row.organization_id,
    endedAt: change.now,
  } as const;
  if (joining) {
    await admit(change, db, { ...joining, by: "provider" });
    for (const released of addressesOf(row))
      change.events.push({ ...exclusion, traces: [], released });
  }
  if (groups && row.user_id) followGroups(change, row.user_id, groups);
  if (removal) {
    for (const userId of removal.userIds) endMembership(change, userId, "member_removed");
    // Also for someone who has no user yet, and whom a first sign-in would otherwise join.
    const traces = removal.addresses.map((subject) => ({ issuer: ISSUERS.email, subject }));
    change.events.push({ ...exclusion, traces });
  }
  // Not as a removal, which would be held against the address that the real account has.
  if (discarded) endMembership(change, discarded, "member_left");
}

/** Also the last owner's, since access has to end. An admin of the app can name another. */
function endMembership(
  change: OrganizationChange,
  userId: string,
  kind: "member_removed" | "member_left",
): void {
  const member = change.state.people.find(({ id, role }) => id === userId && role);
  if (!member) return;
  putRoles(change, member, []);
  change.events.push({ kind, organization: organizationOf(change.state.organization), member });
}
