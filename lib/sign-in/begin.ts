import { requireShownTo } from "../changes/actor";
import { warnIfOutOfReach } from "../config/out-of-reach";
import { noteRefusal } from "../http/refused-attempts";
import { isNavigation, isPrefetch, paramsOf, requireOurSite } from "../http/requests";
import { empty, redirect } from "../http/responses";
import { isWorking, working } from "../methods/method";
import { cleanText, normalizeEmail } from "../protocol/claims";
import { AuthError, quote } from "../protocol/errors";
import { randomToken } from "../protocol/random";
import type { App } from "../runtime/app";
import { providerIdFor } from "../runtime/connections";
import { currentSession, requireRecent } from "../runtime/current-session";
import type { ListedProvider } from "../runtime/providers";
import type { Intent } from "../session/attempt-cookies";
import { pathWith, safeReturnTo } from "../session/return-to";
import { choicePrompt, isChoiceDue } from "./account-choice";
import { signInFailure } from "./failure";
import { moveToOurHost } from "./other-host";
import { wayBack } from "./previews";

/** Marks a request that we have sent to the configured host, so that it is sent only once. */
const MOVED = "moved";

export async function beginSignIn(
  app: App,
  request: Request,
  provider: ListedProvider,
): Promise<Response> {
  const { settings } = app;
  const query = new URL(request.url).searchParams;
  const returnTo = safeReturnTo(query.get("returnTo"), settings);

  if (isPrefetch(request)) return empty(204);
  if (!isNavigation(request)) return redirect(settings.url + pathWith("/login", { returnTo }));

  // The callback comes to the configured host, and would not see a cookie set on another.
  const host = request.headers.get("x-forwarded-host") ?? request.headers.get("host");
  if (host && host !== new URL(settings.origin).host && !query.has(MOVED)) {
    warnIfOutOfReach(app.log, settings, host);
    query.set(MOVED, "1");
    return redirect(`${settings.url}/api/auth/login/${provider.id}?${query}`);
  }

  // A customer's provider can answer unseen, so a link from elsewhere must not swap someone's account for its own.
  const isSentHere = (request.headers.get("sec-fetch-site") ?? "same-origin") !== "same-origin";
  const session =
    query.has("confirm") || (provider.connection && isSentHere)
      ? await currentSession(app, request.headers, { mayBeEnrolling: true })
      : undefined;
  const attempt = { provider: provider.id, returnTo, confirmUser: session?.user.id };
  return sendToProvider(app, request, provider, query, attempt).catch((error) =>
    signInFailure(app, error, attempt),
  );
}

export async function beginLink(
  app: App,
  request: Request,
  provider: ListedProvider,
): Promise<Response> {
  requireOurSite(request, app.settings);
  const session = await currentSession(app, request.headers);
  if (!session)
    return signInFailure(app, new AuthError("unauthenticated"), { returnTo: "/settings" });

  const attempt = { provider: provider.id, returnTo: "/settings", linkSession: session.id };
  try {
    const params = await paramsOf(request);
    requireShownTo(session, params.get("shownTo"));
    requireRecent(app, session);
    const asked =
      params.get("returnTo") ?? pathWith("/settings", { done: "linked", provider: provider.id });
    return await sendToProvider(app, request, provider, params, {
      ...attempt,
      returnTo: safeReturnTo(asked, app.settings),
    });
  } catch (error) {
    return signInFailure(app, error, attempt);
  }
}

/** Picks the provider or the connection for the domain of the given work address. */
export async function beginByEmail(app: App, request: Request): Promise<Response> {
  const moved = await moveToOurHost(app, request);
  if (moved) return moved;
  requireOurSite(request, app.settings);
  const params = await paramsOf(request);
  const returnTo = safeReturnTo(params.get("returnTo"), app.settings);
  const email = normalizeEmail(params.get("email") ?? "");
  const provider = email && (await providerIdFor(app, email));
  if (!provider) await noteRefusal(app, "sign_in", "email_domain_unknown", { email });

  const path = provider
    ? pathWith(`/api/auth/login/${provider}`, { login_hint: email, returnTo })
    : pathWith("/login", { error: "email_domain_unknown", returnTo });
  return redirect(app.settings.url + path);
}

/** OpenID Connect Core, section 4: a third party names the issuer, and an ordinary sign-in follows. */
export async function beginByIssuer(app: App, request: Request): Promise<Response> {
  const params = await paramsOf(request);
  const iss = params.get("iss") ?? "";
  const provider = [...app.providers.values()]
    .filter(isWorking)
    .find(({ strategy }) => strategy.isIssuer?.(iss));
  if (!provider)
    throw new AuthError("provider_unknown", `no provider has the issuer ${quote(iss)}`);

  const returnTo = safeReturnTo(params.get("target_link_uri"), app.settings);
  return redirect(
    app.settings.url +
      pathWith(`/api/auth/login/${provider.id}`, { login_hint: hintIn(params), returnTo }),
  );
}

export async function sendToProvider(
  app: App,
  request: Request,
  listed: ListedProvider,
  query: URLSearchParams,
  attempt: Intent,
): Promise<Response> {
  const provider = working(listed);
  const ourState = randomToken();
  const mayChoose = isChoiceDue(app, request.headers, provider.id);
  const {
    url,
    state = ourState,
    remember = {},
  } = await provider.strategy.authorize({
    ...(await wayBack(app, provider, ourState)),
    loginHint: hintIn(query),
    prompt: query.get("prompt") ?? (mayChoose ? choicePrompt(provider) : undefined),
    query,
  });
  const expiresAt = app.now() + app.settings.attemptMs;
  const pending = { ...attempt, state, remembered: remember, expiresAt };
  const fallback = safeReturnTo(null, app.settings);
  return redirect(url, await app.attempts.add(request.headers, pending, fallback));
}

function hintIn(params: URLSearchParams): string | undefined {
  return cleanText(params.get("login_hint") ?? "") || undefined;
}
