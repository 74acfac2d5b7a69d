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
import { emailLock, identityLock, joinRoles, MAX_ROLES, setGrantedRoles } from "../accounts/users";
import type { Action } from "../changes/admin-log";
import { deleteToken } from "../features/api-tokens/manage";
import { mailInvitation } from "../features/email/mail";
import { mailboxOf } from "../mail/address";
import { askBeforeDelete, removeUser } from "../my-account/manage-account";
import type { Delivery } from "../notices/compose";
import { sendSecurityEmail } from "../notices/security";
import { cleanText } from "../protocol/claims";
import { AuthError, quote } from "../protocol/errors";
import { tidyAfter } from "../runtime/end-sessions";
import { announce } from "../runtime/events";
import { deleteSessions, type EndedSession } from "../session/records";
import { deleteRows, updateRows } from "../store/rows";
import type { Db } from "../store/schema";
import { attach, release } from "./conflict-resolution";
import { requireRow } from "./directory";
import { LoggedChanges } from "./logged-changes";
import { OrganizationAdmin } from "./organizations";
import { resetSecondFactor } from "./second-factor-reset";

const MAX_INVITATION_DAYS = 365;

/**
 * What an admin can change. Each change commits together with its entry in the admin log, and holds
 * from the next request. A refusal is an AuthError, whose `detail` says why.
 */
export class Admin extends LoggedChanges {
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

  /** For someone who has lost their phone. It also removes their passkeys, and signs them out. */
  async resetSecondFactor(userId: string): Promise<void> {
    this.spareSelf(userId);
    const { app } = this;
    const { ended, passkeys } = await this.change("reset_second_factor", userId, "", (db) =>
      resetSecondFactor(app, db, userId),
    );
    await tidyAfter(app, ended);
    for (const { provider, subject } of passkeys)
      await announce(app, "onUnlink", { userId, provider, subject });
    await sendSecurityEmail(app, userId, { kind: "second_factor_reset" }, "admin");
  }

  async revokeApiToken(userId: string, tokenId: string): Promise<void> {
    await this.change("revoke_api_token", userId, "", (db) =>
      deleteToken(db, userId, cleanText(tokenId), { userAgent: "", at: this.app.now() }),
    );
  }

  get organizations(): OrganizationAdmin {
    return new OrganizationAdmin(this.app, this.actor);
  }

  async deleteUser(userId: string): Promise<void> {
    this.spareSelf(userId);
    // The hook may cancel a subscription, so it is not run for a deletion that is bound to fail.
    await this.transaction([], (db) => requireRow(db, userId));
    const going = await askBeforeDelete(this.app, userId, "admin");
    const finish = await this.change("delete", userId, "", (db) =>
      removeUser(this.app, db, userId, going),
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
    const identity = await this.settle("attach", conflictId, async (db, conflict) => {
      await attach(this.app, db, conflict);
      return conflict;
    });
    const { userId, provider, subject } = identity;
    await announce(this.app, "onLink", { userId, provider, subject });
    await sendSecurityEmail(this.app, userId, { kind: "linked", identity }, "admin");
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
