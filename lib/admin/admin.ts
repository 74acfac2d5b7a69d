import { type Conflict, openConflicts } from "../accounts/conflicts";
import { backingsOf } from "../accounts/connections";
import type { Invitation } from "../accounts/invitations";
import { isAtAllowedDomain } from "../accounts/policy";
import { emailLock, identityLock, userLock } from "../accounts/users";
import { type AccountEdit, loadAccount } from "../changes/account";
import * as edits from "../changes/account-edits";
import { type Actor, refuseOwnAccount } from "../changes/actor";
import type { Consequences } from "../changes/change";
import {
  changeAccount,
  changeAccountWithConsent,
  editAccount,
  previewAccount,
} from "../changes/change-account";
import { attach, release } from "../changes/identity-edits";
import { record } from "../changes/record";
import { transact } from "../changes/transaction";
import { revokeToken } from "../features/api-tokens/manage";
import { mailInvitation } from "../features/email/mail";
import { mailboxOf } from "../mail/address";
import { emailKey } from "../mail/email-key";
import { english } from "../messages/translator";
import type { Delivery } from "../notices/compose";
import { cleanText } from "../protocol/claims";
import { AuthError, quote } from "../protocol/errors";
import type { App } from "../runtime/app";
import type { Db } from "../store/schema";
import { asAdminActor, type Who } from "./acting";
import { Directory } from "./directory";
import { OrganizationAdmin } from "./organizations";

const MAX_INVITATION_DAYS = 365;

/** What each change to one user would do. */
export interface UserPreview {
  disable(): Consequences;
  delete(): Consequences;
  signOut(sessionId?: string): Consequences;
  resetSecondFactor(): Consequences;
  grantRole(role: string | string[]): Consequences;
  revokeRole(role: string | string[]): Consequences;
  revokeApiToken(tokenId: string): Consequences;
  release(address: string): Consequences;
  attach(conflict: Conflict): Consequences;
}

function forEachRole(roles: string | string[], edit: (role: string) => AccountEdit): AccountEdit {
  return (change) => {
    for (const role of [roles].flat()) edit(role)(change);
  };
}

/**
 * What an admin can change. Each change commits together with its entry in the admin log, and holds
 * from the next request. A refusal is an AuthError, whose `detail` says why.
 */
export class Admin extends Directory {
  private readonly actor: Actor;

  constructor(app: App, who: Who, more: Pick<Actor, "announced" | "onEffects"> = {}) {
    super(app);
    this.actor = { ...asAdminActor(app, who), ...more };
  }

  /** It reads the account once, and changes nothing. */
  async previewUser(userId: string): Promise<UserPreview> {
    const account = await loadAccount(this.app, await this.app.store.open(), userId);
    const preview = (edit: AccountEdit): Consequences =>
      previewAccount(this.actor, account, edit, english);
    return {
      disable: () => preview(edits.disable),
      delete: () => preview(edits.deleteAccount),
      signOut: (sessionId) => preview(edits.signOutDevices(sessionId)),
      resetSecondFactor: () => preview(edits.resetSecondFactor),
      grantRole: (role) => preview(forEachRole(role, edits.grantRole)),
      revokeRole: (role) => preview(forEachRole(role, edits.revokeRole)),
      revokeApiToken: (tokenId) => preview(revokeToken(tokenId)),
      release: (address) => preview(release(keyOf(address))),
      attach: (conflict) => preview(attach(conflict)),
    };
  }

  /** Of several, all are granted or none. */
  async grantRole(userId: string, role: string | string[]): Promise<void> {
    await changeAccount(this.actor, userId, forEachRole(role, edits.grantRole));
  }

  async revokeRole(userId: string, role: string | string[]): Promise<void> {
    await changeAccount(this.actor, userId, forEachRole(role, edits.revokeRole));
  }

  async disableUser(userId: string): Promise<void> {
    await changeAccount(this.actor, userId, edits.disable);
  }

  async enableUser(userId: string): Promise<void> {
    await changeAccount(this.actor, userId, edits.enable);
  }

