import { requireShownTo } from "../changes/actor";
import { AuthError } from "../protocol/errors";
import type { App } from "../runtime/app";
import { currentSession, requireRecent, type Session } from "../runtime/current-session";
import type { Intent } from "../session/attempt-cookies";
import { pathWith, safeReturnTo } from "../session/return-to";

/** What a form asks of an emailed code or a passkey, in its `purpose` and `returnTo`. */
export async function intentOf(
  app: App,
  request: Request,
  provider: string,
  form: URLSearchParams,
): Promise<{ intent: Intent; session?: Session }> {
  const purpose = form.get("purpose");
  const needsSession = purpose === "link" || purpose === "confirm";
  const session = needsSession
    ? await currentSession(app, request.headers, { mayBeEnrolling: purpose === "confirm" })
    : undefined;
  if (purpose === "link")
    return { session, intent: { provider, returnTo: "/settings", linkSession: session?.id } };
  const returnTo = safeReturnTo(form.get("returnTo"), app.settings);
  return { session, intent: { provider, returnTo, confirmUser: session?.user.id } };
}

/** Linking takes a recent sign-in, by the user whom the form was shown to. */
export function requireLinkable(app: App, form: URLSearchParams, session?: Session): void {
  if (form.get("purpose") !== "link") return;
  if (!session) throw new AuthError("unauthenticated");
  requireShownTo(session, form.get("shownTo"));
  requireRecent(app, session);
}

export function purposeOf({ linkSession, confirmUser }: Intent): "sign_in" | "link" | "confirm" {
  if (linkSession) return "link";
  return confirmUser ? "confirm" : "sign_in";
}

/** Where a success leads. A failure keeps the intent's own `returnTo`, which claims nothing. */
export function landingOf({ provider, returnTo, linkSession }: Intent): string {
  return linkSession ? pathWith(returnTo, { done: "linked", provider }) : returnTo;
}
