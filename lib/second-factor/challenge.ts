// Answers the gate with an authenticator app's code, or with a recovery code.

import {
  codeGuesses,
  findAuthenticator,
  hasRecoveryCode,
  spendRecoveryCode,
  spendStep,
} from "../accounts/second-factors";
import { userLock } from "../accounts/users";
import { record } from "../changes/record";
import { transact } from "../changes/transaction";
import { paramsOf, requireOurSite, userAgentOf } from "../http/requests";
import type { ErrorCode } from "../protocol/error-codes";
import { AuthError } from "../protocol/errors";
import { randomToken } from "../protocol/random";
import type { App } from "../runtime/app";
import { passGate } from "../sign-in/pass-gate";
import type { Answer } from "../sign-in/pending";
import type { Db } from "../store/schema";
import { stepOf } from "./totp";

/** Takes the form's `code`, the `pending` sign-in that it is for, and the page's `nonce`. */
export async function enterSecondFactor(app: App, request: Request): Promise<Response> {
  requireOurSite(request, app.settings);
  if (!app.settings.twoFactor) throw new AuthError("feature_off", "AUTH_TWO_FACTOR is off");
  const params = await paramsOf(request);
  const [typed, userAgent] = [params.get("code") ?? "", userAgentOf(request.headers)];
  // With the code, so that a page which the Back button has restored can still try another.
  const key = `${params.get("nonce") ?? randomToken()} ${typed}`;
  const once = { key, answer: key, expiresAt: app.now() + app.settings.attemptMs };

  return passGate(app, request, params.get("pending"), { once }, async (userId, by) => {
    const guesses = codeGuesses(userId);
    if (!(await app.store.write((db) => guesses.take(db, app.now()))))
      throw new AuthError("second_factor_locked", `user ${userId} has had too many wrong codes`);

    const answer = await checkCode(app, userId, typed);
    if (typeof answer === "string") {
      // The first factor was right, so its user had better see this.
      await transact({ app, userAgent }, [userLock(userId)], (transaction) =>
        record(transaction, [{ kind: "second_factor_refused", by, code: answer }], { userId }),
      );
      throw new AuthError(answer, `for user ${userId}`);
    }
    const spend = async (db: Db): Promise<void> => {
      await answer.spend(db);
      await guesses.giveBack(db);
    };
    return { ...answer, spend };
  });
}

async function checkCode(app: App, userId: string, typed: string): Promise<Answer | ErrorCode> {
  const db = await app.store.open();
  if (await hasRecoveryCode(db, userId, typed)) {
    const spend = async (locked: Db): Promise<void> => {
      if (!(await spendRecoveryCode(locked, userId, typed)))
        throw new AuthError("second_factor_wrong");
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
    if (!(await spendStep(locked, row, step)))
      throw new AuthError("second_factor_wrong", "the code was just used");
  };
  return { factor: "authenticator", spend };
}
