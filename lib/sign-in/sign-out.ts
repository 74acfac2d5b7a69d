import { identityBehind } from "../access/judge";
import { isConnectionId } from "../accounts/connections";
import { findIdentity } from "../accounts/identities";
import { userLock } from "../accounts/users";
import type { AccountEdit } from "../changes/account";
import { signOutByProvider } from "../changes/account-edits";
import { has } from "../changes/change";
import { editIfThere } from "../changes/change-account";
import { transact } from "../changes/transaction";
import { translatorFor } from "../http/language";
import { reportRefused } from "../http/refused-attempts";
import { isFromOurSite, paramsOf, requireOurSite, senderOf } from "../http/requests";
import { empty, redirect, refusal } from "../http/responses";
import { working } from "../methods/method";
import { findMethod } from "../methods/methods";
import { AuthError, quote } from "../protocol/errors";
import type { LogoutNotice } from "../protocol/strategy";
import type { App } from "../runtime/app";
import { currentSession } from "../runtime/current-session";
import { report } from "../runtime/failures";
import type { ListedProvider } from "../runtime/providers";
import { noteSignOut, signedOutPath } from "../session/after-sign-out";
import { NO_STORE } from "../session/cookies";
import { findSessionRow, usersWithSid } from "../session/records";
import { pathWith, returnPathIn } from "../session/return-to";
import type { SessionRow } from "../store/schema";
import { spendOnce } from "../store/spent-values";
import { offerChoice } from "./account-choice";
import { endSession } from "./end-session";
import { providerSignOutUrl } from "./provider-sign-out";

/**
 * Ends the session here first. The provider is told afterwards, if it can be. With `returnTo` in its
 * query it ends on the login page, which leads there.
 */
export async function signOut(
  app: App,
  request: Request,
  context?: { params: Promise<{ provider?: string }> },
): Promise<Response> {
  const { headers } = request;
  // The route with no provider in its path serves a button that does not know the session's.
  const provider = (await context?.params)?.provider;
  const isKnown =
    provider === undefined || isConnectionId(provider) || findMethod(app, provider) !== undefined;
  if (!isKnown && !isFromOurSite(headers, app.settings)) throw new AuthError("provider_unknown");
  requireOurSite(request, app.settings);

  try {
    const session = await currentSession(app, headers, { mayBeEnrolling: true, isOwn: true });
    // A session can outlive its provider's settings, and must still be able to end.
    if (!isKnown && provider !== session?.provider) return refusal("provider_unknown");

    const row = session && (await findSessionRow(await app.store.open(), session.id));
    const actor = { app, provenUserId: session?.user.id, ...senderOf(headers, app.settings) };
    const hasEnded = session && (await endSession(actor, session));
    const cookies = [app.sessionCookie.clear(), ...app.attempts.clearAll(headers)];
    const returnTo = returnPathIn(new URL(request.url).searchParams.get("returnTo"), app.settings);
    const onward = row && hasEnded ? await leave(app, row, returnTo) : undefined;
    // The session may have ended a moment ago, in the first request of a double click.
    const hadSession = await app.sessionCookie.read(headers, app.now());
    const left = row && hasEnded ? row.provider : (provider ?? app.lastProvider.read(headers));
    if (left && hadSession && !onward?.providerUrl) cookies.push(offerChoice(app, left));

    const path = onward?.path ?? (returnTo ? signedOutPath(returnTo) : "/");
    if (onward?.providerUrl || path === "/") {
      // A static home page is in the default language.
      const isOtherLanguage = (await translatorFor(app, headers)) !== app.languages.fallback;
      cookies.push(...noteSignOut(app.settings, headers, { returnTo, isOtherLanguage }));
    }
    return redirect(onward?.providerUrl ?? app.settings.url + path, cookies);
  } catch (error) {
    // The row may remain, but whoever uses this browser next must not find it signed in.
    const code = await report(app, "sign-out failed", error);
    return refusal(code, { "set-cookie": app.sessionCookie.clear() });
  }
}

