// A code would register a new user, but an account has its address without having proven it. The
// address's holder may be someone else, so they are asked, and only the account's password joins the two.
import { findHolders } from "../../accounts/identities";
import { escapeHtml, htmlPage } from "../../http/html-page";
import { translatorFor } from "../../http/language";
import type { Translator } from "../../messages/translator";
import type { ExactCode } from "../../protocol/error-codes";
import { AuthError } from "../../protocol/errors";
import { clientOf } from "../../rate-limits/client-address";
import type { App } from "../../runtime/app";
import type { Claim } from "../../runtime/feature";
import { purposeOf } from "../../sign-in/intent";
import { endOf, type Sent } from "./codes";
import { reportRefusal } from "./refusals";

/** The form that has proven the address. The question's own form sends it again, with the answer. */
export interface Proving {
  path: string;
  fields: Record<string, string>;
  form: URLSearchParams;
}

type Joining = Partial<Awaited<ReturnType<Claim["prove"]>>>;

/** Resolves to a page while the person has yet to answer. Call it only once the code or link is checked. */
export async function settleClaim(
  app: App,
  { headers }: Request,
  sent: Sent,
  proving: Proving,
): Promise<Joining | Response> {
  const claim = proving.form.has("anew") ? undefined : await claimOn(app, sent);
  if (!claim) return {};
  const ask = async (error?: ExactCode): Promise<Response> =>
    questionPage(app, await translatorFor(app, headers), sent, proving, error);
  const typed = proving.form.get("password");
  if (!typed) return ask();
  try {
    return await claim.prove(typed, clientOf(headers, app.settings.trustedProxies));
  } catch (cause) {
    if (!(cause instanceof AuthError)) throw cause;
    return ask(await reportRefusal(app, cause, { provider: "password" }, sent.email));
  }
}

async function claimOn(app: App, sent: Sent): Promise<Claim | undefined> {
  if (purposeOf(sent.intent) !== "sign_in" || endOf(app, sent)) return undefined;
  for (const feature of app.features) {
    const claim = await feature.claimTo?.(app, sent.email);
    // Whoever has proven the address comes first.
    if (claim && (await findHolders(await app.store.open(), sent.email)).length === 0) return claim;
  }
  return undefined;
}

function questionPage(
  { settings }: App,
  t: Translator,
  { email }: Sent,
  { path, fields }: Proving,
  error?: ExactCode,
): Response {
  const hidden = Object.entries(fields).map(
    ([name, value]) => `<input type="hidden" name="${name}" value="${escapeHtml(value)}">`,
  );
  const form = `<form method="post" action="${escapeHtml(settings.url + path)}">${hidden.join("")}`;
  const refusal = error && (error === "password_wrong" ? t("claim.wrong") : t.error(error));
  return htmlPage(
    t,
    t("claim.title"),
    `<p>${escapeHtml(t("claim.text", { email }))}</p>
${refusal ? `<p role="alert"><strong>${escapeHtml(refusal)}</strong></p>` : ""}
${form}<input hidden autocomplete="username" value="${escapeHtml(email)}">
<p><label for="password">${escapeHtml(t("method.password"))}</label>
<input id="password" name="password" type="password" autocomplete="current-password" required autofocus></p>
<button>${escapeHtml(t("common.continue"))}</button></form>
${form}<p>${escapeHtml(t("claim.otherwise"))}</p>
<button name="anew" value="1" class="quiet">${escapeHtml(t("claim.anew"))}</button></form>`,
  );
}
