import { isAtAllowedDomain } from "../../accounts/policy";
import { translatorFor } from "../../http/language";
import { paramsOf, requireOurSite } from "../../http/requests";
import { empty, redirect } from "../../http/responses";
import { codeIn, linkSecretIn } from "../../http/typed-codes";
import { mailboxOf } from "../../mail/address";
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
import { report } from "../../runtime/failures";
import type { Intent } from "../../session/attempt-cookies";
import { Cookie, type RequestHeaders } from "../../session/cookies";
import { isWithin, PASSWORD_PAGE, pathWith, returnPathIn } from "../../session/return-to";
import { enter } from "../../sign-in/enter";
import { signInFailure } from "../../sign-in/failure";
import { intentOf, landingOf, purposeOf, requireLinkable } from "../../sign-in/intent";
import { moveToOurHost } from "../../sign-in/other-host";
import {
  checkCode,
  endOf,
  findByBrowser,
  findByLink,
  issueCode,
  redeem,
  type Sent,
  withdrawCode,
} from "./codes";
import { confirmationPage, LINK_PATH, openingPage } from "./link-pages";
import { sendMail } from "./mail";
import { emailOf } from "./method";
import { EMAIL_WINDOW_MS } from "./window";

const UNSENT: ErrorCode[] = ["too_many_emails", "mail_unavailable"];

/** Ties a code to the browser that asked for it. */
const browserCookie = ({ settings }: App): Cookie => new Cookie(settings, "email");

const codePage = ({ settings }: App, { returnTo }: Intent, more = {}): string =>
  settings.url + pathWith("/login", { step: "code", ...more, returnTo });

/** The page is for the newest mail, unless it is told when another was sent. */
async function backToCode(
  app: App,
  { intent, created_at }: Sent,
  cause: unknown,
): Promise<Response> {
  const error = await report(app, "sign-in refused", cause, "email");
  return redirect(codePage(app, intent, { error, sent: String(created_at) }));
}

function browserIdIn(value: string | null | undefined): string | undefined {
  return /^[\da-f]{40}$/.exec(value ?? "")?.[0];
}

/** The newest mail that this browser has asked for, among those that a form or a query means. */
async function askedMail(
  app: App,
  headers: RequestHeaders,
  form = new URLSearchParams(),
): Promise<Sent | undefined> {
  const browserId = browserIdIn(browserCookie(app).read(headers));
  const fits = (name: string, value: string): boolean => (form.get(name) ?? value) === value;
  return (browserId ? await findByBrowser(app, browserId) : []).find(
    ({ email, intent, created_at }) =>
      fits("email", email) &&
      fits("purpose", purposeOf(intent)) &&
      fits("sent", String(created_at)),
  );
}

/** The mail whose code this browser may still enter. */
export async function awaitedMail(
  ...args: Parameters<typeof askedMail>
): Promise<Sent | undefined> {
  const sent = await askedMail(...args);
  return sent && !endOf(args[0], sent) ? sent : undefined;
}

/** `form` is the request's, where its body has been read already. */
export async function sendCode(
  app: App,
  request: Request,
  form?: URLSearchParams,
): Promise<Response> {
  const moved = await moveToOurHost(app, request);
  if (moved) return moved;
  requireOurSite(request, app.settings);
  const { options } = working(emailOf(app));
  const params = form ?? (await paramsOf(request));
  const { intent, session } = await intentOf(app, request, "email", params);
  const email = mailboxOf(params.get("email") ?? "");
  try {
    requireLinkable(app, params, session);
    if (!email) throw new AuthError("email_invalid");
    const provider = providerForAddress(app, email);
    if (provider) return toProvider(app, provider.id, email, intent);
    if (params.has("reset")) intent.returnTo = viaPasswordPage(app, intent.returnTo);
    if (!isAtAllowedDomain(email, app.config.allowedEmailDomains))
      throw new AuthError("email_domain_not_allowed");

    cleanUpIfDue(app);
    const client = clientOf(request.headers, app.settings.trustedProxies);
    // Both requests of a double click lack the cookie, but have the same token from the form.
    const browserId =
      browserIdIn(browserCookie(app).read(request.headers)) ??
      browserIdIn(params.get("asker")) ??
      randomToken();
    const { id, code, linkSecret } = await issueCode(app, options, {
      email,
      intent,
      client,
      browserId,
    });
    // In the fragment, which a browser sends to no server and puts in no Referer.
    const link = `${app.settings.url}${LINK_PATH}#${linkSecret}`;
    const purpose = purposeOf(intent);
    // The form names its page's language, which a developer may have chosen by the page's path.
    const t =
      app.languages.find(params.get("locale")) ?? (await translatorFor(app, request.headers));
    await sendMail(app, t, {
      purpose,
      to: email,
      site: siteOf(app),
      locale: t.locale,
      code,
      link,
    }).catch(async (error: unknown) => {
      // After a timeout the mail may arrive all the same, so that one still counts.
      const kind = error instanceof AuthError ? error.failure?.kind : undefined;
      if (kind && kind !== "timeout") await withdrawCode(app, id);
      throw error;
    });
    return redirect(codePage(app, intent), [browserCookie(app).set(browserId, EMAIL_WINDOW_MS)]);
  } catch (error) {
    // If another mail cannot be sent, the code of the last one can still be entered.
    const isUnsent = error instanceof AuthError && UNSENT.includes(error.code);
    const awaited = isUnsent ? await awaitedMail(app, request.headers) : undefined;
    if (awaited && awaited.email === email) return backToCode(app, awaited, error);
    return signInFailure(app, error, intent);
  }
}

