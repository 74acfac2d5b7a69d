import { warnIfOutOfReach } from "../config/out-of-reach";
import { paramsOf } from "../http/requests";
import { redirect } from "../http/responses";
import { normalizeEmail } from "../protocol/claims";
import type { App } from "../runtime/app";
import { pathWith, safeReturnTo } from "../session/return-to";

/**
 * For a form that our own login page has posted at another of the app's hosts, such as its www.
 * Cookies set there would be of no use, so this leads to the same form at AUTH_URL, filled in.
 */
export async function moveToOurHost(
  { settings, log }: App,
  request: Request,
): Promise<Response | undefined> {
  const { headers } = request;
  const from = URL.parse(headers.get("origin") ?? "");
  const host = headers.get("x-forwarded-host") ?? headers.get("host");
  // Over plain HTTP, a browser sends no Sec-Fetch-Site.
  const site = headers.get("sec-fetch-site") ?? (from?.host === host && "same-origin");
  if (!from || from.origin === settings.origin || site !== "same-origin") return undefined;

  warnIfOutOfReach(log, settings, from.host);
  const form = await paramsOf(request);
  const returnTo = safeReturnTo(form.get("returnTo"), settings);
  const login_hint = normalizeEmail(form.get("email") ?? "");
  return redirect(settings.url + pathWith("/login", { returnTo, login_hint }));
}
