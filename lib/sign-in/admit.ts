import { AuthError } from "../protocol/errors";
import type { App } from "../runtime/app";
import { type Admission, commit, type OnCommit } from "./commit";
import type { VerifiedSignIn } from "./identify";
import { hold } from "./pending";
import { planSignIn } from "./plan";

const MAX_ROUNDS = 5;

/** Turns a proven identity into a user and a session, a link, or a sign-in that waits for a second factor. */
export async function admit(
  app: App,
  signIn: VerifiedSignIn,
  onCommit?: OnCommit,
): Promise<Admission> {
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const plan = await planSignIn(app, signIn);
    const outcome = await commit(app, plan, onCommit);
    if (outcome === "outdated") continue;
    if (outcome !== "gated") return outcome;
    const admission = { pendingId: await hold(app, plan) };
    await app.store.write(async (db) => onCommit?.(db, admission));
    return admission;
  }
  throw new AuthError("internal_error", "the account kept changing during the sign-in");
}
