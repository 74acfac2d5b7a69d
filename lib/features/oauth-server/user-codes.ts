// The short code that a device shows, and whose it becomes once someone has opened it.

import { randomInt } from "node:crypto";
import { findSession } from "../../access/session-lookup";
import { userLock } from "../../accounts/users";
import type { ExactCode } from "../../protocol/error-codes";
import { AuthError } from "../../protocol/errors";
import { Guesses } from "../../rate-limits/guesses";
import type { App } from "../../runtime/app";
import type { Session } from "../../runtime/current-session";
import { WRONG_USER_CODES } from "./limits";
import { amendRequest, findRequest, type OAuthRequest } from "./requests";

/** With no vowels it spells no word, and none of these looks like another (RFC 8628, 6.1). */
const LETTERS = "BCDFGHJKLMNPQRSTVWXZ";
const LENGTH = 8;

/** As it is shown, such as "WDJB-MJHT", however it was typed. */
export function userCodeIn(typed: string): string {
  const letters = typed
    .slice(0, 40)
    .toUpperCase()
    .replace(/[^A-Z\d]/g, "");
  return letters.replace(/^.{4}(?=.)/, "$&-");
}

export function newUserCode(): string {
  return userCodeIn(
    Array.from({ length: LENGTH }, () => LETTERS[randomInt(LETTERS.length)]).join(""),
  );
}

/** From here on nobody else can answer it, unless this user signs out first, as they do to switch accounts. */
export async function claimUserCode(
  app: App,
  session: Session,
  user_code: string,
): Promise<OAuthRequest> {
  const [userId, now] = [session.user.id, app.now()];
  const guesses = new Guesses(["user code", userId], [WRONG_USER_CODES]);
  // It is returned and not thrown, so that a wrong guess stays counted.
  const outcome = await app.store.transaction(
    [userLock(userId)],
    async (db): Promise<OAuthRequest | ExactCode> => {
      if (!(await guesses.take(db, now))) return "too_many_user_codes";
      const found = await findRequest(db, { user_code });
      const isOwn = found?.user_id === userId;
      if (!found || (now >= found.expires_at && !(isOwn && found.status !== "open")))
        return "user_code_wrong";
      await guesses.giveBack(db);
      if (found.status !== "open") return isOwn ? found : "user_code_taken";

      if (!isOwn && found.session_id && (await findSession(app, db, found.session_id)))
        return "user_code_taken";
      const claim = { user_id: userId, session_id: session.id };
      return (await amendRequest(db, found, claim)) ? { ...found, ...claim } : "user_code_taken";
    },
  );
  if (typeof outcome === "string") throw new AuthError(outcome);
  return outcome;
}
