import { reportRefused } from "../http/refused-attempts";
import { redirect, refusal } from "../http/responses";
import type { ExactCode } from "../protocol/error-codes";
import type { App } from "../runtime/app";
import type { Intent } from "../session/attempt-cookies";
import { EMAIL_PAGE, pathWith } from "../session/return-to";
import { offerChoice, withdrawChoice } from "./account-choice";

/** Another account at the same provider may do better. */
const WRONG_ACCOUNT: ExactCode[] = [
  "account_not_allowed",
  "email_domain_not_allowed",
  "registration_closed",
  "different_user",
  "identity_in_use",
  "sso_address_outside",
];

/** The one exit for a sign-in or link that fails: the cause to the log, its code to the page. */
export async function signInFailure(
  app: App,
  error: unknown,
  attempt: Partial<Intent>,
  cookies: string[] = [],
): Promise<Response> {
  const { provider, returnTo, linkSession, changesAddress, confirmUser } = attempt;
  const code = linkSession
    ? await reportRefused(app, "link", "link refused", error, provider)
    : await reportRefused(app, "sign_in", "sign-in refused", error, provider);
  if (code === "request_too_large") return refusal(code);

  const needsSignIn =
    !linkSession || code === "reauthentication_required" || code === "link_session_changed";
  const path = needsSignIn
    ? pathWith("/login", {
        error: code,
        provider: linkSession ? undefined : provider,
        returnTo,
        confirm: confirmUser && "1",
      })
    : pathWith(changesAddress ? EMAIL_PAGE : "/settings", { error: code, provider });
  return redirect(app.settings.url + path, [...cookies, ...choiceAfter(app, code, provider)]);
}

function choiceAfter(app: App, code: ExactCode, provider?: string): string[] {
  if (provider && WRONG_ACCOUNT.includes(code)) return [offerChoice(app, provider)];
  // It may be the prompt that the provider refused, which must not shut anyone out.
  return code === "provider_error" || code === "interaction_required" ? [withdrawChoice(app)] : [];
}
