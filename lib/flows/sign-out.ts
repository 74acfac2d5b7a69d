import { findIdentity, listIdentities } from "../accounts/identities";
import { AuthError } from "../protocol/errors";
import type { EndedSession } from "../session/records";
import { spendOnce } from "../store/spent-values";
import type { App } from "./app";
import { currentSession } from "./current-session";
import { endSessions } from "./end-sessions";
import { report } from "./failures";
import { revokeAtProvider } from "./provider-tokens";
import { isWorking, type ListedProvider, stateOf, working } from "./providers";
import { paramsOf, requireOurSite, userAgentOf } from "./requests";
import { empty, NO_STORE, redirect } from "./responses";
import type { ProviderRouteContext } from "./route";

const BY_PROVIDER = { kind: "provider_signed_out", userAgent: "" } as const;

/** Ends the session here first. The provider is told afterwards, if it can be. */
export async function signOut(
  app: App,
  request: Request,
  { params }: ProviderRouteContext,
): Promise<Response> {
  const { headers } = request;
  const { provider } = await params;
  const session = await currentSession(app, headers);
  // A session can outlive its provider's settings, and must still be able to end.
  if (!app.providers.has(provider) && provider !== session?.provider)
    throw new AuthError("provider_unknown");
  requireOurSite(request, app.settings);

  const { sessions } = await endSessions(
    app,
    { id: session?.id },
    { kind: "signed_out", userAgent: userAgentOf(headers) },
  );
  const returnUrl = `${app.settings.url}/`;
  const providerUrl = sessions[0] && (await endSessionUrl(app, sessions[0], returnUrl));
  return redirect(providerUrl ?? returnUrl, [
    app.sessionCookie.clear(),
    ...app.attempts.clearAll(headers),
  ]);
}

async function endSessionUrl(
  app: App,
  session: EndedSession,
  returnUrl: string,
): Promise<string | undefined> {
  const provider = app.providers.get(session.provider);
  // A provider that is down would leave the browser on an error page.
  if (!isWorking(provider) || stateOf(provider) === "unavailable") return undefined;
  try {
    const idToken = await app.vault.openIdToken(session.sealed_id_token);
    return await provider.strategy.endSession?.({ idToken, returnUrl });
  } catch (error) {
    await report(app, "provider not told of sign-out", error, provider.id);
    return undefined;
  }
}

/** OpenID Connect Back-Channel Logout: 200 also if the sessions were gone already. */
export async function backChannelLogout(
  app: App,
  request: Request,
  listed: ListedProvider,
): Promise<Response> {
  const { id: provider, strategy } = working(listed);
  if (!strategy.verifyLogoutToken)
    throw new AuthError("provider_unknown", `${provider} is not an OpenID provider`);
  const token = (await paramsOf(request)).get("logout_token") ?? "";
  const { issuer, subject, sid, oneTime } = await strategy.verifyLogoutToken(token);

  const db = await app.store.open();
  if (oneTime && !(await spendOnce(db, oneTime.key, oneTime.expiresAt)))
    throw new AuthError("token_replayed");
  // A sid names the session even if its identity has been unlinked since.
  const identity = subject === undefined ? undefined : await findIdentity(db, issuer, subject);
  const filter = sid ? { provider, sid, userId: identity?.userId } : { identityId: identity?.id };
  const { sessions, droppedTokens } = await endSessions(app, filter, BY_PROVIDER);

  for (const { id, ...owner } of sessions[0] ? await listIdentities(db, sessions[0].user_id) : []) {
    const tokens =
      owner.provider === provider && droppedTokens.find((row) => row.identity_id === id);
    // Not awaited: the provider is waiting for our answer, and may serve one request at a time.
    if (tokens) void revokeAtProvider(app, owner, tokens.sealed);
  }
  return empty(200);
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
  if (iss !== null && !strategy.isIssuer?.(iss)) throw new AuthError("callback_issuer_mismatch");
  if (!sid || sid.includes("\0")) throw new AuthError("logout_target_missing");

  await endSessions(app, { provider, sid }, BY_PROVIDER);
  return new Response("Signed out.", {
    headers: { ...NO_STORE, "content-type": "text/plain; charset=utf-8" },
  });
}
