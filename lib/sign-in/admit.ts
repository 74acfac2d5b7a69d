import { AuthError } from "../protocol/errors";
import type { App } from "../runtime/app";
import { commit, type OnCommit, type OpenedSession } from "./commit";
import type { VerifiedSignIn } from "./identify";
import { planSignIn } from "./plan";

const MAX_ROUNDS = 5;

/**
 * Turns a proven identity into a user and, unless linking, a new session. Between the two steps the
 * user is known and the account is untouched, so any further check of the person belongs there.
 */
export async function admit(
  app: App,
  signIn: VerifiedSignIn,
  onCommit?: OnCommit,
): Promise<OpenedSession | undefined> {
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const plan = await planSignIn(app, signIn);
    const outcome = await commit(app, plan, onCommit);
    if (outcome !== "outdated") return outcome;
  }
  throw new AuthError("internal_error", "the account kept changing during the sign-in");
}
