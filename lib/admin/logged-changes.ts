import { isDisabled, personOf, type User, userLock } from "../accounts/users";
import { type Action, recordAction } from "../changes/admin-log";
import { authorityOf } from "../http/next-session";
import { cleanText } from "../protocol/claims";
import { AuthError } from "../protocol/errors";
import type { App } from "../runtime/app";
import { type Authority, changeAs } from "../runtime/authority";
import type { Db, UserRow } from "../store/schema";
import { Directory, requireRow } from "./directory";

/** Who acts: a signed-in user, or the name of a job or a tool. */
export type Actor = (Pick<User, "id" | "name" | "email"> & { emailVerified?: boolean }) | string;

/** How every change of an admin's is made: in their name, and together with its entry in the admin log. */
export class LoggedChanges extends Directory {
  /** Known for a user that `requireRole` returned. */
  protected readonly authority?: Authority;

  constructor(
    app: App,
    protected readonly actor: Actor,
  ) {
    super(app);
    this.authority = typeof actor === "string" ? undefined : authorityOf(actor);
  }

  protected change<T>(
    action: Action,
    userId: string,
    detail: string,
    work: (db: Db, user: UserRow) => Promise<T>,
    locks: string[] = [],
  ): Promise<T> {
    return this.transaction([...locks, userLock(cleanText(userId))], async (db) => {
      const user = await requireRow(db, userId);
      const result = await work(db, user);
      const subject = labelOf(personOf(userId, user));
      await this.record(db, action, subject, detail, userId);
      return result;
    });
  }

  /** Judges the actor again inside the transaction, as far as their authority is known. */
  protected transaction<T>(locks: string[], work: (db: Db) => Promise<T>): Promise<T> {
    const { app, actor, authority } = this;
    if (authority) return changeAs(app, authority, locks, work);
    if (typeof actor === "string") return app.store.transaction(locks, work);
    return app.store.transaction([...locks, userLock(actor.id)], async (db) => {
      if (await isDisabled(db, actor.id))
        throw new AuthError("account_disabled", "the actor is disabled");
      return work(db);
    });
  }

  protected record(
    db: Db,
    action: Action,
    subject: string,
    detail: string,
    userId: string | null = null,
  ): Promise<void> {
    const { actor } = this;
    const by =
      typeof actor === "string"
        ? { actorId: null, actor }
        : { actorId: actor.id, actor: labelOf(actor) };
    return recordAction(db, { action, ...by, userId, subject, detail, at: this.app.now() });
  }

  protected spareSelf(userId: string): void {
    if (typeof this.actor !== "string" && this.actor.id === userId)
      throw new AuthError("own_account");
  }
}

/** Anyone can choose a name or an unverified address, and so pass as someone else in the log. */
export function labelOf({ id, email, emailVerified }: Exclude<Actor, string>): string {
  return (emailVerified && email) || id;
}
