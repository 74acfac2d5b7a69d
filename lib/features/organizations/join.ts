import { userLock } from "../../accounts/users";
import type { Actor } from "../../changes/actor";
import { has } from "../../changes/change";
import { transact } from "../../changes/transaction";
import { AuthError, rethrowAbout } from "../../protocol/errors";
import type { JoinEvent } from "../../runtime/auth-config";
import { requireConsent } from "../../runtime/hooks";
import { findRow } from "../../store/rows";
import type { Db } from "../../store/schema";
import { editOrganization } from "./change";
import { untilCurrent } from "./consent";
import {
  countMembers,
  listMemberships,
  MAX_ORGANIZATIONS_PER_USER,
  organizationOf,
} from "./records";
import { mainRole } from "./roles";
import { type OrganizationChange, putRoles, roleIn } from "./state";

interface Joining extends Pick<JoinEvent, "userId" | "roles" | "by"> {
  /** Runs under the lock, and throws unless what lets the user in still holds. */
  check?(change: OrganizationChange, db: Db): Promise<void>;
}

/** Resolves to false if the user is a member already. */
export function join(actor: Actor, id: string, joining: Joining): Promise<boolean> {
  const [{ app }, { userId, roles, by }] = [actor, joining];
  const hasHook = app.config.hooks?.beforeJoin !== undefined;

  return untilCurrent(actor, id, async ({ db: store, seen, requireUnchanged }) => {
    if (hasHook) {
      const proposal = {
        organization: organizationOf(seen),
        userId,
        role: mainRole(roles),
        roles,
        by,
      };
      const members = await countMembers(store, id);
      if (await findRow(store, "foyer_members", { organization_id: id, user_id: userId }))
        return false;
      await requireConsent(app, "beforeJoin", { ...proposal, members }, "join_refused");
    }

    const outcome = await transact(actor, [userLock(userId)], (transaction) =>
      editOrganization(transaction, id, { userIds: [userId] }, async (change, db) => {
        if (roleIn(change.state, userId)) return;
        if (hasHook) requireUnchanged(change);
        await admit(change, db, joining);
      }),
    );
    return has(outcome, "member_joined");
  }).catch(rethrowAbout({ organizationId: id }));
}

/** For a change that holds the user's lock, and has them in its scope. */
export async function admit(
  change: OrganizationChange,
  db: Db,
  { userId, roles, by, check }: Joining,
): Promise<void> {
  await check?.(change, db);
  const { state, events } = change;
  const member = state.people.find(({ id }) => id === userId);
  if (!member) throw new AuthError("user_unknown");
  if (member.isDisabled) throw new AuthError("account_disabled", "that user is disabled");
  if ((await listMemberships(db, userId)).length >= MAX_ORGANIZATIONS_PER_USER)
    throw new AuthError(
      "too_many_organizations",
      `a user can be in ${MAX_ORGANIZATIONS_PER_USER} organizations`,
    );
  putRoles(change, member, roles);
  const kind = by === "creation" ? "organization_created" : "member_joined";
  events.push({ kind, organization: state.organization, member, roles, by });
}
