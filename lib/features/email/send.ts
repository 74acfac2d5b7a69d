// Takes a form that asks for an emailed code.

import { findIdentity } from "../../accounts/identities";
import { isAtAllowedDomain } from "../../accounts/policy";
import { findUser } from "../../accounts/users";
import { translatorFor } from "../../http/language";
import { paramsOf, requireOurSite } from "../../http/requests";
import { redirect } from "../../http/responses";
import { mailboxOf } from "../../mail/address";
import { ISSUERS, isWorking, working } from "../../methods/method";
import { methodOfKind } from "../../methods/methods";
import { providerForAddress } from "../../methods/rules";
import type { ExactCode } from "../../protocol/error-codes";
import { AuthError, concerning } from "../../protocol/errors";
import { randomToken } from "../../protocol/random";
import { addressOf, clientOf } from "../../rate-limits/client-address";
import type { App } from "../../runtime/app";
import { cleanUpIfDue } from "../../runtime/cleanup";
import { providerIdFor } from "../../runtime/connections";
import type { Session } from "../../runtime/current-session";
import { requireConsent } from "../../runtime/hooks";
import type { Intent } from "../../session/attempt-cookies";
import { isWithin, PASSWORD_PAGE, pathWith, returnPathIn } from "../../session/return-to";
import { signInFailure } from "../../sign-in/failure";
import { intentOf, purposeOf, requireLinkable } from "../../sign-in/intent";
import { moveToOurHost } from "../../sign-in/other-host";
import { type Asked, awaitedMail, browserCookie, browserIdIn, codePageUrl } from "./asked";
import { BOT_CHECK_REFUSALS, behindBotCheck } from "./bot-gate";
import { deliverCode } from "./deliver";
import { issueCode } from "./limits";
import { emailOf } from "./method";
import { ration } from "./rationing";
import { backToCode, backToForm, isOneOf } from "./refusals";
import { ticketCookie } from "./ticket";
import { EMAIL_WINDOW_MS } from "./window";

/** After these, the code of an earlier mail can still be entered. */
const UNSENT: ExactCode[] = ["too_many_emails", "mail_unavailable", ...BOT_CHECK_REFUSALS];
/** After these, the login form is shown again with its address. */
const KEEPS_ADDRESS: ExactCode[] = ["email_refused", ...BOT_CHECK_REFUSALS];

/** A form that has been read. */
interface Asking {
  email: string;
  intent: Intent;
  session?: Session;
  params: URLSearchParams;
}

export async function sendCode(app: App, request: Request): Promise<Response> {
  const moved = await moveToOurHost(app, request);
  if (moved) return moved;
  requireOurSite(request, app.settings);
  working(emailOf(app));
  const params = await paramsOf(request);
  const { intent, session } = await intentOf(app, request, "email", params);
  const email = mailboxOf(params.get("email") ?? "");
  let earlier: Asked | undefined;

  const refuse = (error: unknown): Promise<Response> => {
    concerning(error, { email, userId: session?.user.id });
    if (earlier && isOneOf(UNSENT, error)) return backToCode(app, earlier, error);
    // A form in settings keeps its own draft.
    if (email && !intent.linkSession && isOneOf(KEEPS_ADDRESS, error))
      return backToForm(app, email, intent, error);
    return signInFailure(app, error, intent);
  };
  try {
    requireLinkable(app, params, session);
    if (!email) throw new AuthError("email_invalid");
    const provider = wantsCode(params, intent)
      ? providerForAddress(app, email)?.id
      : await providerIdFor(app, email);
    if (provider) return toProvider(app, provider, email, intent);
    if (!isAtAllowedDomain(email, app.config.allowedEmailDomains))
      throw new AuthError("email_domain_not_allowed");
    if (intent.changesAddress && session && (await isAddressOf(app, session.user.id, email)))
      throw new AuthError("already_registered", "it is the address of the account already");

    const purpose = purposeOf(intent);
    earlier = await awaitedMail(app, request.headers, new URLSearchParams({ email, purpose }));
    const respond = (): Promise<Response> =>
      mailCode(app, request, { email, intent, session, params }).catch(refuse);
    // A user's links are held to a small share of their own, in place of the check.
    if (intent.linkSession) return await respond();
    return await behindBotCheck(app, request, { email, intent }, respond);
  } catch (error) {
    return refuse(error);
  }
}

/** A connection is where its domain's people go, but an account that has a code or a password keeps it. */
function wantsCode(params: URLSearchParams, intent: Intent): boolean {
  return (
    purposeOf(intent) !== "sign_in" ||
    ["direct", "reset", "resend"].some((name) => params.has(name)) ||
    // They have just come from there, and are to prove their account's side.
    isWithin(intent.returnTo, "/settings/link")
  );
}

async function mailCode(app: App, { headers }: Request, asking: Asking): Promise<Response> {
  const { email, params, session } = asking;
  await requireConsent(app, "beforeSendCode", { email }, "email_refused");
  cleanUpIfDue(app);

  const { returnTo } = asking.intent;
  const intent = {
    ...asking.intent,
    returnTo: params.has("reset") ? viaPasswordPage(app, returnTo) : returnTo,
  };
  // Both requests of a double click lack the cookie, but have the same token from the form.
  const browserId =
    browserIdIn(browserCookie(app).read(headers)) ??
    browserIdIn(params.get("asker") ?? params.get("submission")) ??
    randomToken();
  const [request, cookie] = [
    { email, intent, browserId },
    browserCookie(app).set(browserId, EMAIL_WINDOW_MS),
  ];
  // The form names its page's language, which a developer may have chosen by the page's path.
  const t = (await app.languages.find(params.get("locale"))) ?? (await translatorFor(app, headers));

  const { trustedProxies } = app.settings;
  const clientAddress = addressOf(headers, trustedProxies);
  const issued = await issueCode(app, working(emailOf(app)).options, request, {
    client: clientOf(headers, trustedProxies),
    isClientKnown: clientAddress !== undefined,
    linkingUser: intent.linkSession && session?.user.id,
  });
  if (typeof issued === "string") {
    ration(app, t, request, issued, clientAddress);
    return redirect(codePageUrl(app, intent), [cookie, ticketCookie(app, request)]);
  }
  await deliverCode(app, t, request, issued);
  const done = params.has("resend") ? "resent" : undefined;
  return redirect(codePageUrl(app, intent, { done }), [cookie]);
}

/** Whether the account already shows this address, and has it from a code. */
async function isAddressOf(app: App, userId: string, email: string): Promise<boolean> {
  const db = await app.store.open();
  const [user, identity] = [
    await findUser(db, userId),
    await findIdentity(db, ISSUERS.email, email),
  ];
  return identity !== undefined && identity.id === user?.profile_identity_id;
}

/** "Forgot password?" is a sign-in by code that passes this page. A new user is offered the same. */
export function viaPasswordPage(app: App, returnTo: string, offer?: "1"): string {
  if (!isWorking(methodOfKind(app, "password")) || isWithin(returnTo, PASSWORD_PAGE))
    return returnTo;
  return returnPathIn(pathWith(PASSWORD_PAGE, { offer, returnTo }), app.settings) ?? PASSWORD_PAGE;
}

function toProvider(app: App, id: string, email: string, intent: Intent): Response {
  if (intent.linkSession) throw new AuthError("email_has_provider");
  const again = intent.confirmUser ? { prompt: "login", confirm: "1" } : {};
  const query = { login_hint: email, returnTo: intent.returnTo, ...again };
  return redirect(app.settings.url + pathWith(`/api/auth/login/${id}`, query));
}
