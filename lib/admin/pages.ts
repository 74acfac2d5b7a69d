import { notFound } from "next/navigation";
import { connection } from "next/server";
import { rolesIn } from "../changes/account-edits";
import { requireShownTo } from "../changes/actor";
import { findGrant } from "../features/api-tokens/lookup";
import { echoed } from "../features/organizations/echoed";
import { field, finishAction, type Place, segmentOf, urlOf } from "../http/form-action";
import { formActions } from "../http/forms/action";
import { requireRole, requireSession, requireUser } from "../http/next-session";
import { type StatusReport, statusReport } from "../http/status";
import { announcedIn } from "../http/user-action";
import { cleanText } from "../protocol/claims";
import { AuthError } from "../protocol/errors";
import { currentApp } from "../runtime/current-app";
import { requireRecent } from "../runtime/current-session";
import { checkNow } from "../runtime/provider-checks";
import { registeredCallbackUrl } from "../sign-in/previews";
import { Admin, type UserPreview } from "./admin";
import { Directory } from "./directory";

/** How an action ended, as `done` in the page's query. */
export type AdminOutcome =
  | "granted"
  | "revoked"
  | "disabled"
  | "enabled"
  | "signed_out"
  | "deleted"
  | "invited"
  | "withdrawn"
  | "attached"
  | "released"
  | "checked"
  | "checked_recently";

export type CredentialAdminOutcome = "second_factor_reset" | "api_token_revoked";

export interface AdminPage {
  adminId: string;
  directory: Directory;
  /** What each change to this user would do, for its confirmation. */
  previewUser(userId: string): Promise<UserPreview>;
  status: StatusReport;
  isRegistrationOpen: boolean;
  canImpersonate: boolean;
  hasApiTokens: boolean;
  hasApps: boolean;
  callbackUrls: Record<string, string>;
}

/** Each admin page starts with this, which answers 403 to anyone without the role. */
export async function adminPage(): Promise<AdminPage> {
  const user = await requireRole("admin");
  const app = currentApp();
  return {
    adminId: user.id,
    directory: new Directory(app),
    previewUser: (userId) => new Admin(app, user).previewUser(userId),
    status: statusReport(app),
    isRegistrationOpen: app.settings.registration,
    canImpersonate: app.settings.impersonation,
    hasApiTokens: app.settings.apiTokens,
    hasApps: app.settings.oauthServer,
    callbackUrls: Object.fromEntries(
      [...app.providers.keys()].map((id) => [id, registeredCallbackUrl(app, id)]),
    ),
  };
}

/** For the console's links, which check no role. */
export async function hasApiTokens(): Promise<boolean> {
  // A build goes no further than this, and has no settings.
  await connection();
  return currentApp().settings.apiTokens;
}

const UNKNOWN = ["user_unknown", "organization_unknown", "feature_off"];

export function notFoundIfUnknown(error: unknown): never {
  if (error instanceof AuthError && UNKNOWN.includes(error.code)) notFound();
  throw error;
}

/** A role that a provider can take back must not become one that stays. */
export async function refuseGrantToSelf(userId: string): Promise<void> {
  if (userId === (await requireUser()).id) throw new AuthError("own_account");
}

const USERS = { path: "/admin" };
const INVITATIONS = { path: "/admin/invitations" };

