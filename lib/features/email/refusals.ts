// Leads back to the page on which a refused request can be tried again.
import { reportRefused } from "../../http/refused-attempts";
import { redirect } from "../../http/responses";
import type { ExactCode } from "../../protocol/error-codes";
import { AuthError, concerning } from "../../protocol/errors";
import type { App } from "../../runtime/app";
import type { Intent } from "../../session/attempt-cookies";
import { pathWith } from "../../session/return-to";
import { type Asked, codePageUrl } from "./asked";

export function isOneOf(codes: ExactCode[], cause: unknown): boolean {
  return cause instanceof AuthError && codes.includes(cause.exactCode);
}

/** Puts a refusal in the log and the trail, where it does not leave by `signInFailure`. */
export function reportRefusal(
  app: App,
  cause: unknown,
  { provider, linkSession }: Pick<Intent, "provider" | "linkSession">,
  email: string,
): Promise<ExactCode> {
  const attempt = linkSession ? "link" : "sign_in";
  return reportRefused(app, attempt, "sign-in refused", concerning(cause, { email }), provider);
}

/** The page is for the newest mail, unless it is told when another was sent. */
export async function backToCode(
  app: App,
  { email, intent, created_at }: Asked,
  cause: unknown,
): Promise<Response> {
  const error = await reportRefusal(app, cause, intent, email);
  return redirect(codePageUrl(app, intent, { error, sent: String(created_at) }));
}

/** Shows the login form again, with its address. */
export async function backToForm(
  app: App,
  email: string,
  intent: Intent,
  cause: unknown,
): Promise<Response> {
  const error = await reportRefusal(app, cause, intent, email);
  const { returnTo, confirmUser } = intent;
  const query = { error, login_hint: email, returnTo, confirm: confirmUser && "1" };
  return redirect(app.settings.url + pathWith("/login", query));
}
