// The last steps of every sign-in, whatever has proven who it is.
import { senderOf } from "../http/requests";
import { redirect } from "../http/responses";
import { AuthError } from "../protocol/errors";
import type { App } from "../runtime/app";
import { cleanUpIfDue } from "../runtime/cleanup";
import { currentSession } from "../runtime/current-session";
import { countSignIn } from "../runtime/telemetry";
import type { Intent } from "../session/attempt-cookies";
import { isSameSession } from "../session/renewals";
import { SECOND_FACTOR_PAGE } from "../session/return-to";
import { isChoiceDue, withdrawChoice } from "./account-choice";
import { admit } from "./admit";
import type { Proven } from "./identify";
import { admitOnce, type OneTimeProof } from "./one-time";
import { pendingCookies } from "./pending";

const LAST_PROVIDER_MS = 365 * 86_400_000;

interface Ending extends Intent {
  /** The Set-Cookie headers that end the attempt. */
  clear: string[];
  /** Where someone goes who has just registered, if not to `returnTo`. */
  firstPage?: string;
}

/** Spends the proof, admits whoever `verify` finds, and sends the browser on with its session. */
export async function enter(
  app: App,
  request: Request,
  ending: Ending,
  proof: OneTimeProof,
  verify: () => Promise<Proven>,
): Promise<Response> {
  const { provider: id, confirmUser, returnTo, clear, firstPage } = ending;
  const linkSession = ending.linkSession && (await presentIdOf(app, request, ending.linkSession));
  const current = await currentSession(app, request.headers, {
    mayBeEnrolling: !linkSession,
    isOwn: !linkSession,
  });

  const sender = senderOf(request.headers, app.settings);
  const { session, isNewUser, pendingId } = await admitOnce(app, proof, async (record) => {
    if (linkSession && (!current || current.impersonator))
      throw new AuthError("link_session_changed");
    const proven = await verify();
    const secondFactor = proven.method.isMultiFactor ? "passkey" : proven.secondFactor;
    const signIn = { ...proven, secondFactor, current, linkSession, confirmUser, ...sender };
    const admission = await admit(
      app,
      { ...signIn, changesAddress: ending.changesAddress },
      record,
    );
    const done = linkSession ? "linked" : admission.isNewUser ? "registered" : "signed_in";
    countSignIn(id, admission.pendingId ? "awaits_second_factor" : done);
    return admission;
  });
  cleanUpIfDue(app);

  const { url } = app.settings;
  const cookies = [...clear];
  if (isChoiceDue(app, request.headers, id)) cookies.push(withdrawChoice(app));
  if (pendingId) {
    cookies.push(...(await pendingCookies(app, request.headers, pendingId, ending)));
    return redirect(url + SECOND_FACTOR_PAGE, cookies);
  }
  if (session)
    cookies.unshift(
      await app.sessionCookie.set(session, app.now()),
      app.lastProvider.set(id, LAST_PROVIDER_MS),
    );
  return redirect(url + ((isNewUser && firstPage) || returnTo), cookies);
}

/**
 * Throws unless this browser has the session that asked for a link, which another tab may have renewed.
 * It goes by the cookie, so that the repeat of a link which has itself renewed it gets the new one too.
 */
async function presentIdOf(app: App, { headers }: Request, askedIn: string): Promise<string> {
  const id = await app.sessionCookie.read(headers, app.now());
  if (id && (await isSameSession(await app.store.open(), id, askedIn))) return id;
  throw new AuthError("link_session_changed");
}
