// What a directory knows of someone who signs in.
import { isConnectionId } from "../../accounts/connections";
import { listIdentities } from "../../accounts/identities";
import type { App } from "../../runtime/app";
import type { Assertion, Awaiting, Newcomer } from "../../runtime/feature";
import type { Db, OrganizationRow } from "../../store/schema";
import { holderOfAddress } from "../domains/records";
import { groupsOfPerson, hasGroups } from "./group-records";
import { holdersAmong } from "./holders";
import { findPeopleAt, peopleOfUsers } from "./person-records";
import { findPlaceholder } from "./placeholders";

export async function awaiting(
  app: App,
  db: Db,
  { email, voucher }: Required<Newcomer>,
): Promise<Awaiting | undefined> {
  const organizationId = await holderOfAddress(db, email);
  if (!organizationId) return undefined;
  if (isConnectionId(voucher.id) && !voucher.serves?.includes(organizationId)) return undefined;
  const [person] = await findPeopleAt(db, organizationId, email);
  // Someone who was deactivated before they came must not get past a closed registration.
  if (!person || !(person.is_active || app.settings.registration)) return undefined;
  const identity = await findPlaceholder(db, person.id);
  return identity?.userId === person.user_id ? { identity, mayJoin: true } : undefined;
}

/** Undefined where the claims of the sign-in are to count instead. */
export async function groupsOf(
  db: Db,
  organization: OrganizationRow,
  { userId }: Assertion,
): Promise<string[] | undefined> {
  if (!(await hasGroups(db, organization.id))) return undefined;
  const personId = await personOf(db, organization, userId);
  return personId === undefined ? undefined : groupsOfPerson(db, personId);
}

/** By address too, since the account may be newer than the directory's last write. */
async function personOf(
  db: Db,
  organization: OrganizationRow,
  userId: string,
): Promise<string | undefined> {
  const linked = (await peopleOfUsers(db, organization.id, [userId])).get(userId);
  if (linked) return linked;
  for (const { address } of await holdersAmong(
    db,
    organization,
    await listIdentities(db, userId),
  )) {
    const [person] = await findPeopleAt(db, organization.id, address);
    if (person?.is_active) return person.id;
  }
  return undefined;
}
