import type { Route } from "next";
import { headers } from "next/headers";
import { notFound, redirect } from "next/navigation";
import { findAuthenticator } from "../accounts/second-factors";
import { answerAction, field } from "../http/form-action";
import { formAction } from "../http/forms/action";
import { askToSignInAgain, requireEnrollingSession } from "../http/next-session";
import { withRenewedSession } from "../http/renewed-session";
import { actorOf } from "../http/user-action";
import { errorIn, type PageError } from "../protocol/error-codes";
import { AuthError } from "../protocol/errors";
import { randomToken } from "../protocol/random";
import { currentApp } from "../runtime/current-app";
import { isRecent } from "../runtime/current-session";
import { AUTHENTICATOR_PAGE, pathWith, returnPathIn } from "../session/return-to";
import { hasUsablePasskey } from "../sign-in/gate";
import { findPendingAttempt, pendingUser } from "../sign-in/pending";
import { confirmEnrolment, keyToEnrol, renewRecoveryCodes } from "./manage";
import { displayOf, type KeyDisplay } from "./totp";

type Query = Record<string, string | undefined>;

const SETTINGS = "/settings#security";
const JUST_ENROLLED_MS = 30_000;

export interface SecondFactorPage extends PageError {
  /** For each form of the page. */
  fields: { pending: string; nonce: string; returnTo: string };
  hasAuthenticator: boolean;
  hasPasskey: boolean;
}

/** The page that asks for the second factor. With no sign-in waiting, it leads to the login page. */
export async function secondFactorPage(query: Query): Promise<SecondFactorPage> {
  const sent = await headers();
  const app = currentApp();
  const attempt = await findPendingAttempt(app, sent);
  const userId = attempt && (await pendingUser(app, attempt.state));
  if (!attempt) redirect("/login");
  const { state: pending, returnTo } = attempt;
  const db = await app.store.open();
  const [hasAuthenticator, hasPasskey] = userId
    ? [(await findAuthenticator(db, userId)) !== undefined, await hasUsablePasskey(app, db, userId)]
    : [false, false];
  // It is over, or the factor that it waited for has been removed.
  if (!hasAuthenticator && !hasPasskey)
    redirect(pathWith("/login", { error: "attempt_expired", returnTo }) as Route);

  return {
    fields: { pending, returnTo, nonce: randomToken() },
    hasAuthenticator,
    hasPasskey,
    ...errorIn(query),
  };
}

export interface AuthenticatorPage extends PageError {
  /** Absent where the user has an authenticator, and the page only replaces their recovery codes. */
  key?: KeyDisplay;
  isReplacing: boolean;
  /** They can do nothing else until this is done. */
  isRequired: boolean;
  fields: Record<string, string>;
  returnTo: string;
  /** Where the sign-out button posts to, without the base path. */
  signOutPath: string;
}

/** With `replace` in the query, it sets up a new authenticator in place of the user's present one. */
export async function authenticatorPage(query: Query, appName: string): Promise<AuthenticatorPage> {
  const session = await requireEnrollingSession();
  const [app, { user }] = [currentApp(), session];
  if (!app.settings.twoFactor) notFound();
  const enrolledAt = (await findAuthenticator(await app.store.open(), user.id))?.created_at;
  const isEnrolled = enrolledAt !== undefined;
  const wantsKey = !isEnrolled || Boolean(query.replace);
  const base32 = wantsKey ? await keyToEnrol(app, session) : undefined;
  // With scripts off, this page is what carries the recovery codes, however old the sign-in is by then.
  const mayCarryCodes =
    isEnrolled && !session.impersonator && app.now() < enrolledAt + JUST_ENROLLED_MS;
  if (!mayCarryCodes && (wantsKey ? !base32 : !isRecent(app, session)))
    await askToSignInAgain(session);

  const returnTo = returnPathIn(query.returnTo, app.settings) ?? SETTINGS;
  return {
    key: base32 ? await displayOf(base32, appName, user.email ?? user.name ?? user.id) : undefined,
    isReplacing: isEnrolled && wantsKey,
    isRequired: session.mustEnrol ?? false,
    fields: { shownTo: user.id, nonce: randomToken(), returnTo, replace: query.replace ?? "" },
    returnTo,
    signOutPath: `/api/auth/logout/${session.provider}`,
    ...errorIn(query),
  };
}

/** The action of that page. With a `code` it confirms the key. Either way it resolves to new recovery codes. */
export const issueRecoveryCodes = formAction(
  (form: FormData) => withRenewedSession(form, (nonce) => confirmOrRenew(form, nonce)),
  "issueRecoveryCodes",
);

async function confirmOrRenew(form: FormData, nonce: string): Promise<string[]> {
  const session = await requireEnrollingSession();
  const query = { returnTo: field(form, "returnTo"), replace: field(form, "replace") };
  return answerAction({ path: AUTHENTICATOR_PAGE, query }, async () => {
    const actor = await actorOf(session, form);
    if (!actor.app.settings.twoFactor) throw new AuthError("feature_off", "AUTH_TWO_FACTOR is off");
    return form.has("code")
      ? confirmEnrolment(actor, field(form, "code"), nonce)
      : renewRecoveryCodes(actor, nonce);
  });
}
