// Answers the gate with an authenticator app's code, or with a recovery code.

import {
  appCodeStreak,
  codeGuesses,
  codeWarnings,
  findAuthenticator,
  hasRecoveryCode,
  spendRecoveryCode,
  spendStep,
} from "../accounts/second-factors";
import { paramsOf, requireOurSite, senderOf } from "../http/requests";
import { AuthError } from "../protocol/errors";
import { randomToken } from "../protocol/random";
import type { App } from "../runtime/app";
import { passGate } from "../sign-in/pass-gate";
import type { Answer } from "../sign-in/pending";
import type { Db } from "../store/schema";
import { stepOf } from "./totp";
import { type CodeRefusal, reportRefusal } from "./wrong-codes";

/** Takes the form's `code`, the `pending` sign-in that it is for, and the page's `nonce`. */
export async function enterSecondFactor(app: App, request: Request): Promise<Response> {
  requireOurSite(request, app.settings);
  if (!app.settings.twoFactor) throw new AuthError("feature_off", "AUTH_TWO_FACTOR is off");
  const params = await paramsOf(request);
  const [typed, sender] = [params.get("code") ?? "", senderOf(request.headers, app.settings)];
  // With the code, so that a page which the Back button has restored can still try another.
  const key = `${params.get("nonce") ?? randomToken()} ${typed}`;
  const once = { key, answer: key, expiresAt: app.now() + app.settings.attemptMs };

  return passGate(app, request, params.get("pending"), { once }, async (userId, by) => {
    const guesses = codeGuesses(userId);
    if (!(await app.store.write((db) => guesses.take(db, app.now()))))
      throw new AuthError("second_factor_locked", `user ${userId} has had too many wrong codes`);

    const answer = await checkCode(app, userId, typed);
    if ("code" in answer) {
      await reportRefusal({ app, ...sender }, userId, by, answer);
      throw new AuthError(answer.code, `for user ${userId}`);
    }
    const spend = async (db: Db): Promise<void> => {
      await answer.spend(db);
      await guesses.giveBack(db);
      await codeWarnings(userId).forget(db);
    };
    return { ...answer, spend };
  });
}

async function checkCode(app: App, userId: string, typed: string): Promise<Answer | CodeRefusal> {
  const db = await app.store.open();
  if (await hasRecoveryCode(db, userId, typed)) {
    const spend = async (locked: Db): Promise<void> => {
      if (!(await spendRecoveryCode(locked, userId, typed)))
        throw new AuthError("second_factor_wrong");
    };
    return { factor: "recovery_code", spend };
  }

  const row = await findAuthenticator(db, userId);
  if (!row) return { code: "second_factor_wrong" };
  const key = await app.authenticatorKeys.open(row.sealed);
  if (key?.userId !== userId) return { code: "authenticator_unreadable" };
  const streak = appCodeStreak(userId);
  const turn = await app.store.write((writing) => streak.take(writing, app.now()));
  // That code's advice is the right one here too: a recovery code, or a reset.
  if (turn === "refused") return { code: "authenticator_unreadable" };

  const step = await stepOf(key.base32, typed, app.now());
  if (step === undefined || step <= row.last_step)
    return { code: "second_factor_wrong", stopsApp: turn === "last" };

  const spend = async (locked: Db): Promise<void> => {
    if (!(await spendStep(locked, row, step)))
      throw new AuthError("second_factor_wrong", "the code was just used");
    await streak.end(locked);
  };
  return { factor: "authenticator", spend };
}
