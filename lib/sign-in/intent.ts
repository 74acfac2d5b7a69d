import { refuseImpersonator, requireShownTo } from "../changes/actor";
import { AuthError } from "../protocol/errors";
import type { App } from "../runtime/app";
import { currentSession, requireRecent, type Session } from "../runtime/current-session";
import type { Intent } from "../session/attempt-cookies";
import { EMAIL_PAGE, pathWith, safeReturnTo } from "../session/return-to";

export type Purpose = "sign_in" | "link" | "change" | "confirm";

const links = (purpose: string | null): boolean => purpose === "link" || purpose === "change";

/** What a form asks of an emailed code or a passkey, in its `purpose` and `returnTo`. */
export async function intentOf(
  app: App,
  request: Request,
  provider: string,
  form: URLSearchParams,
): Promise<{ intent: Intent; session?: Session }> {
  const purpose = form.get("purpose");
  const needsSession = links(purpose) || purpose === "confirm";
  const session = needsSession
    ? await currentSession(app, request.headers, { mayBeEnrolling: purpose === "confirm" })
    : undefined;
  if (session) refuseImpersonator(session);
  if (purpose === "change" && provider === "email") {
    const intent = {
      provider,
      returnTo: EMAIL_PAGE,
      linkSession: session?.id,
      changesAddress: true,
    };
    return { session, intent };
  }
  if (links(purpose))
    return { session, intent: { provider, returnTo: "/settings", linkSession: session?.id } };
  const returnTo = safeReturnTo(form.get("returnTo"), app.settings);
  return { session, intent: { provider, returnTo, confirmUser: session?.user.id } };
}

/** Linking takes a recent sign-in, by the user whom the form was shown to. */
export function requireLinkable(app: App, form: URLSearchParams, session?: Session): void {
  if (!links(form.get("purpose"))) return;
  if (!session) throw new AuthError("unauthenticated");
  requireShownTo(session, form.get("shownTo"));
  requireRecent(app, session);
}

export function purposeOf({ linkSession, changesAddress, confirmUser }: Intent): Purpose {
  if (linkSession) return changesAddress ? "change" : "link";
  return confirmUser ? "confirm" : "sign_in";
}

/** Where a success leads. A failure keeps the intent's own `returnTo`, which claims nothing. */
export function landingOf({ provider, returnTo, linkSession, changesAddress }: Intent): string {
  if (changesAddress) return "/settings?done=email_changed#profile";
  return linkSession ? pathWith(returnTo, { done: "linked", provider }) : returnTo;
}
