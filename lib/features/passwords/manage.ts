// What a user can do with their own password.
import { type AccountChange, loadAccount } from "../../changes/account";
import type { SignedInActor } from "../../changes/actor";
import { changeAccount, editAccount } from "../../changes/change-account";
import { transact } from "../../changes/transaction";
import { working } from "../../methods/method";
import { methodOfKind } from "../../methods/methods";
import { siteOf } from "../../notices/compose";
import { AuthError } from "../../protocol/errors";
import { takeFromLimit } from "../../rate-limits/shared-limit";
import type { App } from "../../runtime/app";
import { requireRecent, type Session } from "../../runtime/current-session";
import { accountGuesses, addressGuesses, checkPassword, usablePassword } from "./check";
import { dropPassword } from "./feature";
import { hashPassword } from "./hashes";
import { inTurn } from "./queue";
import { lengthOf, MIN_LENGTH, requireAcceptable } from "./rules";
import { statusOf } from "./status";

const REPEAT_MS = 30_000;
/** Judging and hashing are slow, so one user could otherwise keep everybody's sign-ins waiting. */
const CHOICES = { limit: 10, seconds: 60 };

/** A sign-in with an emailed code takes the place of the current password. That is all a reset is. */
export function isReset({ provider, firstFactor }: Session): boolean {
  return provider === "email" && firstFactor === undefined;
}

/** Sets, changes or resets the password. */
export async function setPassword(
  actor: SignedInActor,
  chosen: string,
  current: string,
): Promise<void> {
  const { app, session } = actor;
  const { id: userId, name } = session.user;
  working(methodOfKind(app, "password"));
  requireRecent(app, session);
  const { addresses, minLength } = statusOf(
    app,
    await loadAccount(app, await app.store.open(), userId),
  );
  if (addresses.length === 0) throw new AuthError("password_needs_email");
  const { ok } = await app.store.write((db) =>
    takeFromLimit(db, ["new password", userId], CHOICES, app.now()),
  );
  if (!ok) throw new AuthError("rate_limited", `user ${userId} has tried too many new passwords`);
  await inTurn(() => requireAcceptable(chosen, minLength, [...addresses, name ?? "", siteOf(app)]));

  const old = await usablePassword(app, userId);
  if (old && !isReset(session) && !(await isCurrent(app, userId, current))) {
    // The first request of a double click has changed it by now.
    const isRepeat =
      app.now() < old.created_at + REPEAT_MS && (await isCurrent(app, userId, chosen));
    if (isRepeat) return;
    throw new AuthError("current_password_wrong");
  }

  const hash = await inTurn(() => hashPassword(chosen));
  await transact(actor, [], async (transaction) => {
    await editAccount(transaction, userId, (change) => putPassword(change, hash, lengthOf(chosen)));
    for (const guesses of [...addresses.map(addressGuesses), accountGuesses(userId)])
      await guesses.forget(transaction.db);
  });
}

function putPassword(
  { app, state, events, now }: AccountChange,
  hash: string,
  length: number,
): void {
  const { addresses, minLength } = statusOf(app, state);
  if (addresses.length === 0) throw new AuthError("password_needs_email");
  if (length < minLength) throw new AuthError("password_too_short");
  const is_short = length < MIN_LENGTH ? 1 : 0;
  state.password = { user_id: state.id, id: crypto.randomUUID(), hash, is_short, created_at: now };
  events.push({ kind: "password_set", row: state.password });
}

async function isCurrent(app: App, userId: string, typed: string): Promise<boolean> {
  try {
    await checkPassword(app, userId, typed, []);
    return true;
  } catch (error) {
    if (error instanceof AuthError && error.code === "password_wrong") return false;
    throw error;
  }
}

export function giveUpPassword(change: AccountChange): void {
  const { setAt, addresses, canRemove } = statusOf(change.app, change.state);
  if (setAt === undefined) return;
  if (addresses.length > 0 && !canRemove) throw new AuthError("last_identity");
  dropPassword(change);
}

export async function removePassword(actor: SignedInActor): Promise<void> {
  const { app, session } = actor;
  working(methodOfKind(app, "password"));
  requireRecent(app, session);
  await changeAccount(actor, session.user.id, giveUpPassword);
}
