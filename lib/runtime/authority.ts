import { type User, userLock } from "../accounts/users";
import { AuthError } from "../protocol/errors";
import { findLiveSession } from "../session/records";
import type { Db } from "../store/schema";
import type { App } from "./app";
import { extrasOf, type Session, sessionOf } from "./current-session";

/** What entitles someone to make a change: their session and, if any are named, one of these roles. */
export interface Authority {
  session: Pick<Session, "id"> & { user: Pick<User, "id"> };
  roles?: string[];
  /** Only for the change that sets a second factor up. */
  mayBeEnrolling?: boolean;
}

/** A signed-in user who is changing something of their own. */
export interface Actor {
  app: App;
  session: Session;
  userAgent: string;
}

/**
 * Makes a change in a signed-in user's name. The request's own check may be out of date by now, so
 * the session and its roles are read again, under the lock that anything which ends them holds too.
 */
export function changeAs<T>(
  app: App,
  { session, roles, mayBeEnrolling }: Authority,
  locks: string[],
  work: (db: Db, session: Session) => Promise<T>,
): Promise<T> {
  return app.store.transaction([...locks, userLock(session.user.id)], async (db) => {
    const row = await findLiveSession(db, session.id, app.clock(), extrasOf(app));
    const live = row && sessionOf(app, row);
    if (!live || (live.mustEnrol && !mayBeEnrolling))
      throw new AuthError("unauthenticated", "the session ended before the change");
    if (roles && !hasRole(live.user, roles))
      throw new AuthError("role_lost", `user ${live.user.id} is no longer ${roles.join(" or ")}`);
    return work(db, live);
  });
}

export function hasRole(user: Pick<User, "roles">, roles: string[]): boolean {
  return roles.some((role) => user.roles.includes(role));
}

/**
 * Takes a form's `shownTo`. Another tab may have signed in as someone else since the form was
 * shown. An owner's form need not have the field.
 */
export function requireShownTo({ user }: Session, shownTo: unknown): void {
  if (shownTo && shownTo !== user.id) throw new AuthError("user_switched");
}