/** The provider's logout page if it has one, or a page of ours that says that it cannot be reached. */
async function leave(
  app: App,
  session: SessionRow,
  returnTo?: string,
): Promise<{ providerUrl?: string; path?: string }> {
  try {
    return { providerUrl: await providerSignOutUrl(app, session) };
  } catch (error) {
    await report(app, "provider not told of sign-out", error, session.provider);
    // Not as `provider`, for which a developer's login page may offer to sign straight back in.
    const query = { error: "sign_out_incomplete", at: session.provider, returnTo };
    return { path: pathWith("/login", query) };
  }
}

/** OpenID Connect Back-Channel Logout: 200 also if the sessions were gone, 400 for any failure. */
export async function backChannelLogout(
  app: App,
  request: Request,
  listed: ListedProvider,
): Promise<Response> {
  const { id: provider, strategy } = working(listed);
  if (!strategy.verifyLogoutToken)
    throw new AuthError("provider_unknown", `${provider} is not an OpenID provider`);
  const token = (await paramsOf(request)).get("logout_token") ?? "";
  try {
    const notice = await strategy.verifyLogoutToken(token);
    if (!(await endNamedSessions(app, provider, notice))) logUnmatched(app, provider, "back");
    return empty(200);
  } catch (error) {
    const refused = refusal(
      await reportRefused(app, "request", "logout notice refused", error, provider),
    );
    return new Response(refused.body, { status: 400, headers: refused.headers });
  }
}

/** False if it names none that was still open. */
export async function endNamedSessions(
  app: App,
  provider: string,
  { issuer, subject, sid, oneTime }: LogoutNotice,
): Promise<boolean> {
  const db = await app.store.open();
  const identity = subject === undefined ? undefined : await findIdentity(db, issuer, subject);
  // A sid names the session even if its identity has been unlinked since.
  const userIds = identity ? [identity.userId] : await usersWithSid(db, provider, sid ?? "");
  const edit = signOutByProvider(
    (session, { state }) =>
      sid
        ? session.provider === provider && session.sid === sid
        : identity !== undefined && identityBehind(session, state)?.id === identity.id,
    provider,
  );
  return signOutUsers(app, userIds, edit, oneTime);
}

/** In one transaction, so that a notice which failed can be sent again. False if no session has ended. */
function signOutUsers(
  app: App,
  userIds: string[],
  edit: AccountEdit,
  oneTime?: LogoutNotice["oneTime"],
): Promise<boolean> {
  return transact({ app }, userIds.map(userLock), async (transaction) => {
    if (oneTime && !(await spendOnce(transaction.db, oneTime.key, oneTime.expiresAt)))
      throw new AuthError("token_replayed");
    let hasEnded = false;
    for (const userId of userIds) {
      const change = await editIfThere(transaction, userId, edit);
      hasEnded ||= change !== undefined && has(change, "sessions_ended");
    }
    return hasEnded;
  });
}

/** OpenID Connect Front-Channel Logout. A cross-site frame has no cookies, so `sid` is required. */
export async function frontChannelLogout(
  app: App,
  request: Request,
  listed: ListedProvider,
): Promise<Response> {
  const { id: provider, strategy } = working(listed);
  const params = await paramsOf(request);
  const [iss, sid] = [params.get("iss"), params.get("sid")];
  if (iss !== null && !strategy.isIssuer?.(iss))
    throw new AuthError("callback_issuer_mismatch", `${provider} is not ${quote(iss)}`);
  if (!sid || sid.includes("\0"))
    throw new AuthError("logout_target_missing", `have ${provider} send the session's sid`);

  const userIds = await usersWithSid(await app.store.open(), provider, sid);
  const edit = signOutByProvider((one) => one.provider === provider && one.sid === sid);
  if (!(await signOutUsers(app, userIds, edit))) logUnmatched(app, provider, "front");
  return new Response("Signed out.", {
    headers: { ...NO_STORE, "content-type": "text/plain; charset=utf-8" },
  });
}

function logUnmatched(app: App, provider: string, channel: "front" | "back"): void {
  app.log("info", "logout notice matched no session", {
    provider,
    channel,
    cause: "the session is over already, or the provider's ID tokens do not carry the same sid",
  });
}
