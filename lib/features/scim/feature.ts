import { has } from "../../changes/change";
import { bestEffort } from "../../runtime/failures";
import type { Feature } from "../../runtime/feature";
import type { DirectoryTokenRow } from "../../store/directory-rows";
import { pruneBefore } from "../../store/prune";
import { findRows } from "../../store/rows";
import type { Db } from "../../store/schema";
import { followDeletions } from "../organizations/deletion";
import type { OrganizationChange } from "../organizations/state";
import { listTokens } from "./directories";
import { listGroupsOf } from "./group-records";
import { placeholderGivesWay } from "./placeholders";

declare module "../organizations/state" {
  interface OrganizationState {
    /** Those that work, the newest first. Only where the whole organization was loaded. */
    directoryTokens?: DirectoryTokenRow[];
  }
}

const directoryFollowsItsOrganization = followDeletions("directory_ended");

function rolesFollowTheMapping(change: OrganizationChange): void {
  const { app, state, events } = change;
  if (app.settings.scim && has(change, "group_role_set") && !has(change, "directory_roles_due"))
    events.push({ kind: "directory_roles_due", organizationId: state.organization.id });
}

function peopleFollowTheMembers(change: OrganizationChange): void {
  const { app, actor, events } = change;
  if (!app.settings.scim || actor.system === "SCIM" || has(change, "directory_member_due")) return;
  const joined = events.find((event) => event.kind === "member_joined");
  if (joined) events.push({ kind: "directory_member_due", userId: joined.member.id });
}

/** What organizations' directories say of this user. */
async function exportPeople(db: Db, user_id: string): Promise<object> {
  const directories: object[] = [];
  for (const row of await findRows(db, "foyer_directory_people", { user_id }))
    directories.push({
      organizationId: row.organization_id,
      active: row.is_active === 1,
      attributes: JSON.parse(row.attributes),
      groups: (await listGroupsOf(db, [row.id])).map(({ name }) => name),
    });
  return directories.length > 0 ? { directories } : {};
}

export const scim: Feature = {
  name: "scim",
  buildsOn: ["organizations", "domains"],

  awaiting: async (app, db, newcomer) => (await import("./arrivals")).awaiting(app, db, newcomer),
  // While it is off or has no token its groups are out of date, and must not overrule a provider's.
  groupsOf: async (app, db, organization, assertion) =>
    app.settings.scim && (await listTokens(db, organization.id, app.now())).length > 0
      ? (await import("./arrivals")).groupsOf(db, organization, assertion)
      : undefined,

  async afterSignIn(app, { userId, email }) {
    if (app.settings.scim && email)
      await bestEffort(app, "finding a member in a directory", async () =>
        (await import("./binding")).bindAddress(app, userId, email),
      );
  },

  reconcile(change) {
    placeholderGivesWay(change);
    directoryFollowsItsOrganization(change);
  },
  loadOrganization: async (app, db, { organization }, isWhole) => ({
    directoryTokens: isWhole ? await listTokens(db, organization.id, app.now()) : undefined,
  }),
  reconcileOrganization(change) {
    peopleFollowTheMembers(change);
    rolesFollowTheMapping(change);
    directoryFollowsItsOrganization(change);
  },

  exportData: (_app, db, { id }) => exportPeople(db, id),
  pruners: (now) => [pruneBefore("foyer_directory_tokens", "id", "expires_at", now)],
  tend: async (app) => (await import("./cleanup")).tend(app),
};
