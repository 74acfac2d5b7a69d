import { isConnectionId } from "../../accounts/connections";
import type { Connections } from "../../runtime/connections";
import type { Feature } from "../../runtime/feature";
import type { ConnectionRow } from "../../store/schema";
import { holderOfAddress } from "../domains/records";
import { followDeletions } from "../organizations/deletion";
import { keptGroups } from "./groups";
import { backingOf, findSlot } from "./records";
import {
  connectionFollowsItsOrganization,
  deletionEndsItsSignIns,
  profileFollowsTheAddress,
  requiringLeavesAWayBack,
} from "./rules";
import { strandedAccount } from "./stranded";

declare module "../organizations/state" {
  interface OrganizationState {
    /** Only where the whole organization was loaded. */
    connection?: ConnectionRow;
  }
}

const connections: Connections = {
  find: async (app, id) => (await import("./provider")).findConnected(app, id),

  async idFor(app, email) {
    const db = await app.store.open();
    const organizationId = await holderOfAddress(db, email);
    const connection = organizationId && (await findSlot(db, organizationId)).connection;
    return connection && backingOf(connection).since !== undefined ? connection.id : undefined;
  },

  finishTrial: async (...given) => (await import("./trial")).finishTrial(...given),
};

const connectionGoesWithItsOrganization = followDeletions("connection_dropped");

export const sso: Feature = {
  name: "sso",
  buildsOn: ["organizations", "domains"],

  connections: (settings) => (settings.sso ? connections : undefined),
  awaiting: strandedAccount,

  groupsOf: async (_app, _db, _organization, { methodId, additionalClaims }) =>
    isConnectionId(methodId) ? keptGroups(additionalClaims) : undefined,

  reconcile(change) {
    profileFollowsTheAddress(change);
    connectionGoesWithItsOrganization(change);
  },

  loadOrganization: async (_app, db, { organization }, isWhole) => ({
    connection: isWhole ? (await findSlot(db, organization.id)).connection : undefined,
  }),

  reconcileOrganization(change) {
    requiringLeavesAWayBack(change);
    connectionFollowsItsOrganization(change);
    deletionEndsItsSignIns(change);
    connectionGoesWithItsOrganization(change);
  },

  async tend(app) {
    await (await import("./sweep")).sweep(app);
    if (app.settings.secrets.length > 1) await (await import("./secrets")).resealSecrets(app);
    if (app.settings.sso) await (await import("./certificates")).reviewCertificates(app);
  },
};
