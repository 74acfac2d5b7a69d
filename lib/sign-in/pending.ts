// A sign-in that waits for its second factor. All that it has proven is sealed into a row, which a
// cookie names. It is no session, and the account is untouched until it is resumed.

import * as z from "zod";
import { judge } from "../access/judge";
import { findUser } from "../accounts/users";
import { loadHolder } from "../changes/account";
import { record } from "../changes/record";
import { transact } from "../changes/transaction";
import { working } from "../methods/method";
import { findMethod } from "../methods/methods";
import { AuthError, rethrowAbout } from "../protocol/errors";
import { randomToken } from "../protocol/random";
import type { App } from "../runtime/app";
import { findProvider } from "../runtime/connections";
import { forgetIfOver } from "../runtime/current-session";
import { jwe } from "../sealing/jwe";
import { Sealer } from "../sealing/sealer";
import type { Intent, PendingAttempt } from "../session/attempt-cookies";
import type { RequestHeaders } from "../session/cookies";
import { findPending, pendingGrantOf, spendPending } from "../session/pending-records";
import { safeReturnTo } from "../session/return-to";
import type { Db, PendingSignInRow, SecondFactor } from "../store/schema";
import type { Proven } from "./identify";
import type { Plan } from "./plan";

/** In place of a provider's id, which can have no colon. */
const STEP = "foyer:second-factor";

type Held = Pick<
  Proven,
  "proof" | "claimed" | "keepsTokens" | "passwordId" | "joinsUser" | "provenAt"
>;

function sealer({ settings }: App): Sealer<Held> {
  const held = z.custom<Held>((value) => typeof value === "object" && value !== null);
  return new Sealer("pending-sign-in", settings.secrets, held, jwe);
}

/** Resolves to the id of the pending sign-in. */
export async function hold(app: App, { signIn, userId, identified }: Plan): Promise<string> {
  const { method, proof, claimed, keepsTokens, passwordId, joinsUser } = signIn;
  const row = {
    id: randomToken(),
    user_id: userId,
    identity_id: identified.known?.id ?? null,
    provider: method.id,
    sid: proof.sid ?? null,
    sealed: await sealer(app).seal({
      proof,
      claimed,
      keepsTokens,
      passwordId,
      joinsUser,
      provenAt: app.now(),
    }),
    expires_at: app.now() + app.settings.attemptMs,
  };
  const by = passwordId ? "password" : method.id;
  await transact({ app, clientAddress: signIn.clientAddress }, [], (transaction) =>
    record(transaction, [{ kind: "second_factor_asked", row, by }], { userId }),
  );
  return row.id;
}

/** The Set-Cookie headers that tie a pending sign-in to this browser. */
export function pendingCookies(
  app: App,
  headers: RequestHeaders,
  id: string,
  { provider, returnTo, confirmUser }: Intent,
): Promise<string[]> {
  const expiresAt = app.now() + app.settings.attemptMs;
  const attempt = {
    provider: STEP,
    state: id,
    remembered: { provider },
    returnTo,
    confirmUser,
    expiresAt,
  };
  return app.attempts.add(headers, attempt, safeReturnTo(null, app.settings));
}

/** This browser's pending sign-in with that id, or else its newest. `state` is the id. */
export async function findPendingAttempt(
  app: App,
  headers: RequestHeaders,
  id?: string | null,
): Promise<PendingAttempt | undefined> {
  const attempt = await app.attempts.find(
    headers,
    ({ provider, state }) => provider === STEP && (!id || state === id),
  );
  return attempt && { ...attempt, provider: attempt.remembered.provider ?? "" };
}

async function findLive(app: App, id: string): Promise<PendingSignInRow | undefined> {
  const db = await app.store.open();
  const row = await findPending(db, id);
  const user = row && (await findUser(db, row.user_id));
  if (!row || !user) return undefined;
  const grant = pendingGrantOf(row, app.settings.attemptMs);
  const verdict = judge(app, grant, await loadHolder(db, user), app.now());
  forgetIfOver(app, { userId: user.id, verdict });
  return verdict.isOver ? undefined : row;
}

/** Undefined once it is over. */
export async function pendingUser(app: App, id: string): Promise<string | undefined> {
  return (await findLive(app, id))?.user_id;
}

/** What has passed the gate. `spend` runs in the sign-in's transaction, and throws if it was used. */
export interface Answer {
  factor: SecondFactor;
  /** A passkey's. */
  identityId?: string;
  spend(db: Db): Promise<void>;
}

/** For `enter`, which has the policy and the hooks judge it again. `check` throws for a wrong answer. */
export async function resume(
  app: App,
  id: string,
  check: (userId: string, firstFactor: string) => Promise<Answer>,
): Promise<Proven> {
  const row = await findLive(app, id);
  const held = row && (await sealer(app).open(row.sealed));
  if (!row || !held) throw new AuthError("attempt_expired");
  const method = working(findMethod(app, row.provider) ?? (await findProvider(app, row.provider)));
  const firstFactor = held.passwordId ? "password" : row.provider;
  const { factor, identityId, spend } = await check(row.user_id, firstFactor).catch(
    rethrowAbout({ userId: row.user_id }),
  );
  return {
    ...held,
    method,
    expectedUser: row.user_id,
    secondFactor: factor,
    factorIdentityId: identityId,
    async alsoWrite(db) {
      if (!(await spendPending(db, id))) throw new AuthError("attempt_used");
      await spend(db);
    },
  };
}
