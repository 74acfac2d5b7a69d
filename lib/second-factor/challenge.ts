// Answers the gate with an authenticator app's code, or with a recovery code.
import { recordActivity } from "../accounts/activity";
import { findAuthenticator, hasRecoveryCode, spendRecoveryCode } from "../accounts/second-factors";
import { userLock } from "../accounts/users";
import { paramsOf, requireOurSite, userAgentOf } from "../http/requests";
import type { ErrorCode } from "../protocol/error-codes";
import { AuthError } from "../protocol/errors";
import { randomToken } from "../protocol/random";
import { Guesses } from "../rate-limits/guesses";
import type { App } from "../runtime/app";
import { passGate } from "../sign-in/pass-gate";
import type { Answer } from "../sign-in/pending";
import type { Db } from "../store/schema";
import { stepOf } from "./totp";

/** For the account and for both kinds of code, so that starting again gives no more. */
export function codeGuesses(userId: string): Guesses {
  return new Guesses(
    ["second factor", userId],
    [
      { limit: 10, seconds: 900 },
      { limit: 30, seconds: 86_400 },
    ],
  );
}

/** Takes the form's `code`, the `pending` sign-in that it is for, and the page's `nonce`. */
export async function enterSecondFactor(app: App, request: Request): Promise<Response> {
  requireOurSite(request, app.settings);
  if (!app.settings.twoFactor) throw new AuthError("feature_off", "AUTH_TWO_FACTOR is off");
  const params = await paramsOf(request);
  const [typed, userAgent] = [params.get("code") ?? "", userAgentOf(request.headers)];
  // With the code, so that a page which the Back button has restored can still try another.
  const key = `${params.get("nonce") ?? randomToken()} ${typed}`;
  const once = { key, answer: key, expiresAt: app.now() + app.settings.attemptMs };

  return passGate(app, request, params.get("pending"), { once }, async (userId, provider) => {
    const guesses = codeGuesses(userId);
    if (!(await app.store.write((db) => guesses.take(db, app.now()))))
      throw new AuthError("second_factor_locked", `user ${userId} has had too many wrong codes`);

    const answer = await judge(app, userId, typed, userAgent);
    if (typeof answer === "string") {
      // The first factor was right, so its user had better see this.
      const refusal = {
        userId,
        kind: "refused",
        provider,
        code: answer,
        userAgent,
        at: app.now(),
      } as const;
      await app.store.transaction([userLock(userId)], (db) => recordActivity(db, refusal));
      throw new AuthError(answer, `for user ${userId}`);
    }
    const spend = async (db: Db): Promise<void> => {
      await answer.spend(db);
      await guesses.giveBack(db);
    };
    return { ...answer, spend };
  });
}

async function judge(
  app: App,
  userId: string,
  typed: string,
  userAgent: string,
): Promise<Answer | ErrorCode> {
  const db = await app.store.open();
  if (await hasRecoveryCode(db, userId, typed)) {
    const spend = async (locked: Db): Promise<void> => {
      if (!(await spendRecoveryCode(locked, userId, typed)))
        throw new AuthError("second_factor_wrong");
      await recordActivity(locked, {
        userId,
        kind: "recovery_code_used",
        userAgent,
        at: app.now(),
      });
    };
    return { factor: "recovery_code", spend };
  }

  const row = await findAuthenticator(db, userId);
  if (!row) return "second_factor_wrong";
  const key = await app.authenticatorKeys.open(row.sealed);
  if (key?.userId !== userId) return "authenticator_unreadable";
  const step = await stepOf(key.base32, typed, app.now());
  if (step === undefined || step <= row.last_step) return "second_factor_wrong";

  const spend = async (locked: Db): Promise<void> => {
    const { numUpdatedRows } = await locked
      .updateTable("foyer_authenticators")
      .set({ last_step: step })
      .where((where) => where.and({ user_id: userId, created_at: row.created_at }))
      .where("last_step", "<", step)
      .executeTakeFirstOrThrow();
    if (numUpdatedRows !== 1n) throw new AuthError("second_factor_wrong", "the code was just used");
  };
  return { factor: "authenticator", spend };
}
