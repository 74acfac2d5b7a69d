// The last steps of every sign-in, whatever has proven who it is.
import { createHash } from "node:crypto";
import { userAgentOf } from "../http/requests";
import { redirect } from "../http/responses";
import { AuthError } from "../protocol/errors";
import type { OneTimeValue } from "../protocol/strategy";
import type { App } from "../runtime/app";
import { cleanUpIfDue } from "../runtime/cleanup";
import { currentSession, type Session } from "../runtime/current-session";
import type { Intent } from "../session/attempt-cookies";
import { spendOnce } from "../store/spent-values";
import { isChoiceDue, withdrawChoice } from "./account-choice";
import { admit } from "./admit";
import type { Entrant } from "./identify";

const LAST_PROVIDER_MS = 365 * 86_400_000;
/** Keeps a spent state past its attempt's end, in case instances disagree about the time. */
const CLOCK_MARGIN_MS = 300_000;

/** The browser's session so far. A link must end in the session that asked for it. */
export async function sessionFor(
  app: App,
  request: Request,
  { linkSession }: Intent,
): Promise<Session | undefined> {
  const current = await currentSession(app, request.headers);
  if (linkSession && linkSession !== current?.id) throw new AuthError("link_session_changed");
  return current;
}

/** Keyed by value alone: one proof must not work once for each provider that would accept it. */
export async function spend(app: App, { key, expiresAt }: OneTimeValue): Promise<boolean> {
  const digest = createHash("sha256").update(key).digest("base64url");
  return app.store.write((db) => spendOnce(db, digest, Math.ceil(expiresAt) + CLOCK_MARGIN_MS));
}

/** Admits the entrant, and sends the browser on with its session. `clear` ends the attempt. */
export async function enter(
  app: App,
  request: Request,
  { linkSession, confirmUser, returnTo, clear }: Intent & { clear: string[] },
  entrant: Pick<Entrant, "provider" | "proof" | "current" | "alsoWrite">,
): Promise<Response> {
  const { id } = entrant.provider;
  const userAgent = userAgentOf(request.headers);
  const session = await admit(app, { ...entrant, linkSession, confirmUser, userAgent });
  cleanUpIfDue(app);

  const cookies = session
    ? [await app.sessionCookie.set(session, app.now()), app.lastProvider.set(id, LAST_PROVIDER_MS)]
    : [];
  if (isChoiceDue(app, request.headers, id)) cookies.push(withdrawChoice(app));
  return redirect(app.settings.url + returnTo, [...cookies, ...clear]);
}
