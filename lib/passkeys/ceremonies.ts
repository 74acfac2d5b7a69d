import { standingOf } from "../accounts/identities";
import { listPasskeys } from "../accounts/passkeys";
import { paramsOf, requireOurSite } from "../http/requests";
import { json } from "../http/responses";
import { working } from "../methods/method";
import { passkeyBarrier } from "../methods/passkey";
import { AuthError } from "../protocol/errors";
import { safeEqual } from "../protocol/random";
import type { App } from "../runtime/app";
import type { Session } from "../runtime/current-session";
import { safeReturnTo } from "../session/return-to";
import { enter } from "../sign-in/enter";
import { signInFailure } from "../sign-in/failure";
import { intentOf, landingOf, requireLinkable } from "../sign-in/intent";
import { passkeyUser } from "./signals";
import { ALGORITHMS, rpIdOf, verifyNewPasskey, verifyPasskey } from "./verify";

/** What the browser passes to WebAuthn. The challenge waits in a cookie, so nothing is stored. */
export async function beginCeremony(app: App, request: Request): Promise<Response> {
  requireOurSite(request, app.settings);
  working(app.passkeys);
  const params = await paramsOf(request);
  const { intent, session } = await intentOf(app, request, "passkey", params);
  requireLinkable(app, params, session);
  if (intent.linkSession) {
    // Before the device is asked, or it would keep a passkey that we then refuse.
    const standing = await standingOf(await app.store.open(), session?.user.id);
    const barrier = passkeyBarrier(app, standing);
    if (barrier) throw new AuthError(barrier);
  }

  const options = await optionsFor(app, Boolean(intent.linkSession), session);
  const expiresAt = app.now() + app.settings.attemptMs;
  const attempt = { ...intent, state: options.challenge, remembered: {}, expiresAt };
  const response = json(options);
  const fallback = safeReturnTo(null, app.settings);
  for (const cookie of await app.attempts.add(request.headers, attempt, fallback))
    response.headers.append("set-cookie", cookie);
  return response;
}

async function optionsFor(
  app: App,
  isAdding: boolean,
  session?: Session,
): Promise<{ challenge: string }> {
  const webAuthn = await import("@simplewebauthn/server");
  const rpID = rpIdOf(app);
  const common = { rpID, timeout: Math.min(300_000, app.settings.attemptMs) };
  const passkeys = session && (await listPasskeys(await app.store.open(), session.user.id));
  const own = passkeys?.map(({ id }) => ({ id }));
  if (!isAdding || !session) {
    const request = { ...common, allowCredentials: own, userVerification: "required" } as const;
    return webAuthn.generateAuthenticationOptions(request);
  }
  const { userId, name, displayName } = passkeyUser(session.user);
  return webAuthn.generateRegistrationOptions({
    ...common,
    rpName: rpID,
    userID: Buffer.from(userId, "base64url"),
    userName: name,
    userDisplayName: displayName,
    supportedAlgorithmIDs: ALGORITHMS,
    excludeCredentials: own,
    authenticatorSelection: { residentKey: "required", userVerification: "required" },
  });
}

/** Takes the form that the browser posts: the `challenge`, its `answer`, and a new passkey's `name`. */
export async function finishCeremony(app: App, request: Request): Promise<Response> {
  requireOurSite(request, app.settings);
  const method = working(app.passkeys);
  const params = await paramsOf(request);
  const attempt = await app.attempts.find(
    request.headers,
    (one) => one.provider === method.id && safeEqual(one.state, params.get("challenge") ?? ""),
  );
  try {
    if (!attempt) throw new AuthError("attempt_missing");
    const { state: challenge, expiresAt, linkSession } = attempt;
    if (app.now() >= expiresAt) throw new AuthError("attempt_expired");

    const answer = params.get("answer") ?? "";
    const proven = linkSession
      ? await verifyNewPasskey(app, answer, challenge, params.get("name") ?? "")
      : await verifyPasskey(app, answer, challenge, attempt.confirmUser);
    // Spent only now, so that a stranger can have nothing written.
    const once = { key: challenge, answer: proven.proof.claims.sub, expiresAt };
    const ending = { ...attempt, returnTo: landingOf(attempt) };
    return await enter(app, request, ending, once, async () => ({ ...proven, method }));
  } catch (error) {
    return signInFailure(app, error, attempt ?? { provider: method.id }, attempt?.clear);
  }
}
