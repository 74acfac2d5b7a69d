import type { Route } from "next";
import { redirect } from "next/navigation";
import { CONNECTION_NAME } from "../accounts/connections";
import type { User } from "../accounts/users";
import { loadAccount } from "../changes/account";
import type { SignedInActor } from "../changes/actor";
import { changeAccount } from "../changes/change-account";
import { revokeToken, type TokenSettings, tokenSettings } from "../features/api-tokens/manage";
import { revokedOutcome } from "../features/api-tokens/outcome";
import { type ApiToken, connectedAppsSection } from "../features/api-tokens/records";
import { canChangeEmail } from "../features/email/change-page";
import { removePassword } from "../features/passwords/manage";
import { type PasswordStatus, passwordStatus } from "../features/passwords/status";
import { changedField, field, finishAction, urlOf } from "../http/form-action";
import { formActions } from "../http/forms/action";
import { requireSession } from "../http/next-session";
import { getTranslator } from "../http/page-language";
import { type ProviderStatus, type StatusReport, statusOf, statusReport } from "../http/status";
import { actorOf } from "../http/user-action";
import { isWorking } from "../methods/method";
import { findMethod } from "../methods/methods";
import { findProvider } from "../runtime/connections";
import { currentApp } from "../runtime/current-app";
import { hasButton } from "../runtime/providers";
import {
  removeAuthenticator,
  type SecondFactorStatus,
  secondFactorStatus,
} from "../second-factor/manage";
import { safeReturnTo } from "../session/return-to";
import * as own from "./manage-account";
import { type SettingsConsequences, settingsConsequences } from "./previews";
import { type AccountView, viewOf } from "./view-account";

/** How an action ended, as `done` in the page's query. */
export type Outcome =
  "profile_saved" | "passkey_renamed" | "linked" | "unlinked" | "session_ended" | "others_ended";

export type CredentialOutcome =
  "password_set" | "password_removed" | "authenticator_removed" | "api_token_revoked";

export async function settingsPage(shown: { sessions: number; activity: number }): Promise<{
  account: AccountView;
  /** What each confirmation says. */
  consequences: SettingsConsequences;
  status: StatusReport;
  activityDays: number;
  canChangeEmail: boolean;
  /** Each is absent while its feature is off. */
  password?: PasswordStatus;
  secondFactor?: SecondFactorStatus;
  apiTokens?: TokenSettings;
  /** It is there while the feature is off too, if the user still has some. */
  connectedApps?: ApiToken[];
}> {
  const session = await requireSession();
  const [app, t] = [currentApp(), await getTranslator()];
  const account = await loadAccount(app, await app.store.open(), session.user.id);
  return {
    account: await viewOf(app, session, account, shown, t),
    consequences: settingsConsequences({ app, session }, account, t),
    status: statusReport(app, t, session),
    activityDays: app.settings.activityMs / 86_400_000,
    canChangeEmail: canChangeEmail(app, account),
    password: passwordStatus(app, account),
    secondFactor: await secondFactorStatus(app, session.user),
    apiTokens: tokenSettings(app, session, account),
    connectedApps: connectedAppsSection(app, account),
  };
}

/** After `email_in_use`: the provider that was refused, to offer to link. With none, it sends the user on. */
export async function linkOffer(
  query: Record<string, string | undefined>,
): Promise<{ provider: ProviderStatus; user: User; returnTo: string }> {
  const { user, identities } = await requireSession();
  const app = currentApp();
  const returnTo = safeReturnTo(query.returnTo, app.settings);
  const id = query.provider ?? "";
  const listed = await findProvider(app, id);
  const method = listed ?? findMethod(app, id);
  const canLink = isWorking(listed) && hasButton(listed);
  const isLinked = identities.some((identity) => identity.provider === id);
  if (!method || isLinked || !(canLink || method.kind === "email")) redirect(returnTo as Route);
  const unnamed = listed?.isHidden && { name: CONNECTION_NAME, mark: undefined };
  const provider = { ...statusOf(app, method, await getTranslator()), canLink, ...unnamed };
  return { provider, user, returnTo };
}

/** Each checks the session for itself. */
export const settingsActions = formActions({
  saveProfile: (form: FormData): Promise<never> =>
    act(form, "profile", "profile_saved", async (actor) => {
      const [name, source] = [changedField(form, "name"), changedField(form, "id")];
      // A name that was left alone must go on following the provider's.
      if (name !== undefined && name !== actor.session.user.name) await own.rename(actor, name);
      if (source) await own.chooseProfile(actor, source);
    }),
  renamePasskey: (form: FormData): Promise<never> =>
    act(form, "identities", "passkey_renamed", async (actor) => {
      const name = changedField(form, "name");
      if (name !== undefined) await own.renamePasskey(actor, field(form, "id"), name);
    }),
  unlink: (form: FormData): Promise<never> =>
    act(form, "identities", "unlinked", (actor) => own.unlink(actor, field(form, "id")), {
      provider: field(form, "provider"),
    }),
  endSession: (form: FormData): Promise<never> =>
    act(form, "devices", "session_ended", (actor) =>
      own.endOtherSessions(actor, field(form, "id")),
    ),
  endOtherSessions: (form?: FormData): Promise<never> =>
    act(form, "devices", "others_ended", (actor) => own.endOtherSessions(actor)),
  removePassword: (form: FormData): Promise<never> =>
    act(form, "security", "password_removed", removePassword),
  removeAuthenticator: (form: FormData): Promise<never> =>
    act(form, "security", "authenticator_removed", removeAuthenticator),
  /** Also for a connected app, whose form has the field "app" to lead back to its section. */
  async revokeToken(form: FormData): Promise<never> {
    const [session, id] = [await requireSession(), field(form, "id")];
    const here = { path: "/settings", section: form.has("app") ? "apps" : "tokens" };
    return finishAction(here, async () => {
      const actor = await actorOf(session, form);
      const change = await changeAccount(actor, session.user.id, revokeToken(id));
      return urlOf(here, { done: revokedOutcome(change), id });
    });
  },
  deleteAccount: (form?: FormData): Promise<never> =>
    act(form, "data", "deleted", own.deleteAccount),
});

async function act(
  form: FormData | undefined,
  section: string,
  done: Outcome | CredentialOutcome | "deleted",
  work: (actor: SignedInActor) => Promise<void>,
  about: Record<string, string> = {},
): Promise<never> {
  const session = await requireSession();
  const here = { path: "/settings", section };
  return finishAction(here, async () => {
    await work(await actorOf(session, form));
    return urlOf(done === "deleted" ? { path: "/login" } : here, { done, ...about });
  });
}
