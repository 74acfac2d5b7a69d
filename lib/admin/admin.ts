import { type Conflict, openConflicts } from "../accounts/conflicts";
import { emailKey } from "../accounts/email-key";
import {
  deleteInvitation,
  endInvitationsOf,
  endUnbackedInvitations,
  type Invitation,
  saveInvitation,
} from "../accounts/invitations";
import { isAtAllowedDomain } from "../accounts/policy";
import {
  emailLock,
  identityLock,
  isDisabled,
  joinRoles,
  MAX_ROLES,
  personOf,
  setGrantedRoles,
  type User,
  userLock,
} from "../accounts/users";
import { type Delivery, mailInvitation } from "../email/mail";
import { authorityOf } from "../http/next-session";
import { mailboxOf } from "../mail/address";
import { askBeforeDelete, removeUser } from "../my-account/manage-account";
import { cleanText } from "../protocol/claims";
import { AuthError, quote } from "../protocol/errors";
import type { App } from "../runtime/app";
import { type Authority, changeAs } from "../runtime/authority";
import { announce } from "../runtime/events";
import { deleteSessions, type EndedSession } from "../session/records";
import { tidyAfter } from "../sign-in/end-sessions";
import { deleteRows, updateRows } from "../store/rows";
import type { Db, UserRow } from "../store/schema";
import { attach, release } from "./conflict-resolution";
import { Directory, requireRow } from "./directory";
import { type AdminAction, recordAction } from "./log";

const MAX_INVITATION_DAYS = 365;

/** Who acts: a signed-in user, or the name of a job or a tool. */
export type Actor = (Pick<User, "id" | "name" | "email"> & { emailVerified?: boolean }) | string;

type Action = AdminAction["action"];

/**
 * What an admin can change. Each change commits together with its entry in the admin log, and holds
 * from the next request. A refusal is an AuthError, whose `detail` says why.
 */
export class Admin extends Directory {
  /** Known for a user that `requireRole` returned. */
  private readonly authority?: Authority;

  constructor(
    app: App,
    private readonly actor: Actor,
  ) {
    super(app);
    this.authority = typeof actor === "string" ? undefined : authorityOf(actor);
  }

  async grantRole(userId: string, role: string): Promise<void> {
    await this.change("grant", userId, role, (db, user) =>
      setGrantedRoles(db, userId, checkedRoles([...joinRoles(user.foyer_roles), role])),
    );
  }

  async revokeRole(userId: string, role: string): Promise<void> {
    if (role === "admin") this.spareSelf(userId);
    await this.change("revoke", userId, role, async (db, user) => {
      const granted = joinRoles(user.foyer_roles);
      if (!granted.includes(role))
        throw new AuthError(
          "role_not_granted",
          `${quote(role)} was not granted here. A role from a provider or a hook has to be taken away there`,
        );
      const left = granted.filter((other) => other !== role);
      await setGrantedRoles(db, userId, left);
      await endUnbackedInvitations(db, userId);
    });
  }

  async disableUser(userId: string): Promise<void> {
    this.spareSelf(userId);
    await this.setDisabled("disable", userId, this.app.now());
  }

  async enableUser(userId: string): Promise<void> {
    await this.setDisabled("enable", userId, null);
  }

  /** Ends all the user's sessions, or the one with this id. They can sign in again. */
  async signOutUser(userId: string, sessionId?: string): Promise<void> {
    const detail = sessionId === undefined ? "" : "one device";
    const ended = await this.change("sign_out", userId, detail, (db) =>
      deleteSessions(db, { userId, id: sessionId }),
    );
    await tidyAfter(this.app, ended);
  }

  async deleteUser(userId: string): Promise<void> {
    this.spareSelf(userId);
    // The hook may cancel a subscription, so it is not run for a deletion that is bound to fail.
    await this.transaction([], (db) => requireRow(db, userId));
    await askBeforeDelete(this.app, userId, "admin");
    const finish = await this.change("delete", userId, "", (db) =>
      removeUser(this.app, db, userId),
    );
    await finish();
  }

  /** Whoever proves this email address in time may register, and is granted these roles. It stands even if its mail fails. */
  async invite(
    address: string,
    { roles = [], days = 7, locale }: { roles?: string[]; days?: number; locale?: string } = {},
  ): Promise<Invitation & { mail: Delivery }> {
    const email = checkedEmail(address);
    if (!isAtAllowedDomain(email, this.app.config.allowedEmailDomains))
      throw new AuthError(
        "email_domain_not_allowed",
        `${email} is outside allowedEmailDomains, so it could not sign in`,
      );
    if (!(days > 0 && days <= MAX_INVITATION_DAYS))
      throw new RangeError(
        `An invitation lasts more than 0 days, and at most ${MAX_INVITATION_DAYS}`,
      );
    const now = this.app.now();
    const invitation = {
      email,
      roles: checkedRoles(roles),
      expiresAt: now + Math.ceil(days * 86_400_000),
    };

    const { actor, authority } = this;
    const sender =
      typeof actor === "string" ? undefined : { id: actor.id, roles: authority?.roles ?? [] };

    await this.transaction([emailLock(email)], async (db) => {
      if ((await this.holdersOf(db, email)).length > 0)
        throw new AuthError(
          "already_registered",
          `${email} has an account. Grant the roles to that`,
        );
      await saveInvitation(db, invitation, now, sender);
      await this.record(db, "invite", email, invitation.roles.join(", "));
    });
    return { ...invitation, mail: await mailInvitation(this.app, invitation, locale) };
  }

