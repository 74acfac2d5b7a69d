import { paramsOf, requireOurSite } from "../../http/requests";
import { mailboxOf } from "../../mail/address";
import { ISSUERS, working } from "../../methods/method";
import { methodOfKind } from "../../methods/methods";
import { providerForAddress } from "../../methods/rules";
import type { ExactCode } from "../../protocol/error-codes";
import { AuthError, concerning } from "../../protocol/errors";
import { randomToken } from "../../protocol/random";
import { clientOf } from "../../rate-limits/client-address";
import type { App } from "../../runtime/app";
import type { Intent } from "../../session/attempt-cookies";
import { enter } from "../../sign-in/enter";
import { signInFailure } from "../../sign-in/failure";
import { intentOf } from "../../sign-in/intent";
import { moveToOurHost } from "../../sign-in/other-host";
import { BOT_CHECK_REFUSALS, behindBotCheck } from "../email/bot-gate";
import { emailOf } from "../email/method";
import { backToForm, isOneOf } from "../email/refusals";
import { sendCode } from "../email/send";
import { addressGuesses, checkPassword, clientGuesses } from "./check";
import { identityAt } from "./records";

/** After these, the form is shown again with its address. */
const WORTH_ANOTHER_TRY: ExactCode[] = [
  "password_wrong",
  "password_locked",
  "server_busy",
  ...BOT_CHECK_REFUSALS,
];

interface Attempt {
  email: string;
  typed: string;
  intent: Intent;
  /** The token of the page that sent it. */
  asker: string | null;
}

/** Takes the login form. Without a password, it asks for a code. */
export async function signInWithPassword(app: App, request: Request): Promise<Response> {
  const moved = await moveToOurHost(app, request);
  if (moved) return moved;
  requireOurSite(request, app.settings);
  const passwords = working(methodOfKind(app, "password"));
  const params = await paramsOf(request);
  const [email, typed] = [mailboxOf(params.get("email") ?? ""), params.get("password")];
  if (!email || !typed || providerForAddress(app, email) || params.get("purpose") === "link")
    return sendCode(app, request);

  const { intent } = await intentOf(app, request, passwords.id, params);
  const refuse = (cause: unknown): Promise<Response> =>
    isOneOf(WORTH_ANOTHER_TRY, cause)
      ? backToForm(app, email, intent, cause)
      : signInFailure(app, concerning(cause, { email }), intent);
  const attempt = { email, typed, intent, asker: params.get("asker") };
  const respond = (): Promise<Response> => tryPassword(app, request, attempt).catch(refuse);
  return behindBotCheck(app, request, attempt, respond).catch(refuse);
}

async function tryPassword(
  app: App,
  request: Request,
  { email, typed, intent, asker }: Attempt,
): Promise<Response> {
  const identity = await identityAt(await app.store.open(), email);
  try {
    const limits = [
      clientGuesses(clientOf(request.headers, app.settings.trustedProxies)),
      addressGuesses(email),
    ];
    const password = await checkPassword(app, identity?.userId ?? `nobody ${email}`, typed, limits);
    if (!identity) throw new AuthError("password_wrong");

    const { issuer, claims, additionalClaims } = identity;
    const method = working(issuer === ISSUERS.email ? emailOf(app) : methodOfKind(app, "password"));
    const enterWith = (token: string): Promise<Response> => {
      const once = { key: `password ${password.id} ${token}`, answer: email, expiresAt: app.now() };
      return enter(app, request, { ...intent, clear: [] }, once, async () => ({
        method,
        proof: { issuer, claims, additionalClaims },
        passwordId: password.id,
        expectedUser: identity.userId,
      }));
    };
    // Only the page's token, so that a double click opens one session and nothing of the password is kept.
    return await enterWith(asker ?? randomToken()).catch((cause: unknown) => {
      // The page was sent before. A password is not used up by that, and has just been checked again.
      if (isOneOf(["attempt_used"], cause)) return enterWith(randomToken());
      throw cause;
    });
  } catch (cause) {
    throw concerning(cause, { userId: identity?.userId });
  }
}
