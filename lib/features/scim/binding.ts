// A member who has a directory person's address is that person from then on. If that waited for the
// directory's next write, they could unlink the address first, and no deactivation would find them.
import { listIdentities, verifiedEmailOf } from "../../accounts/identities";
import type { App } from "../../runtime/app";
import { holderOfAddress } from "../domains/records";
import { findRoles } from "../organizations/records";
import { findPeopleAt } from "./person-records";
import { writePerson } from "./person-write";

export async function bindAddress(app: App, userId: string, email: string): Promise<void> {
  const db = await app.store.open();
  const organizationId = await holderOfAddress(db, email);
  const [person] = organizationId ? await findPeopleAt(db, organizationId, email) : [];
  if (!person?.is_active || person.user_id === userId) return;
  // Each write finds its person's account afresh, also one that changes nothing.
  if ((await findRoles(db, person.organization_id, [userId])).has(userId))
    await writePerson(app, person.organization_id, { id: person.id, edit: (same) => same });
}

export async function bindMember(app: App, userId: string): Promise<void> {
  const identities = await listIdentities(await app.store.open(), userId);
  for (const email of new Set(identities.flatMap(({ claims }) => verifiedEmailOf(claims) ?? [])))
    await bindAddress(app, userId, email);
}
