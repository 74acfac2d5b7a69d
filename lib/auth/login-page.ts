import type { Route } from "next";
import { headers } from "next/headers";
import { redirect } from "next/navigation";
import { CONNECTION_NAME, isConnectionId } from "../accounts/connections";
import { warnIfOutOfReach } from "../config/out-of-reach";
import { getEnrollingSession } from "../http/next-session";
import { getTranslator } from "../http/page-language";
import type { Translator } from "../messages/translator";
import { nameOf } from "../methods/method";
import { allMethods, findMethod } from "../methods/methods";
import { normalizeEmail } from "../protocol/claims";
import { errorIn, type PageError } from "../protocol/error-codes";
import { randomToken } from "../protocol/random";
import type { App } from "../runtime/app";
import { currentApp } from "../runtime/current-app";
import {
  AUTHENTICATOR_PAGE,
  isWithin,
  PATH_HEADER,
  pathWith,
  returnPathIn,
  safeReturnTo,
} from "../session/return-to";
import { type LoginChoice, loginChoices } from "../sign-in/login-choices";
import { type OtherMethods, otherMethods } from "./other-methods";

export interface LoginPage extends PageError {
  returnTo: string;
  /** Where a sign-in leads. After `email_in_use`, that is the offer to link what was refused. */
  next: string;
  isRegistrationOpen: boolean;
  /** It leads to an invitation. Only the path says so, so that a stranger learns nothing of it. */
  isForInvitation: boolean;
  isSignedIn: boolean;
  /** A signed-in user is asked to prove that it is still them. */
  isConfirming: boolean;
  /** Only for someone who has yet to set up a second factor, and so has no page to go back to. */
  signOutPath?: string;
  choices: LoginChoice[];
  otherMethods: OtherMethods;
  /** @deprecated Use `otherMethods`. */
  ways: OtherMethods;
  /** The name of the sign-in method that `error` is about. */
  failedName?: string;
  /** What the email form starts with, and a token that makes one request of a double click's two. */
  emailForm: { address?: string; asker: string };
  /** AUTH_URL's origin, where a code or a passkey has to be used. */
  origin: string;
  /** Where a provider's button leads, without the base path. */
  startPath(providerId: string): string;
}

/** Sends on whoever is signed in and has nothing to read here. */
export async function loginPage(
  query: Record<string, string | undefined>,
  isAwaitingCode = false,
): Promise<LoginPage> {
  const app = currentApp();
  const returnTo = safeReturnTo(query.returnTo, app.settings);
  const sent = await headers();
  warnIfOutOfReach(app.log, app.settings, sent.get("x-forwarded-host") ?? sent.get("host"));
  const { error, exactError } = errorIn(query);
  // Decided by the store and not by the cookie, so that a dead cookie ends here and never loops.
  const session = await getEnrollingSession();
  const user = session?.user ?? null;
  const hasBusiness = isAwaitingCode || (error && error !== "sign_out_incomplete");
  // A page that only asks `getUser` would send someone who has yet to enrol back here.
  const onward =
    session?.mustEnrol && !isWithin(returnTo, AUTHENTICATOR_PAGE)
      ? pathWith(AUTHENTICATOR_PAGE, { returnTo })
      : returnTo;
  if (user && !hasBusiness) redirect(onward as Route);

  const isConfirming =
    user !== null && (error === "reauthentication_required" || Boolean(query.confirm));
  const confirming = isConfirming
    ? { userId: user.id, roles: query.anyMethod ? [] : rolesNeededAt(returnTo, user.roles) }
    : undefined;
  const failed = methodNamed(app, query.provider ?? query.at ?? "", await getTranslator());
  const offer =
    error === "email_in_use" &&
    failed &&
    pathWith("/settings/link", { provider: failed.id, returnTo });
  const next = (offer && returnPathIn(offer, app.settings)) || returnTo;
  const canRegister =
    app.connections !== undefined || allMethods(app).some((method) => method.canRegister);
  const others = await otherMethods(app, confirming);
  return {
    returnTo,
    next,
    isRegistrationOpen: app.settings.registration && canRegister,
    isForInvitation: isWithin(returnTo, "/org/invitations"),
    error,
    exactError,
    isSignedIn: user !== null,
    isConfirming,
    signOutPath: session?.mustEnrol && `/api/auth/logout/${session.provider}`,
    choices: await loginChoices(app, sent, confirming),
    otherMethods: others,
    ways: others,
    failedName: failed?.name,
    emailForm: { address: normalizeEmail(query.login_hint ?? ""), asker: randomToken() },
    origin: app.settings.origin,
    startPath: (id) =>
      pathWith(`/api/auth/login/${id}`, {
        returnTo: id === failed?.id ? returnTo : next,
        ...(confirming && { prompt: "login", confirm: "1" }),
      }),
  };
}

/** Anyone can put an id in the query, so this gives no customer's name away. */
function methodNamed(
  app: App,
  id: string,
  t: Translator,
): Record<"id" | "name", string> | undefined {
  if (isConnectionId(id) || app.providers.get(id)?.isHidden) return { id, name: CONNECTION_NAME };
  const method = findMethod(app, id);
  return method && { id, name: nameOf(method, t) };
}

/** What a page of the developer's needs is not known, so there all the session's roles are kept. */
function rolesNeededAt(path: string, held: string[]): string[] {
  if (isWithin(path, "/settings")) return [];
  return isWithin(path, "/admin") ? held.filter((role) => role === "admin") : held;
}

/** Has the signed-in user sign in afresh, with any of their methods, and then come back to this page. */
export async function signInAgainPath(): Promise<string> {
  const returnTo = safeReturnTo((await headers()).get(PATH_HEADER), currentApp().settings);
  return pathWith("/login", { error: "reauthentication_required", returnTo, anyMethod: "1" });
}
