// The last steps of every sign-in, whatever has proven who it is.
import { userAgentOf } from "../http/requests";
import { redirect } from "../http/responses";
import { AuthError } from "../protocol/errors";
import type { App } from "../runtime/app";
import { cleanUpIfDue } from "../runtime/cleanup";
import { currentSession } from "../runtime/current-session";
import type { Intent } from "../session/attempt-cookies";
import { isChoiceDue, withdrawChoice } from "./account-choice";
import { admit } from "./admit";
import type { Proven } from "./identify";
import { admitOnce, type OneTimeProof } from "./one-time";

const LAST_PROVIDER_MS = 365 * 86_400_000;

/**
 * Spends the proof, admits whoever `verify` finds, and sends the browser on with its session.
 * `clear` ends the attempt.
 */
export async function enter(
  app: App,
  request: Request,
  { provider: id, linkSession, confirmUser, returnTo, clear }: Intent & { clear: string[] },
  proof: OneTimeProof,
  verify: () => Promise<Proven>,
): Promise<Response> {
  const current = await currentSession(app, request.headers);
  if (linkSession && linkSession !== current?.id) throw new AuthError("link_session_changed");

  const userAgent = userAgentOf(request.headers);
  const session = await admitOnce(app, proof, async (record) =>
    admit(app, { ...(await verify()), current, linkSession, confirmUser, userAgent }, record),
  );
  cleanUpIfDue(app);

  const cookies = session
    ? [await app.sessionCookie.set(session, app.now()), app.lastProvider.set(id, LAST_PROVIDER_MS)]
    : [];
  if (isChoiceDue(app, request.headers, id)) cookies.push(withdrawChoice(app));
  return redirect(app.settings.url + returnTo, [...cookies, ...clear]);
}
