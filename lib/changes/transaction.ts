import { findSession } from "../access/session-lookup";
import { isDisabled, userLock } from "../accounts/users";
import { AuthError } from "../protocol/errors";
import type { Db } from "../store/schema";
import { type Actor, hasRole } from "./actor";

export interface Transaction {
  db: Db;
  /** With their session as it is now. */
  actor: Actor;
  /** For hooks, emails and calls to providers. The work must not throw. */
  afterCommit(work: () => Promise<unknown>): void;
}

/**
 * Runs a change in the actor's name. The request's own check may be out of date by now, so their
 * session and its roles are judged again, under the lock that anything which ends them holds too.
 */
export async function transact<T>(
  actor: Actor,
  locks: string[],
  work: (transaction: Transaction) => Promise<T>,
): Promise<T> {
  const { session, admin } = actor;
  const userIds = [session?.user.id ?? admin?.id, session?.impersonator?.id];
  const allLocks = [...locks, ...userIds.flatMap((id) => (id ? userLock(id) : []))];
  const [result, later] = await actor.app.store.transaction(allLocks, async (db) => {
    const later: (() => Promise<unknown>)[] = [];
    const afterCommit = (step: () => Promise<unknown>): void => void later.push(step);
    return [await work({ db, actor: await judgeAgain(db, actor), afterCommit }), later] as const;
  });
  for (const step of later) await step();
  return result;
}

async function judgeAgain(db: Db, actor: Actor): Promise<Actor> {
  const { app, session, admin } = actor;
  if (!session) {
    if (admin?.id && (await isDisabled(db, admin.id)))
      throw new AuthError("account_disabled", "the actor is disabled");
    return actor;
  }
  const live = await findSession(app, db, session.id);
  // Only the page that sets a second factor up lets a session with `mustEnrol` get this far.
  if (!live || (live.mustEnrol && !session.mustEnrol))
    throw new AuthError("unauthenticated", "the session ended before the change");
  if (admin?.roles && !hasRole(live.user, admin.roles))
    throw new AuthError(
      "role_lost",
      `user ${live.user.id} is no longer ${admin.roles.join(" or ")}`,
    );
  return { clientAddress: session.clientAddress, ...actor, session: live };
}