  async withdrawInvitation(address: string): Promise<void> {
    const email = checkedEmail(address);
    await this.transaction([emailLock(email)], async (db) => {
      if (!(await deleteInvitation(db, email)))
        throw new AuthError("nothing_pending", `there is no invitation for ${email}`);
      await this.record(db, "withdraw", email, "");
    });
  }

  /** For the same person: the refused identity signs in to the existing user from now on. */
  async attachIdentity(conflictId: string): Promise<void> {
    const { userId, provider, subject } = await this.settle(
      "attach",
      conflictId,
      async (db, conflict) => {
        await attach(this.app, db, conflict);
        return conflict;
      },
    );
    await announce(this.app, "onLink", { userId, provider, subject });
  }

  /** For another person: the existing user's address counts as unverified for good, so the newcomer can register. */
  async releaseAddress(conflictId: string): Promise<void> {
    const ended = await this.settle("release", conflictId, (db, { userId, email }) =>
      release(db, userId, email),
    );
    await tidyAfter(this.app, ended);
  }

  /** The same with no refusal to settle, as when a leaver signed in with codes sent to the address. */
  async releaseAddressOf(userId: string, address: string): Promise<void> {
    this.spareSelf(userId);
    const email = emailKey(cleanText(address).toLowerCase());
    const work = (db: Db): Promise<EndedSession[]> => release(db, userId, email);
    await tidyAfter(
      this.app,
      await this.change("release", userId, email, work, [emailLock(email)]),
    );
  }

  private async setDisabled(action: Action, userId: string, since: number | null): Promise<void> {
    const ended = await this.change(action, userId, "", async (db, user) => {
      if (Boolean(user.foyer_disabled_at) === Boolean(since)) return [];
      await updateRows(db, "users", { id: userId }, { foyer_disabled_at: since });
      await endInvitationsOf(db, userId);
      // At enabling too, in case an older instance has opened one in between.
      return deleteSessions(db, { userId });
    });
    await tidyAfter(this.app, ended);
  }

  private async settle<T>(
    action: Action,
    id: string,
    resolve: (db: Db, conflict: Conflict) => Promise<T>,
  ): Promise<T> {
    const find = async (db: Db): Promise<Conflict> => {
      const [conflict] = await openConflicts(db, { id: cleanText(id) });
      if (conflict) return conflict;
      throw new AuthError(
        "nothing_pending",
        "that refusal has been settled, or a newer one has replaced it",
      );
    };
    const { userId, email, issuer, subject, provider } = await find(await this.app.store.open());
    const locks = [emailLock(email), identityLock(issuer, subject)];
    const work = async (db: Db): Promise<T> => {
      const result = await resolve(db, await find(db));
      await deleteRows(db, "foyer_conflicts", { id });
      return result;
    };
    return this.change(action, userId, `${email}, as ${subject} at ${provider}`, work, locks);
  }

  private change<T>(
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
  private transaction<T>(locks: string[], work: (db: Db) => Promise<T>): Promise<T> {
    const { app, actor, authority } = this;
    if (authority) return changeAs(app, authority, locks, work);
    if (typeof actor === "string") return app.store.transaction(locks, work);
    return app.store.transaction([...locks, userLock(actor.id)], async (db) => {
      if (await isDisabled(db, actor.id))
        throw new AuthError("account_disabled", "the actor is disabled");
      return work(db);
    });
  }

  private record(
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

  private spareSelf(userId: string): void {
    if (typeof this.actor !== "string" && this.actor.id === userId)
      throw new AuthError("own_account");
  }
}

/** Anyone can choose a name or an unverified address, and so pass as someone else in the log. */
function labelOf({ id, email, emailVerified }: Exclude<Actor, string>): string {
  return (emailVerified && email) || id;
}

function checkedEmail(address: string): string {
  const email = mailboxOf(address);
  if (email) return email;
  throw new AuthError("email_invalid", `${quote(address)} is not one email address`);
}

function checkedRoles(given: string[]): string[] {
  const roles = [...new Set(given)];
  const bad = roles.find((role) => !role || role !== cleanText(role));
  if (bad !== undefined) throw new AuthError("role_invalid", `${quote(bad)} is not a role's name`);
  if (roles.length > MAX_ROLES)
    throw new AuthError("role_invalid", `a user can be granted ${MAX_ROLES} roles`);
  return roles;
}