  /** Ends all the user's sessions, or the one with this id. They can sign in again. */
  async signOutUser(userId: string, sessionId?: string): Promise<void> {
    await changeAccount(this.actor, userId, edits.signOutDevices(sessionId));
  }

  /**
   * Ends every session at once, also the actor's own, and with `tokens` every API token. It calls no
   * `onSignOut`. The cleanup deletes their rows.
   */
  async signOutEveryone({ tokens = false } = {}): Promise<void> {
    await transact(this.actor, [], (transaction) =>
      record(transaction, [{ kind: "everyone_signed_out", tokens }]),
    );
  }

  /** For someone who has lost their phone. It also removes their passkeys, and signs them out. */
  async resetSecondFactor(userId: string): Promise<void> {
    await changeAccount(this.actor, userId, edits.resetSecondFactor);
  }

  /** Takes the id of a personal token or of a connected app. */
  async revokeApiToken(userId: string, tokenId: string): Promise<void> {
    await changeAccount(this.actor, userId, revokeToken(cleanText(tokenId)));
  }

  get organizations(): OrganizationAdmin {
    return new OrganizationAdmin(this.actor);
  }

  deleteUser(userId: string): Promise<void> {
    return changeAccountWithConsent(this.actor, userId, edits.deleteAccount);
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
    const expiresAt = this.app.now() + Math.ceil(days * 86_400_000);
    const invitation = { email, roles: edits.checkedRoles(roles), expiresAt };

    await transact(this.actor, [emailLock(email)], async (transaction) => {
      if ((await this.holdersOf(transaction.db, email)).length > 0)
        throw new AuthError(
          "already_registered",
          `${email} has an account. Grant the roles to that`,
        );
      await record(transaction, [{ kind: "invited", invitation }]);
    });
    return { ...invitation, mail: await mailInvitation(this.app, invitation, locale) };
  }

  async withdrawInvitation(address: string): Promise<void> {
    const email = checkedEmail(address);
    await transact(this.actor, [emailLock(email)], (transaction) =>
      record(transaction, [{ kind: "invitation_withdrawn", email }]),
    );
  }

  /** For the same person: the refused identity signs in to the existing user from now on. */
  attachIdentity(conflictId: string): Promise<void> {
    return this.settle(conflictId, attach);
  }

  /** For another person: the existing user's address counts as unverified for good, so the newcomer can register. */
  releaseAddress(conflictId: string): Promise<void> {
    return this.settle(conflictId, (conflict) => release(conflict.email, conflict));
  }

  /** The same with no refusal to settle, as when a leaver signed in with codes sent to the address. */
  async releaseAddressOf(userId: string, address: string): Promise<void> {
    refuseOwnAccount(this.actor, userId);
    const email = keyOf(address);
    await changeAccount(this.actor, userId, release(email), [emailLock(email)]);
  }

  private async settle(id: string, editFor: (conflict: Conflict) => AccountEdit): Promise<void> {
    const find = async (db: Db): Promise<Conflict> => {
      const [conflict] = await openConflicts(db, { id: cleanText(id) });
      if (conflict) return conflict;
      throw new AuthError(
        "nothing_pending",
        "that refusal has been settled, or a newer one has replaced it",
      );
    };
    const { userId, email, issuer, subject } = await find(await this.app.store.open());
    const locks = [emailLock(email), identityLock(issuer, subject), userLock(userId)];
    await transact(this.actor, locks, async (transaction) => {
      const conflict = await find(transaction.db);
      // Its connection may have lost the address's domain since the refusal.
      const backings = await backingsOf(transaction.db, [conflict.provider]);
      await editAccount(transaction, userId, (change) => {
        change.state.backings = { ...change.state.backings, ...backings };
        editFor(conflict)(change);
      });
    });
  }
}

const keyOf = (address: string): string => emailKey(cleanText(address).toLowerCase());

function checkedEmail(address: string): string {
  const email = mailboxOf(address);
  if (email) return email;
  throw new AuthError("email_invalid", `${quote(address)} is not one email address`);
}
