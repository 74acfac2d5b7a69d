import { escapeHtml, htmlPage } from "../http/html-page";
import { randomToken } from "../protocol/random";
import type { App } from "../runtime/app";
import type { Sent } from "./codes";

export const LINK_PATH = "/api/auth/email/link";

const POST_FRAGMENT = `const form = document.forms[0];
(onhashchange = () => {
  if (!location.hash) return;
  form.link.value = location.hash;
  history.replaceState(null, "", location.pathname);
  form.hidden = true;
  form.submit();
})();
onpageshow = ({ persisted }) => { if (persisted) form.hidden = false; };`;

/** With a query, or the browser would take the next link for a place on this page, and load nothing. */
const formTag = ({ settings }: App): string =>
  `<form method="post" action="${escapeHtml(settings.url + LINK_PATH)}?step=confirm">`;

/** No server sees the link's fragment, so a script posts it or, with scripts off, the person does. */
export function openingPage(app: App): Response {
  return htmlPage(
    "Open your link",
    `${formTag(app)}<p><label for="link">Copy the whole link from the email or the address bar, and paste it here. In the browser where you asked for it, the code works too.</label></p>
<p><input id="link" name="link" required autocomplete="off"></p><button>Continue</button></form>`,
    POST_FRAGMENT,
  );
}

export function confirmationPage(app: App, sent: Sent, secret: string): Response {
  const [title, label] = sent.intent.linkSession
    ? ["Link this email address?", "Link"]
    : ["Sign in with this email address?", "Sign in"];
  return htmlPage(
    title,
    `<p><strong>${escapeHtml(sent.email)}</strong></p><p>Go on only if it is yours, and you asked for this.</p>
${formTag(app)}<input type="hidden" name="link" value="${escapeHtml(secret)}">
<input type="hidden" name="page" value="${randomToken()}">
<button name="confirmed" value="1">${label}</button><a href="${escapeHtml(app.settings.url)}/">Cancel</a></form>`,
  );
}
