import { isConnectionId } from "../../accounts/connections";
import type { Feature } from "../../runtime/feature";
import { pruneBefore } from "../../store/prune";
import { findRows } from "../../store/rows";
import { loadOrganizationsPart, organizationsFollowTheAccount } from "./account";
import {
  addressesFollowTheirVoucher,
  customersAmong,
  isOvertrusted,
  servedBy,
  usersOvertrusted,
} from "./customer-providers";
import { pruneDeleted } from "./deletion";
import { invitationsFollowTheMembers } from "./invitation-rules";
import { pruneLog, writeToLog } from "./log";
import { ownOrganizationOf } from "./records";

declare module "../../changes/account" {
  interface Account {
    /** Those of its identities' providers that a customer runs. */
    customerProviders: string[];
  }
}

export const organizations: Feature = {
  name: "organizations",
  servedBy,
  mayRegister: async (app, db, newcomer) =>
    app.settings.organizations && (await import("./arrivals")).mayRegister(app, db, newcomer),
  async afterSignIn(app, assertion) {
    const { methodId } = assertion;
    if (app.settings.organizations && (app.providers.has(methodId) || isConnectionId(methodId)))
      await (await import("./arrivals")).joinByProvider(app, assertion);
  },

  async afterRecheck(app, assertion) {
    if (isConnectionId(assertion.methodId))
      await (await import("./arrivals")).followProvider(app, assertion);
  },

  refuseGrant: ({ settings }, { requirements }) =>
    requirements && !settings.organizations ? "feature_off" : undefined,
  isUnusable: (app, account, identity) =>
    Boolean(app.config.allowedEmailDomains?.length) && isOvertrusted(app, account, identity),

  loadAccount: async (app, db, account, locking) => ({
    ...(await loadOrganizationsPart(app, db, account, locking)),
    customerProviders: await customersAmong(db, account.identities),
  }),
  reconcile(change) {
    addressesFollowTheirVoucher(change);
    organizationsFollowTheAccount(change);
  },
  reconcileOrganization: invitationsFollowTheMembers,
  log: writeToLog,

  async exportData(_app, db, { id, memberships }) {
    const former = await findRows(db, "foyer_former_members", { user_id: id });
    return {
      organizations: memberships.map(ownOrganizationOf),
      formerOrganizations: former.map((row) => row.organization_id),
    };
  },
  usersToReconcile: usersOvertrusted,
  pruners: (now) => [
    pruneBefore("foyer_member_invitations", "id", "expires_at", now),
    pruneLog(now),
    pruneDeleted,
  ],
};
