import type { Feature } from "../../runtime/feature";
import { pruneBefore } from "../../store/prune";
import { type FoundToken, findOrganizationTokens, usersWhoseTokenSkipped } from "./lookup";
import {
  findTokenRows,
  listTokens,
  loadTokens,
  pruneEarlierGenerations,
  type TokenGrant,
} from "./records";
import {
  handOverTokens,
  tokenRestriction,
  tokensFollowTheirOrganization,
  tokensFollowTheirProof,
} from "./rules";

/** An expired token stays listed for this long. */
const EXPIRED_MS = 30 * 86_400_000;

declare module "../../changes/account" {
  interface Account {
    tokens: TokenGrant[];
  }
}

declare module "../organizations/state" {
  interface OrganizationState {
    /** Those that were made for it, by the people concerned. */
    tokens: FoundToken[];
  }
}

export const apiTokens: Feature = {
  name: "api-tokens",
  buildsOn: ["organizations"],
  refuseGrant: (rules, { kind }, holder) =>
    kind === "token" && tokenRestriction(rules, holder) ? "forbidden" : undefined,

  identitiesInUse: async (db, userId) =>
    (await findTokenRows(db, userId)).map((row) => row.identity_id),

  loadAccount: async (_app, db, account) => ({ tokens: await loadTokens(db, account) }),
  reconcile: tokensFollowTheirProof,
  handOver: handOverTokens,

  loadOrganization: async (app, db, { organization, people }, isWhole) => ({
    tokens: await findOrganizationTokens(
      app,
      db,
      organization.id,
      isWhole ? undefined : people.flatMap(({ id, role }) => (role ? id : [])),
    ),
  }),
  reconcileOrganization: tokensFollowTheirOrganization,

  exportData: async (app, _db, account) => ({ apiTokens: listTokens(app, account) }),
  pruners: (now) => [
    pruneBefore("foyer_api_tokens", "id", "expires_at", now - EXPIRED_MS),
    pruneEarlierGenerations,
  ],
  usersToReconcile: async (app, db) =>
    app.settings.twoFactor ? usersWhoseTokenSkipped(db, app.now()) : [],
};
