import { vouchingFor } from "../../access/vouching";
import { verifiedEmailOf } from "../../accounts/identities";
import type { Feature } from "../../runtime/feature";
import { pruneBefore } from "../../store/prune";
import { findRows } from "../../store/rows";
import { loadOrganizationsPart, organizationsFollowTheAccount } from "./account";
import { listCustomerProviders, servedBy } from "./customer-providers";
import { invitationsFollowTheMembers } from "./invitation-rules";
import { pruneLog, writeToLog } from "./log";
import { ownOrganizationOf } from "./records";

declare module "../../changes/account" {
  interface Account {
    /** Only where allowedEmailDomains makes a verified address a condition of signing in. */
    customerProviders: string[];
  }
}

export const organizations: Feature = {
  name: "organizations",
  servedBy,
  mayRegister: async (app, db, newcomer) =>
    app.settings.organizations && (await import("./arrivals")).mayRegister(app, db, newcomer),
  async afterSignIn(app, userId, methodId) {
    if (app.settings.organizations && app.providers.has(methodId))
      await (await import("./arrivals")).joinByProvider(app, userId, methodId);
  },

  refuseGrant: ({ settings }, { requirements }) =>
    requirements && !settings.organizations ? "feature_off" : undefined,
  // Its address was verified before its provider was tied, and would not be at the next sign-in.
  isUnusable: (app, { customerProviders }, { provider: id, claims }) =>
    customerProviders.includes(id) &&
    vouchingFor(app, { id, serves: [] }, verifiedEmailOf(claims) ?? "") === "unverified",

  loadAccount: async (app, db, account, locking) => ({
    ...(await loadOrganizationsPart(app, db, account, locking)),
    customerProviders: app.config.allowedEmailDomains?.length
      ? await listCustomerProviders(db)
      : [],
  }),
  reconcile: organizationsFollowTheAccount,
  reconcileOrganization: invitationsFollowTheMembers,
  log: writeToLog,

  async exportData(_app, db, { id, memberships }) {
    const former = await findRows(db, "foyer_former_members", { user_id: id });
    return {
      organizations: memberships.map(ownOrganizationOf),
      formerOrganizations: former.map((row) => row.organization_id),
    };
  },
  pruners: (now) => [
    pruneBefore("foyer_member_invitations", "id", "expires_at", now),
    pruneLog(now),
  ],
};
