import { type Conflict, openConflicts } from "../accounts/conflicts";
import { deleteInvitation, type Invitation, saveInvitation } from "../accounts/invitations";
import { isAtAllowedDomain } from "../accounts/policy";
import {
  emailLock,
  identityLock,
  joinRoles,
  MAX_ROLES,
  personOf,
  setGrantedRoles,
  type User,
  userLock,
} from "../accounts/users";
import { mailboxOf } from "../email/address";
import { type Delivery, mailInvitation } from "../email/mail";
import { removeUser } from "../my-account/manage-account";
import { cleanText } from "../protocol/claims";
import { AuthError, quote } from "../protocol/errors";
import type { App } from "../runtime/app";
import { announce } from "../runtime/events";
import { deleteSessions } from "../session/records";
import { tidyAfter } from "../sign-in/end-sessions";
import { deleteRows, updateRows } from "../store/rows";
import type { Db, UserRow } from "../store/schema";
import { Directory, holdersOf, requireRow } from "./directory";
import { type AdminAction, recordAction } from "./log";
import { attach, release } from "./settlements";

const MAX_INVITATION_DAYS = 365;

/** Who acts: a signed-in user, or the name of a job or a tool. */
export type Actor = Pick<User, "id" | "name" | "email"> | string;

type Action = AdminAction["action"];

/**
 * What an admin can change. Each change commits together with its entry in the admin log, and holds
 * from the next request. A refusal is an AuthError, whose `detail` says why.
 */
export class Admin extends Directory {
  constructor(
    app: App,
    private readonly actor: Actor,
  ) {
    super(app);
  }

  async grantRole(userId: string, role: string): Promise<void> {
    await this.change("grant", userId, role, (db, user) =>
      setGrantedRoles(db, userId, checkedRoles([...joinRoles(user.foyer_roles), role])),
    );
  }

  async revokeRole(userId: string, role: string): Promise<void> {
    if (role === "admin") this.spareSelf(userId);
    await this.change("revoke", userId, role, (db, user) => {
      const granted = joinRoles(user.foyer_roles);
      if (!granted.includes(role))
        throw new AuthError(
          "role_not_granted",
          `${quote(role)} was not granted here. A role from a provider or a hook has to be taken away there`,
        );
      const left = granted.filter((other) => other !== role);
      return setGrantedRoles(db, userId, left);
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
    const finish = await this.change("delete", userId, "", (db) =>
      removeUser(this.app, db, userId),
    );
    await finish();
  }

  /** Whoever proves this email address in time may register, and is granted these roles. It stands even if its mail fails. */
  async invite(
    address: string,
    { roles = [], days = 7 }: { roles?: string[]; days?: number } = {},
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

    await this.app.store.transaction([emailLock(email)], async (db) => {
      if ((await holdersOf(db, email)).length > 0)
        throw new AuthError(
          "already_registered",
          `${email} has an account. Grant the roles to that`,
        );
      await saveInvitation(db, invitation, now);
      await this.record(db, "invite", email, invitation.roles.join(", "));
    });
    return { ...invitation, mail: await mailInvitation(this.app, email, invitation.expiresAt) };
  }

  async withdrawInvitation(address: string): Promise<void> {
    const email = checkedEmail(address);
    await this.app.store.transaction([emailLock(email)], async (db) => {
      if (!(await deleteInvitation(db, email)))
        throw new AuthError("nothing_pending", `there is no invitation for ${email}`);
      await this.record(db, "withdraw", email, "");
    });
  }

  /** For the same person: the refused identity signs in to the existing user from now on. */
  async attachIdentity(conflictId: string): Promise<void> {
    const { userId, provider, subject } = await this.settle("attach", conflictId);
    await announce(this.app, "onLink", { userId, provider, subject });
  }

  /** For another person: the existing user's address counts as unverified for good, so the newcomer can register. */
  async releaseAddress(conflictId: string): Promise<void> {
    await this.settle("release", conflictId);
  }

  private async setDisabled(action: Action, userId: string, since: number | null): Promise<void> {
    const ended = await this.change(action, userId, "", async (db, user) => {
      if (Boolean(user.foyer_disabled_at) === Boolean(since)) return [];
      await updateRows(db, "users", { id: userId }, { foyer_disabled_at: since });
      // At enabling too, in case an older instance has opened one in between.
      return deleteSessions(db, { userId });
    });
    await tidyAfter(this.app, ended);
  }

  private async settle(action: "attach" | "release", id: string): Promise<Conflict> {
    const find = async (db: Db): Promise<Conflict> => {
      const [conflict] = await openConflicts(db, { id: cleanText(id) });
      if (conflict) return conflict;
      throw new AuthError(
        "nothing_pending",
        "that refusal has been settled, or a newer one has replaced it",
      );
    };
    const seen = await find(await this.app.store.open());
    const { userId, email, issuer, subject, provider } = seen;
    const locks = [emailLock(email), identityLock(issuer, subject)];
    const work = async (db: Db): Promise<void> => {
      const conflict = await find(db);
      await (action === "attach" ? attach(this.app, db, conflict) : release(db, conflict));
      await deleteRows(db, "foyer_conflicts", { id });
    };
    await this.change(action, userId, `${email}, as ${subject} at ${provider}`, work, locks);
    return seen;
  }

  private change<T>(
    action: Action,
    userId: string,
    detail: string,
    work: (db: Db, user: UserRow) => Promise<T>,
    locks: string[] = [],
  ): Promise<T> {
    return this.app.store.transaction([...locks, userLock(cleanText(userId))], async (db) => {
      const user = await requireRow(db, userId);
      const result = await work(db, user);
      const subject = labelOf(personOf(userId, user));
      await this.record(db, action, subject, detail, userId);
      return result;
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

function labelOf({ id, name, email }: Exclude<Actor, string>): string {
  return email ?? name ?? id;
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