/** "Forgot password?" is a sign-in by code that passes this page. A new user is offered the same. */
function viaPasswordPage(app: App, returnTo: string, offer?: "1"): string {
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

export async function enterCode(app: App, request: Request): Promise<Response> {
  requireOurSite(request, app.settings);
  working(emailOf(app));
  const params = await paramsOf(request);
  const typed = params.get("code") ?? "";
  if (linkSecretIn(typed)) return openLink(app, request, typed);
  return tryCode(app, request, codeIn(typed), params);
}

async function tryCode(
  app: App,
  request: Request,
  code?: string,
  form?: URLSearchParams,
): Promise<Response> {
  const sent = await askedMail(app, request.headers, form);
  try {
    if (!sent) throw new AuthError("attempt_missing");
    await checkCode(app, sent, code);
    return await finish(app, request, sent, "code");
  } catch (error) {
    if (sent && error instanceof AuthError && error.code === "code_wrong")
      return backToCode(app, sent, error);
    return signInFailure(app, error, sent?.intent ?? { provider: "email" });
  }
}

/** Mail scanners open links and run their scripts, so only a press of the button spends one. */
export async function followLink(app: App, request: Request): Promise<Response> {
  working(emailOf(app));
  if (request.method !== "POST") return openingPage(app, await translatorFor(app, request.headers));
  requireOurSite(request, app.settings);
  const params = await paramsOf(request);
  const given = params.get("link") ?? "";
  const code = given.includes("/") ? undefined : codeIn(given);
  if (code) return tryCode(app, request, code);
  // The page's own token tells a double click from another device, which gets no session.
  const press = params.has("confirmed") ? `link ${params.get("page") ?? randomToken()}` : undefined;
  return openLink(app, request, given, press);
}

async function openLink(
  app: App,
  request: Request,
  link: string,
  press?: string,
): Promise<Response> {
  const secret = linkSecretIn(link) ?? "";
  const sent = await findByLink(app, secret);
  try {
    if (!sent) throw new AuthError("link_invalid");
    if (press) return await finish(app, request, sent, press);
    const end = endOf(app, sent);
    if (end) throw new AuthError(end);
    return confirmationPage(app, await translatorFor(app, request.headers), sent, secret);
  } catch (error) {
    // Where the link has not survived its way here, the code still can be entered.
    const awaited = sent ? undefined : await awaitedMail(app, request.headers);
    if (awaited) return backToCode(app, awaited, error);
    return signInFailure(app, error, sent?.intent ?? { provider: "email" });
  }
}

/** For a link whose # a mail gateway has encoded, so that its secret has become part of the path. */
export async function mendLink(app: App, request: Request): Promise<Response> {
  working(emailOf(app));
  const { pathname } = new URL(request.url);
  if (!pathname.includes(LINK_PATH)) return empty(404);
  return redirect(`${app.settings.url}${LINK_PATH}#${linkSecretIn(pathname) ?? ""}`);
}

/** `by` is the same for two requests only if they come from one browser with one proof. */
function finish(app: App, request: Request, sent: Sent, by: string): Promise<Response> {
  const { id, email, intent, created_at } = sent;
  const firstPage = viaPasswordPage(app, intent.returnTo, "1");
  const attempt = { ...intent, returnTo: landingOf(intent), firstPage, clear: [] };
  const once = { key: `email ${id}`, answer: by, expiresAt: created_at + EMAIL_WINDOW_MS };
  return enter(app, request, attempt, once, async () => {
    await redeem(app, sent);
    const claims = { sub: email, email, email_verified: true };
    return {
      method: working(emailOf(app)),
      proof: { issuer: ISSUERS.email, claims, additionalClaims: {} },
    };
  });
}
