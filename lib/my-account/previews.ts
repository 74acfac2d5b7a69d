// What each confirmation in settings says.
import type { Account, AccountEdit } from "../changes/account";
import { deleteAccount, signOutDevices } from "../changes/account-edits";
import type { SignedInActor } from "../changes/actor";
import type { Consequences } from "../changes/change";
import { previewAccount } from "../changes/change-account";
import { unlink } from "../changes/identity-edits";
import { giveUpPassword } from "../features/passwords/manage";
import type { Translator } from "../messages/translator";
import { giveUpAuthenticator } from "../second-factor/manage";

export interface SettingsConsequences {
  /** By the identity's id. */
  unlink: Record<string, Consequences>;
  endOtherSessions: Consequences;
  removePassword: Consequences;
  removeAuthenticator: Consequences;
  deleteAccount: Consequences;
}

export function settingsConsequences(
  actor: SignedInActor,
  account: Account,
  t: Translator,
): SettingsConsequences {
  const preview = (edit: AccountEdit): Consequences => previewAccount(actor, account, edit, t);
  return {
    unlink: Object.fromEntries(account.identities.map(({ id }) => [id, preview(unlink(id))])),
    endOtherSessions: preview(signOutDevices()),
    removePassword: preview(giveUpPassword),
    removeAuthenticator: preview(giveUpAuthenticator),
    deleteAccount: preview(deleteAccount),
  };
}
