// Takes a form that asks for an emailed code.
import { findIdentity } from "../../accounts/identities";
import { isAtAllowedDomain } from "../../accounts/policy";
import { findUser } from "../../accounts/users";
import { translatorFor } from "../../http/language";
import { paramsOf, requireOurSite } from "../../http/requests";
import { redirect } from "../../http/responses";
import { mailboxOf } from "../../mail/address";
import type { Translator } from "../../messages/translator";
import { ISSUERS, isWorking, working } from "../../methods/method";
import { methodOfKind } from "../../methods/methods";
import { providerForAddress } from "../../methods/rules";
import { siteOf } from "../../notices/compose";
import type { ErrorCode } from "../../protocol/error-codes";
import { AuthError } from "../../protocol/errors";
import { randomToken } from "../../protocol/random";
import { clientOf } from "../../rate-limits/client-address";
import type { App } from "../../runtime/app";
import { cleanUpIfDue } from "../../runtime/cleanup";
import type { Intent } from "../../session/attempt-cookies";
import { isWithin, PASSWORD_PAGE, pathWith, returnPathIn } from "../../session/return-to";
import { signInFailure } from "../../sign-in/failure";
import { intentOf, purposeOf, requireLinkable } from "../../sign-in/intent";
import { moveToOurHost } from "../../sign-in/other-host";
import { awaitedMail, backToCode, browserCookie, browserIdIn, codePageUrl } from "./asked";
import { type CodeRequest, issueCode, type Sent, withdrawCode } from "./codes";
import { LINK_PATH } from "./link-pages";
import { sendMail } from "./mail";
import { emailOf } from "./method";
import { EMAIL_WINDOW_MS } from "./window";

const UNSENT: ErrorCode[] = ["too_many_emails", "mail_unavailable"];

export async function sendCode(app: App, request: Request): Promise<Response> {
  const moved = await moveToOurHost(app, request);
  if (moved) return moved;
  requireOurSite(request, app.settings);
  working(emailOf(app));
  const { headers } = request;
  const params = await paramsOf(request);
  const { intent, session } = await intentOf(app, request, "email", params);
  const email = mailboxOf(params.get("email") ?? "");
  let earlier: Sent | undefined;
  try {
    requireLinkable(app, params, session);
    if (!email) throw new AuthError("email_invalid");
    const provider = providerForAddress(app, email);
    if (provider) return toProvider(app, provider.id, email, intent);
    if (params.has("reset")) intent.returnTo = viaPasswordPage(app, intent.returnTo);
    if (!isAtAllowedDomain(email, app.config.allowedEmailDomains))
      throw new AuthError("email_domain_not_allowed");
    if (intent.changesAddress && session && (await isAddressOf(app, session.user.id, email)))
      throw new AuthError("already_registered", "it is the address of the account already");

    cleanUpIfDue(app);
    const purpose = purposeOf(intent);
    earlier = await awaitedMail(app, headers, new URLSearchParams({ email, purpose }));
    const client = clientOf(headers, app.settings.trustedProxies);
    // Both requests of a double click lack the cookie, but have the same token from the form.
    const browserId =
      browserIdIn(browserCookie(app).read(headers)) ??
      browserIdIn(params.get("asker") ?? params.get("submission")) ??
      randomToken();
    // The form names its page's language, which a developer may have chosen by the page's path.
    const t =
      (await app.languages.find(params.get("locale"))) ?? (await translatorFor(app, headers));
    await mailCode(app, t, { email, intent, client, browserId });
    const done = params.has("resend") ? "resent" : undefined;
    return redirect(codePageUrl(app, intent, { done }), [
      browserCookie(app).set(browserId, EMAIL_WINDOW_MS),
    ]);
  } catch (error) {
    // If another mail cannot be sent, the code of the last one can still be entered.
    const isUnsent = error instanceof AuthError && UNSENT.includes(error.code);
    return earlier && isUnsent
      ? backToCode(app, earlier, error)
      : signInFailure(app, error, intent);
  }
}

async function mailCode(app: App, t: Translator, request: CodeRequest): Promise<void> {
  const { id, code, linkSecret } = await issueCode(app, working(emailOf(app)).options, request);
  // In the fragment, which a browser sends to no server and puts in no Referer.
  const link = `${app.settings.url}${LINK_PATH}#${linkSecret}`;
  const facts = { to: request.email, site: siteOf(app), locale: t.locale, code, link };
  try {
    await sendMail(app, t, { ...facts, purpose: purposeOf(request.intent) });
  } catch (error) {
    // After a timeout the mail may arrive all the same, so that one still counts.
    const kind = error instanceof AuthError ? error.failure?.kind : undefined;
    if (kind && kind !== "timeout") await withdrawCode(app, id);
    throw error;
  }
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
