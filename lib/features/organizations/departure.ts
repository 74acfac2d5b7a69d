// What becomes of a user's organizations when the user is deleted. This also runs while the feature
// is off, so that none is found without an owner when it is turned on again.
import { AuthError } from "../../protocol/errors";
import type { App } from "../../runtime/app";
import type { Organization } from "../../runtime/auth-config";
import { announce } from "../../runtime/events";
import { deleteRows } from "../../store/rows";
import type { Db } from "../../store/schema";
import { labelOfUser, record } from "./log";
import {
  hasOtherMember,
  hasOtherOwner,
  listMemberships,
  lockOrganization,
  organizationOf,
} from "./records";

/** Throws if the user is the only owner of one that has other members. */
async function sortOut(
  db: Db,
  userId: string,
): Promise<Record<"staying" | "going", Organization[]>> {
  const [staying, going, stranded]: [Organization[], Organization[], Organization[]] = [[], [], []];
  for (const own of await listMemberships(db, userId)) {
    const isAlone = !(await hasOtherMember(db, own.id, userId));
    const isNeeded = own.role === "owner" && !(await hasOtherOwner(db, own.id, userId));
    (isAlone ? going : isNeeded ? stranded : staying).push(organizationOf(own));
  }
  if (stranded.length === 0) return { staying, going };
  const slugs = stranded.map(({ slug }) => slug).join(", ");
  throw new AuthError(
    "sole_owner",
    `the user is the only owner of ${slugs}. Make someone else an owner first`,
  );
}

/** The organizations that would be deleted with the user. Throws if one cannot spare them. */
export async function organizationsGoingWith(db: Db, userId: string): Promise<Organization[]> {
  return (await sortOut(db, userId)).going;
}

/**
 * Call it under the user's lock, and call what it returns once that has committed. `agreed` are the
 * organizations whose deletion the owner's hook has agreed to.
 */
export async function leaveAll(
  app: App,
  db: Db,
  userId: string,
  agreed: Organization[],
): Promise<() => Promise<void>> {
  // In one order, so that two deletions cannot wait for each other.
  const ids = (await listMemberships(db, userId)).map(({ id }) => id).sort();
  for (const id of ids) await lockOrganization(db, id);
  const { staying, going } = await sortOut(db, userId);

  if (going.some(({ id }) => !agreed.some((one) => one.id === id)))
    throw new AuthError("nothing_pending", "an organization of the user's changed meanwhile");
  for (const { id } of going) await deleteRows(db, "foyer_organizations", { id });
  for (const { id } of staying) {
    const actor = await labelOfUser(db, userId);
    const entry = { actor, byAppAdmin: false, subject: actor, detail: "", at: app.now() };
    await record(db, id, { ...entry, action: "left" });
  }
  return async () => {
    for (const organization of staying) await announce(app, "onLeave", { organization, userId });
    for (const organization of going) await announce(app, "onDeleteOrganization", { organization });
  };
}
