// The one way to change an account: lock, load, edit, reconcile, commit, and then tell.
import { verifiedEmailOf } from "../accounts/identities";
import { findUser, userLock } from "../accounts/users";
import { emailKey } from "../mail/email-key";
import type { Translator } from "../messages/translator";
import type { Recipient } from "../notices/security";
import { cleanText } from "../protocol/claims";
import { concerning, rethrowAbout } from "../protocol/errors";
import type { App } from "../runtime/app";
import {
  type Account,
  type AccountChange,
  type AccountEdit,
  type Locking,
  loadAccount,
} from "./account";
import { CORE_RULES } from "./account-rules";
import { type Actor, labelOf } from "./actor";
import { beginChange, type Consequences, consequencesOf, has, lossesOf, reconcile } from "./change";
import { requireAnnounced, requireConsents, save } from "./record";
import { type Transaction, transact } from "./transaction";

/** Makes a change in a transaction that holds the user's lock. Throws `user_unknown`. */
export async function editAccount(
  transaction: Transaction,
  userId: string,
  edit: AccountEdit,
  locking: Locking = "usual",
): Promise<AccountChange> {
  const { db, actor } = transaction;
  const change = plan(actor, await loadAccount(actor.app, db, userId, locking), edit);
  await save(transaction, change);
  return change;
}

export function changeAccount(
  actor: Actor,
  userId: string,
  edit: AccountEdit,
  locks: string[] = [],
): Promise<AccountChange> {
  return transact(actor, [...locks, userLock(cleanText(userId))], (transaction) =>
    editAccount(transaction, userId, edit),
  ).catch(rethrowAbout({ userId: cleanText(userId) }));
}

/** For what Foyer itself has found out, by when the user may have been deleted. */
export async function editIfThere(
  transaction: Transaction,
  userId: string,
  edit: AccountEdit,
): Promise<AccountChange | undefined> {
  return (await findUser(transaction.db, userId)) && editAccount(transaction, userId, edit);
}

/** Saves what has followed from a setting, so that an ended grant stays ended when that is changed back. */
export async function reconcileAccount(app: App, userId: string): Promise<void> {
  await transact({ app }, [userLock(userId)], (one) => editIfThere(one, userId, () => {}));
}

/** Reconciles each user once, until `nextBatch` brings no new one. */
export async function reconcileAccounts(
  app: App,
  nextBatch: () => Promise<string[]>,
): Promise<void> {
  const done = new Set<string>();
  for (let count = -1; count < done.size; ) {
    count = done.size;
    for (const userId of await nextBatch()) {
      if (!done.has(userId)) await reconcileAccount(app, userId);
      done.add(userId);
    }
  }
}

/** For a change that the app's hooks may refuse. They are not asked about one that is bound to fail. */
export async function changeAccountWithConsent(
  actor: Actor,
  userId: string,
  edit: AccountEdit,
): Promise<void> {
  try {
    const proposal = await transact(actor, [], async ({ db }) =>
      plan(actor, await loadAccount(actor.app, db, userId), edit),
    );
    requireAnnounced(proposal);
    await requireConsents(proposal);
    const agreed = { ...actor, announced: lossesOf(proposal).join(" ") };
    await transact(agreed, [userLock(userId)], (one) => editAccount(one, userId, edit, "all"));
  } catch (error) {
    throw concerning(error, { userId: cleanText(userId) });
  }
}

/** What `changeAccount` would do with this edit. */
export function previewAccount(
  actor: Actor,
  account: Account,
  edit: AccountEdit,
  t: Translator,
): Consequences {
  return consequencesOf(() => plan(actor, account, edit), t);
}

function plan(actor: Actor, account: Account, edit: AccountEdit): AccountChange {
  const change = beginChange(actor, account);
  edit(change);
  reconcile(change, [...actor.app.features.map((feature) => feature.reconcile), ...CORE_RULES]);
  const { id: userId, person, isDeleted } = change.state;
  change.subject = { userId, label: labelOf(person), addresses: addressesOf(change), isDeleted };
  return change;
}

/** Those from before the change, since a new one may be an intruder's. A released one is someone else's. */
function addressesOf(change: AccountChange): Recipient[] {
  const { before, state, events } = change;
  const released = events.flatMap((event) =>
    event.kind === "address_released" ? event.email : [],
  );
  const verifiedIn = ({ identities }: Account): string[] =>
    identities.flatMap(({ claims }) => verifiedEmailOf(claims) ?? []);
  const replaced = has(change, "address_changed") && emailKey(before.person.email ?? "");
  const staying = verifiedIn(state).filter((email) => email !== replaced);
  return [...new Set(verifiedIn(before))]
    .filter((email) => !released.includes(email))
    .map((email) => (staying.includes(email) ? email : { leaving: email }));
}
