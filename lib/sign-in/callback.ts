import { fieldsOf } from "../http/requests";
import { redirect } from "../http/responses";
import { working } from "../methods/method";
import type { ErrorCode } from "../protocol/error-codes";
import { AuthError } from "../protocol/errors";
import { authorizationError } from "../protocol/oauth2/authorization";
import { safeEqual } from "../protocol/random";
import type { Authentication } from "../protocol/strategy";
import { type App, callbackUrl } from "../runtime/app";
import { claimedBy } from "../runtime/claimed-roles";
import { findProviderEvenIfOff } from "../runtime/connections";
import { currentSession } from "../runtime/current-session";
import type { ListedProvider, WorkingProvider } from "../runtime/providers";
import type { PendingAttempt } from "../session/attempt-cookies";
import { safeReturnTo } from "../session/return-to";
import { enter } from "./enter";
import { signInFailure } from "./failure";
import { confirmationStep, relayStep } from "./fragment-steps";
import { providersSecondFactor } from "./gate";
import { spend } from "./one-time";
import { registeredCallbackUrl, waitingPreview } from "./previews";

const MAX_CALLBACK_LENGTH = 8 * 1024;
const OVER: ErrorCode[] = ["attempt_missing", "attempt_used"];

export async function finishSignIn(
  app: App,
  request: Request,
  { id }: Pick<ListedProvider, "id">,
): Promise<Response> {
  // The provider chooses the fields, so the limit is on all of them together.
  const params = await fieldsOf(request);
  if (params.toString().length > MAX_CALLBACK_LENGTH) throw new AuthError("request_too_large");

  // Before the provider is looked up, since a preview may have one that this deployment lacks.
  try {
    const preview = await waitingPreview(app, id, params.get("state"));
    if (preview) {
      params.set("state", preview.state);
      return repeatAsGet(preview.callback, params);
    }
  } catch (error) {
    return signInFailure(app, error, {});
  }

  const listed = await findProviderEvenIfOff(app, id);
  if (!listed) throw new AuthError("provider_unknown");
  let attempt: PendingAttempt | undefined;
  try {
    const provider = working(listed);
    const state = provider.strategy.stateOf?.(params) ?? params.get("state");
    const relay = await relayStep(app, request, provider, state);
    if (relay) return relay;

    const error = params.get("error");
    // Some providers leave the state out of an error. The newest attempt then lends its return path.
    attempt = await app.attempts.find(
      request.headers,
      (pending) =>
        pending.provider === provider.id &&
        (state ? safeEqual(pending.state, state) : error !== null),
    );

    if (!attempt && request.method === "POST" && !provider.strategy.answersInFragment)
      return repeatAsGet(callbackUrl(app, provider.id), params);
    if (attempt?.trialBy && app.connections)
      return await app.connections.finishTrial(app, request, attempt, params);
    if (provider.connection?.isOn === false)
      throw new AuthError("provider_unknown", "the connection is off");
    if (!state)
      throw error === null
        ? new AuthError("callback_invalid", "there is no state")
        : authorizationError(params);
    if (!attempt)
      throw new AuthError(
        "attempt_missing",
        `no cookie from ${app.settings.origin} has this state`,
      );
    if (app.now() >= attempt.expiresAt) throw new AuthError("attempt_expired");

    const confirmation = await confirmationStep(app, request, provider, state, params);
    if (confirmation) return confirmation;

    return await redeem(app, request, provider, attempt, params);
  } catch (error) {
    // The Back button leads here. Nothing is redeemed, and whoever is signed in stays so.
    const isOver = error instanceof AuthError && OVER.includes(error.code);
    if (isOver && (await currentSession(app, request.headers, { mayBeEnrolling: true })))
      return redirect(app.settings.url + (attempt?.returnTo ?? safeReturnTo(null, app.settings)));
    return signInFailure(app, error, attempt ?? { provider: id }, attempt?.clear);
  }
}

function redeem(
  app: App,
  request: Request,
  provider: WorkingProvider,
  attempt: PendingAttempt,
  params: URLSearchParams,
): Promise<Response> {
  const { state, remembered, expiresAt } = attempt;
  const once = { key: state, answer: params.toString(), expiresAt };
  return enter(app, request, attempt, once, async () => {
    const redirectUri = registeredCallbackUrl(app, provider.id);
    const proof = await provider.strategy.callback({ params, state, remembered, redirectUri });
    if (proof.oneTime && !(await spend(app, proof.oneTime))) throw new AuthError("token_replayed");
    return {
      method: provider,
      proof: dropUntrustedEmailVerified(proof, provider),
      claimed: claimedBy(provider, proof.additionalClaims),
      secondFactor: providersSecondFactor(provider.options, proof.additionalClaims),
      keepsTokens: provider.options.offlineAccess,
    };
  });
}

/** Where "verified" is only an operator's word, it counts once the developer trusts that operator. */
function dropUntrustedEmailVerified(
  proof: Authentication,
  { options }: WorkingProvider,
): Authentication {
  if (options.provesEmail || options.trustEmail || !proof.claims.email_verified) return proof;
  return { ...proof, claims: { ...proof.claims, email_verified: false } };
}

/** A cross-site POST comes without our SameSite=Lax cookies. The GET that follows a 303 has them. */
function repeatAsGet(callback: string, params: URLSearchParams): Response {
  for (const token of ["id_token", "access_token", "refresh_token"]) params.delete(token);
  return redirect(`${callback}?${params}`);
}
