// What comes before each step of setting up single sign-on or a directory, outside any transaction.
import type { Actor } from "../../changes/actor";
import { transact } from "../../changes/transaction";
import { AuthError, rethrowAbout } from "../../protocol/errors";
import { takeFromLimit } from "../../rate-limits/shared-limit";
import type { App } from "../../runtime/app";
import type { Organization } from "../../runtime/auth-config";
import { requireConsent } from "../../runtime/hooks";
import { planOrganization, requireOwnerByAnyMethod } from "../organizations/change";
import { organizationOf } from "../organizations/records";
import type { OrganizationState } from "../organizations/state";

/** For each user, since most steps call out to a server that they have named. */
const STEPS = { limit: 120, seconds: 3600 };
const VARIABLES = { sso: "AUTH_SSO", scim: "AUTH_SCIM" };

export type SetUpFeature = keyof typeof VARIABLES;

export function requireOn({ settings }: App, ...features: SetUpFeature[]): void {
  if (features.some((feature) => settings[feature])) return;
  const names = features.map((feature) => VARIABLES[feature]).join(" or ");
  throw new AuthError("feature_off", `this takes ${names}=true`);
}

/** Whether the app offers one of these to the organization. */
export async function isOffered(
  app: App,
  given: Organization,
  ...features: SetUpFeature[]
): Promise<boolean> {
  for (const feature of features.filter((one) => app.settings[one])) {
    const proposal = { organization: organizationOf(given), feature };
    try {
      await requireConsent(app, "beforeSetUpSso", proposal, "sso_not_offered");
      return true;
    } catch (error) {
      if (!(error instanceof AuthError)) throw error;
      app.log("info", "not offered", { feature, organizationId: given.id, cause: error.detail });
    }
  }
  return false;
}

/** Throws unless the actor may set one of these up. Resolves to the whole organization as it is now. */
export async function beginStep(
  actor: Actor,
  id: string,
  ...features: SetUpFeature[]
): Promise<OrganizationState> {
  const { app, admin, session } = actor;
  requireOn(app, ...features);
  const { state } = await transact(actor, [], async (transaction) => {
    const plan = await planOrganization(
      transaction,
      id,
      { isWhole: true },
      requireOwnerByAnyMethod,
    );
    const key = ["sso", session?.user.id ?? ""];
    if (!admin && !(await takeFromLimit(transaction.db, key, STEPS, app.now())).ok)
      throw new AuthError("rate_limited", `over ${STEPS.limit} steps in an hour`);
    return plan;
  }).catch(rethrowAbout({ organizationId: id }));
  if (admin || (await isOffered(app, state.organization, ...features))) return state;
  throw new AuthError("sso_not_offered", "beforeSetUpSso did not agree");
}
