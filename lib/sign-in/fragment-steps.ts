import { escapeHtml, htmlPage } from "../http/html-page";
import { translatorFor } from "../http/language";
import { requireOurSite } from "../http/requests";
import { type App, callbackUrl } from "../runtime/app";
import type { WorkingProvider } from "../runtime/providers";

// Some providers, such as Telegram, answer in the URL's fragment, which only the browser can read.
// These pages post it to the callback, so that it is never in a query, and so never in a log.

const RELAY_SCRIPT = `const [form] = document.forms;
form.fragment.value = location.hash.slice(1);
history.replaceState(null, "", location.pathname);
form.submit();`;

/** The page that fetches the fragment, if the provider uses one and it has not been posted yet. */
export async function relayStep(
  app: App,
  request: Request,
  provider: WorkingProvider,
  state: string | null,
): Promise<Response | undefined> {
  if (!provider.strategy.answersInFragment) return undefined;
  if (request.method === "POST") {
    requireOurSite(request, app.settings);
    return undefined;
  }
  const t = await translatorFor(app, request.headers);
  return htmlPage(
    t,
    t("relay.title", { provider: provider.name }),
    `${form(callbackUrl(app, provider.id), state, "")}<noscript>${escapeHtml(t("relay.needsScript"))}</noscript>`,
    RELAY_SCRIPT,
  );
}

/** The page that asks whose account this is, if a stranger's link could have brought the proof. */
export async function confirmationStep(
  app: App,
  request: Request,
  provider: WorkingProvider,
  state: string,
  params: URLSearchParams,
): Promise<Response | undefined> {
  const { strategy } = provider;
  if (!strategy.accountToConfirm || params.get("confirmed") === "yes") return undefined;
  const account = await strategy.accountToConfirm(params);
  const t = await translatorFor(app, request.headers);
  const choices = `<button name="confirmed" value="yes">${escapeHtml(t("common.continue"))}</button>
<a href="${escapeHtml(app.settings.url)}/">${escapeHtml(t("common.cancel"))}</a>`;
  return htmlPage(
    t,
    t("relay.confirm.title", { provider: provider.name }),
    `<p><strong>${escapeHtml(t("relay.confirm.account", { account }))}</strong></p>
<p>${escapeHtml(t("relay.confirm.warning"))}</p>
${form(callbackUrl(app, provider.id), state, params.get("fragment") ?? "", choices)}`,
  );
}

/** The fragment stays one field, so whoever wrote it cannot set any other. */
function form(action: string, state: string | null, fragment: string, controls = ""): string {
  return `<form method="post" action="${escapeHtml(action)}">
<input type="hidden" name="state" value="${escapeHtml(state ?? "")}">
<input type="hidden" name="fragment" value="${escapeHtml(fragment)}">
${controls}</form>`;
}