/** Each checks the role for itself. A form names its user in "user", and anything else in "id". */
export const adminActions = formActions({
  grantRole: onUser("granted", "roles", async (admin, user, id) => {
    await refuseGrantToSelf(user);
    await admin.grantRole(user, rolesIn(id));
  }),
  revokeRole: onUser("revoked", "roles", (admin, user, id) => admin.revokeRole(user, id)),
  disableUser: onUser("disabled", "access", (admin, user) => admin.disableUser(user)),
  enableUser: onUser("enabled", "access", (admin, user) => admin.enableUser(user)),
  endSession: onUser("signed_out", "devices", (admin, user, id) => admin.signOutUser(user, id)),
  signOutUser: onUser("signed_out", "devices", (admin, user) => admin.signOutUser(user)),
  attachIdentity: onUser("attached", "identities", (admin, _user, id) => admin.attachIdentity(id)),
  releaseAddress: onUser("released", "identities", (admin, _user, id) => admin.releaseAddress(id)),
  releaseAddressOf: onUser("released", "identities", (admin, user, id) =>
    admin.releaseAddressOf(user, id),
  ),
  resetSecondFactor: onUser("second_factor_reset", "credentials", (admin, user) =>
    admin.resetSecondFactor(user),
  ),
  revokeApiToken: (form: FormData): Promise<never> =>
    revokeFrom(form, pageOfUser(form, form.has("app") ? "apps" : "tokens")),
  /** From the list of everyone's. It leads back to the same page of that. */
  revokeListedToken: (form: FormData): Promise<never> =>
    revokeFrom(form, { path: "/admin/tokens", query: echoed(form, "organization", "after") }),
  deleteUser: (form: FormData): Promise<never> =>
    change(
      form,
      pageOfUser(form, "access"),
      "deleted",
      (admin) => admin.deleteUser(field(form, "user")),
      USERS,
    ),

  signOutEveryone: (form: FormData): Promise<never> =>
    asAdmin(form, { path: "/admin/sessions" }, async (admin) => {
      await admin.signOutEveryone({ tokens: Boolean(field(form, "tokens")) });
      return urlOf({ path: "/login" }, { done: "everyone_signed_out" });
    }),

  invite: (form: FormData): Promise<never> => {
    const roles = rolesIn(field(form, "roles")).filter(Boolean);
    return asAdmin(form, INVITATIONS, async (admin) => {
      const { mail } = await admin.invite(field(form, "email"), { roles });
      return urlOf(
        INVITATIONS,
        mail === "failed" ? { error: "invitation_not_mailed" } : { done: "invited", mail },
      );
    });
  },
  withdrawInvitation: (form: FormData): Promise<never> =>
    change(form, INVITATIONS, "withdrawn", (admin) => admin.withdrawInvitation(field(form, "id"))),

  async checkProvider(form: FormData): Promise<never> {
    await requireRole("admin");
    const here = { path: "/admin/providers" };
    return finishAction(here, async () =>
      urlOf(here, { done: await checkNow(currentApp(), field(form, "id")) }),
    );
  },
});

function onUser(
  done: AdminOutcome | CredentialAdminOutcome,
  section: string,
  work: (admin: Admin, user: string, id: string) => Promise<unknown>,
): (form: FormData) => Promise<never> {
  return (form) =>
    change(form, pageOfUser(form, section), done, (admin) =>
      work(admin, field(form, "user"), field(form, "id")),
    );
}

function revokeFrom(form: FormData, here: Place): Promise<never> {
  return asAdmin(form, here, async (admin) => {
    const [app, id] = [currentApp(), cleanText(field(form, "id"))];
    const found = await findGrant(app, await app.store.open(), "id", id);
    await admin.revokeApiToken(field(form, "user"), id);
    return urlOf(here, { done: found?.grant.client ? "app_disconnected" : "api_token_revoked" });
  });
}

function pageOfUser(form: FormData, section: string): Place {
  return {
    path: `/admin/users/${segmentOf(field(form, "user"))}`,
    section,
  };
}

function change(
  form: FormData,
  from: Place,
  done: AdminOutcome | CredentialAdminOutcome,
  work: (admin: Admin) => Promise<unknown>,
  to = from,
): Promise<never> {
  return asAdmin(form, from, async (admin) => {
    await work(admin);
    return urlOf(to, { done });
  });
}

/** Every change needs a recent sign-in: giving access can do as much harm as taking it. */
export async function asAdmin(
  form: FormData,
  from: Place,
  work: (admin: Admin) => Promise<string>,
): Promise<never> {
  const [user, session] = [await requireRole("admin"), await requireSession()];
  const app = currentApp();
  return finishAction(from, async () => {
    requireShownTo(session, form.get("shownTo"));
    requireRecent(app, session);
    return work(new Admin(app, user, { announced: announcedIn(form) }));
  });
}
