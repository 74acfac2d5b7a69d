import { reportRefused } from "../http/refused-attempts";
import { redirect } from "../http/responses";
import type { ErrorCode } from "../protocol/error-codes";
import { AuthError } from "../protocol/errors";
import type { App } from "../runtime/app";
import { pathWith, SECOND_FACTOR_PAGE } from "../session/return-to";
import { enter } from "./enter";
import { signInFailure } from "./failure";
import type { OneTimeProof } from "./one-time";
import { findPendingAttempt, resume } from "./pending";

/** After these the sign-in still waits, so another answer can be tried. */
const WRONG_ANSWER: ErrorCode[] = [
  "second_factor_wrong",
  "second_factor_locked",
  "authenticator_unreadable",
  "passkey_invalid",
  "passkey_unknown",
];

/** Finishes this browser's pending sign-in, if `check` accepts the second factor. */
export async function passGate(
  app: App,
  request: Request,
  pendingId: string | null,
  { once, clear = [] }: { once: OneTimeProof; clear?: string[] },
  check: Parameters<typeof resume>[2],
): Promise<Response> {
  const attempt = await findPendingAttempt(app, request.headers, pendingId);
  try {
    if (!attempt) throw new AuthError("attempt_missing");
    const ending = { ...attempt, clear: [...attempt.clear, ...clear] };
    const proof = { ...once, key: `${attempt.state} ${once.key}` };
    return await enter(app, request, ending, proof, () => resume(app, attempt.state, check));
  } catch (cause) {
    if (!(cause instanceof AuthError && WRONG_ANSWER.includes(cause.code)))
      return signInFailure(app, cause, attempt ?? {}, clear);
    const error = await reportRefused(app, "sign_in", "sign-in refused", cause, attempt?.provider);
    return redirect(app.settings.url + pathWith(SECOND_FACTOR_PAGE, { error }), clear);
  }
}
