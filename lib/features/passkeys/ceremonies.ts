import { linksOf, noteIdentityUse } from "../../accounts/identities";
import { paramsOf, requireOurSite } from "../../http/requests";
import { json } from "../../http/responses";
import { working } from "../../methods/method";
import { methodOfKind } from "../../methods/methods";
import { AuthError } from "../../protocol/errors";
import { safeEqual } from "../../protocol/random";
import type { App } from "../../runtime/app";
import type { Session } from "../../runtime/current-session";
import type { PendingAttempt } from "../../session/attempt-cookies";
import { safeReturnTo } from "../../session/return-to";
import { enter } from "../../sign-in/enter";
import { signInFailure } from "../../sign-in/failure";
import { intentOf, landingOf, requireLinkable } from "../../sign-in/intent";
import { passGate } from "../../sign-in/pass-gate";
import { findPendingAttempt, pendingUser } from "../../sign-in/pending";
import type { Db } from "../../store/schema";
import { passkeyRestriction } from "./method";
import { listPasskeys } from "./records";
import { passkeyUser } from "./signals";
import { ALGORITHMS, rpIdOf, verifyNewPasskey, verifyPasskey } from "./verify";

/** What the browser passes to WebAuthn. The challenge waits in a cookie, so nothing is stored. */
export async function beginCeremony(app: App, request: Request): Promise<Response> {
  requireOurSite(request, app.settings);
  working(methodOfKind(app, "passkey"));
  const params = await paramsOf(request);
  const { intent, session } = await intentOf(app, request, "passkey", params);
  requireLinkable(app, params, session);
  if (intent.linkSession) {
    // Before the device is asked, or it would keep a passkey that we then refuse.
    const links = await linksOf(await app.store.open(), session?.user.id);
    const restriction = passkeyRestriction(app, links);
    if (restriction) throw new AuthError(restriction);
  }

  const pending = params.get("pending") ?? undefined;
  const userId = pending ? await userWaitingIn(app, request, pending) : session?.user.id;

  const options = await optionsFor(app, userId, intent.linkSession ? session : undefined);
  const expiresAt = app.now() + app.settings.attemptMs;
  const attempt = { ...intent, state: options.challenge, remembered: { pending }, expiresAt };
  const response = json(options);
  const fallback = safeReturnTo(null, app.settings);
  for (const cookie of await app.attempts.add(request.headers, attempt, fallback))
    response.headers.append("set-cookie", cookie);
  return response;
}

async function userWaitingIn(app: App, request: Request, pendingId: string): Promise<string> {
  const attempt = await findPendingAttempt(app, request.headers, pendingId);
  const userId = attempt && (await pendingUser(app, pendingId));
  if (!userId) throw new AuthError("attempt_expired");
  return userId;
}

/** `adding` is the session that is to get a new passkey. */
async function optionsFor(
  app: App,
  holderId?: string,
  adding?: Session,
): Promise<{ challenge: string }> {
  const webAuthn = await import("@simplewebauthn/server");
  const rpID = rpIdOf(app);
  const common = { rpID, timeout: Math.min(300_000, app.settings.attemptMs) };
  const passkeys = holderId ? await listPasskeys(await app.store.open(), holderId) : undefined;
  const own = passkeys?.map(({ id }) => ({ id }));
  if (!adding) {
    const request = { ...common, allowCredentials: own, userVerification: "required" } as const;
    return webAuthn.generateAuthenticationOptions(request);
  }
  const { userId, name, displayName } = passkeyUser(adding.user);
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
  const method = working(methodOfKind(app, "passkey"));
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
    const { pending } = attempt.remembered;
    if (pending) return await answerGate(app, request, attempt, pending, answer);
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

/** A passkey as the second factor of a sign-in that another method began. */
async function answerGate(
  app: App,
  request: Request,
  { state: challenge, expiresAt, clear }: PendingAttempt,
  pendingId: string,
  answer: string,
): Promise<Response> {
  const once = { key: challenge, answer, expiresAt };
  return passGate(app, request, pendingId, { once, clear }, async (userId) => {
    const { proof, alsoWrite } = await verifyPasskey(app, answer, challenge, userId);
    const links = await linksOf(await app.store.open(), userId);
    const passkey = links.identities.find(
      ({ issuer, subject }) => issuer === proof.issuer && subject === proof.claims.sub,
    );
    if (!passkey) throw new AuthError("passkey_invalid", "it is another user's");
    const restriction = passkeyRestriction(app, links);
    if (restriction) throw new AuthError(restriction);
    // Before the first factor's use is noted, so that that one stays the user's last sign-in.
    const usedAt = app.now() - 1;
    const spend = async (db: Db): Promise<void> => {
      await alsoWrite?.(db, passkey.id);
      await noteIdentityUse(db, passkey.id, usedAt);
    };
    return { factor: "passkey", identityId: passkey.id, spend };
  });
}
