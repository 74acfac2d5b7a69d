// What the banner says to an admin who is viewing the app as a user.
import type { App } from "../runtime/app";
import { currentSession } from "../runtime/current-session";
import { Cookie } from "../session/cookies";
import { translatorFor } from "./language";
import { json } from "./responses";

export interface ImpersonationNotice {
  text: string;
  /** The label of the button that leads back. */
  back: string;
  /** A static page may be in another. */
  locale: string;
}

/** Scripts can read it, so that a static page asks the server only in a browser that has a reason to. */
export function markerCookie({ settings }: App): Cookie {
  return new Cookie(settings, "impersonation", settings.cookieDomain);
}

/** Null unless the admin has a session to go back to. Throws `store_unavailable`. */
export async function noticeFor(app: App, headers: Headers): Promise<ImpersonationNotice | null> {
  if (!(await app.sessionCookie.ticket(headers, app.now()))?.impersonation) return null;
  const quietly = { countsAsUse: false, mayBeEnrolling: true };
  const user = (await currentSession(app, headers, quietly))?.user;
  if (!user && !(await currentSession(app, headers, { ...quietly, isOwn: true }))) return null;

  const t = await translatorFor(app, headers);
  // An address that nobody has verified, like a name, could be anyone's.
  const name =
    user && [user.name, user.emailVerified ? user.email : user.id].filter(Boolean).join(" · ");
  const text = name ? t("impersonation.banner", { user: name }) : t("impersonation.ended");
  return { text, back: t("impersonation.return"), locale: t.locale };
}

export async function noticeForScripts(app: App, { headers }: Request): Promise<Response> {
  const notice = await noticeFor(app, headers);
  return json(notice, 200, notice ? {} : { "set-cookie": markerCookie(app).clear() });
}
