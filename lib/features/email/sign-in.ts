// Takes the code or the link of an email.
import { translatorFor } from "../../http/language";
import { paramsOf, requireOurSite } from "../../http/requests";
import { empty, redirect } from "../../http/responses";
import { codeIn, linkSecretIn } from "../../http/typed-codes";
import { ISSUERS, working } from "../../methods/method";
import { AuthError, concerning } from "../../protocol/errors";
import { randomToken } from "../../protocol/random";
import type { App } from "../../runtime/app";
import { currentSession } from "../../runtime/current-session";
import { enter } from "../../sign-in/enter";
import { signInFailure } from "../../sign-in/failure";
import { landingOf, purposeOf } from "../../sign-in/intent";
import { type Asked, allAsked, awaitedMail, browserCookie, isTicket } from "./asked";
import { type Proving, settleClaim } from "./claim-step";
import { checkCode, endOf, findByLink, redeem, type Sent } from "./codes";
import { confirmationPage, LINK_PATH, openingPage, otherBrowserPage } from "./link-pages";
import { emailOf } from "./method";
import { rationedMailWith } from "./rationing";
import { backToCode, isOneOf } from "./refusals";
import { viaPasswordPage } from "./send";
import { EMAIL_WINDOW_MS } from "./window";

export { sendCode } from "./send";

const CODE_PATH = "/api/auth/email/code";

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
  form = new URLSearchParams(),
): Promise<Response> {
  const asked = await allAsked(app, request.headers, form);
  const [newest] = asked;
  if (!newest) return signInFailure(app, new AuthError("attempt_missing"), { provider: "email" });
  try {
    const sent = await mailWithCode(app, newest, asked, code);
    const fields = { code: code ?? "", email: sent.email, purpose: purposeOf(sent.intent) };
    return await finish(app, request, sent, "code", { path: CODE_PATH, fields, form });
  } catch (error) {
    if (isOneOf(["code_wrong"], error)) return backToCode(app, newest, error);
    return signInFailure(app, concerning(error, { email: newest.email }), newest.intent);
  }
}

/** Throws unless the code is that of the newest request. */
async function mailWithCode(app: App, newest: Asked, asked: Asked[], code?: string): Promise<Sent> {
  if (!isTicket(newest)) return checkCode(app, newest, code).then(() => newest);
  const end = endOf(app, newest);
  if (end) throw new AuthError(end);
  const rationed = await rationedMailWith(app, newest, code);
  if (rationed) return rationed;
  // Someone who has no account may have been mailed a code before the rationing began.
  const earlier = asked.find((one) => !isTicket(one) && one.email === newest.email);
  if (!earlier || endOf(app, earlier)) throw new AuthError("code_wrong");
  return mailWithCode(app, earlier, asked, code);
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
  return openLink(app, request, given, params.has("confirmed") ? params : undefined);
}

/** `form` is given once the button has been pressed. */
async function openLink(
  app: App,
  request: Request,
  link: string,
  form?: URLSearchParams,
): Promise<Response> {
  const secret = linkSecretIn(link) ?? "";
  const sent = await findByLink(app, secret);
  try {
    if (!sent) throw new AuthError("link_invalid");
    if (form) {
      // The page's own token tells a double click from another device, which gets no session.
      const fields = { link: secret, page: form.get("page") ?? randomToken(), confirmed: "1" };
      const proving = { path: LINK_PATH, fields, form };
      return await finish(app, request, sent, `link ${fields.page}`, proving);
    }
    const end = endOf(app, sent);
    if (end) throw new AuthError(end);
    const t = await translatorFor(app, request.headers);
    return (await isForOtherBrowser(app, request, sent))
      ? otherBrowserPage(t)
      : confirmationPage(app, t, sent, secret);
  } catch (error) {
    // Where the link has not survived its way here, the code still can be entered.
    const awaited = sent ? undefined : await awaitedMail(app, request.headers);
    if (awaited) return backToCode(app, awaited, error);
    concerning(error, { email: sent?.email });
    return signInFailure(app, error, sent?.intent ?? { provider: "email" });
  }
}

async function isForOtherBrowser(app: App, { headers }: Request, sent: Sent): Promise<boolean> {
  const { linkSession } = sent.intent;
  if (!linkSession || browserCookie(app).read(headers) === sent.asker) return false;
  return (await currentSession(app, headers))?.id !== linkSession;
}

/** For a link whose # a mail gateway has encoded, so that its secret has become part of the path. */
export async function mendLink(app: App, request: Request): Promise<Response> {
  working(emailOf(app));
  const { pathname } = new URL(request.url);
  if (!pathname.includes(LINK_PATH)) return empty(404);
  return redirect(`${app.settings.url}${LINK_PATH}#${linkSecretIn(pathname) ?? ""}`);
}

/** `by` is the same for two requests only if they come from one browser with one proof. */
async function finish(
  app: App,
  request: Request,
  sent: Sent,
  by: string,
  proving: Proving,
): Promise<Response> {
  const joining = await settleClaim(app, request, sent, proving);
  if (joining instanceof Response) return joining;
  const { id, email, intent, created_at } = sent;
  const firstPage = viaPasswordPage(app, intent.returnTo, "1");
  const attempt = { ...intent, returnTo: landingOf(intent), firstPage, clear: [] };
  const once = { key: `email ${id}`, answer: by, expiresAt: created_at + EMAIL_WINDOW_MS };
  return enter(app, request, attempt, once, async () => {
    await redeem(app, sent);
    const claims = { sub: email, email, email_verified: true };
    return {
      ...joining,
      method: working(emailOf(app)),
      proof: { issuer: ISSUERS.email, claims, additionalClaims: {} },
    };
  });
}
