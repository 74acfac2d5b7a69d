// What goes with each thing that an account loses.

import { LIFETIMES } from "../world/settings";
import { isConnection } from "./connections";
import { allRolesOf, endUnbackedGrants, signOut } from "./grants";
import { endUnbackedViews } from "./impersonation";
import { isPasskey, takesPassword, usableIdentities, vouchesFor } from "./methods";
import {
  type Account,
  end,
  type Identity,
  keyOf,
  type Model,
  refuseIf,
  type Session,
} from "./model";
import {
  dropOrganization,
  exclusionsOf,
  isLastOwner,
  keepOut,
  settleOrganization,
} from "./organizations";

export function addAccount(model: Model, person: string): Account {
  const lists = { identities: [], unlinked: [], roles: [], spentCodes: [] };
  const account = { name: model.newName(`${person}'s account`), person, ...lists };
  model.accounts.push(account);
  return account;
}

export function addIdentity(model: Model, account: Account, facts): Identity {
  const { method, subject, address, device, isVerified = false } = facts;
  const identity = { method, subject, address, device, isVerified, account };
  account.identities.push({
    ...identity,
    isClaimed: isVerified,
    roles: [],
    wordAt: 0,
    usedAt: model.now,
    checkedAt: model.now,
  });
  return account.identities.at(-1);
}

/** Only the session that makes the change outlives what backed it. */
export function loseIdentity(model: Model, identity: Identity, acting?: Session) {
  const { account } = identity;
  account.identities = account.identities.filter((other) => other !== identity);
  account.unlinked.push(identity);
  const isReleased = identity.method === "email" && !identity.isClaimed;
  if (!isReleased) keepOut(model, account, [identity]);
  if (acting?.identity === identity) acting.identity = undefined;
  if (acting?.passkey === identity) acting.passkey = undefined;
  for (const grant of [...model.sessions, ...model.tokens]) {
    if (grant.account !== account || grant === acting) continue;
    if (grant.identity === identity) end([grant], "its identity was lost");
    if (grant.passkey === identity) end([grant], "the passkey that was its second factor was lost");
    // It no longer names its passkey, since its session has itself removed that.
    if (grant.factor === "passkey" && !grant.passkey && isPasskey(identity))
      end([grant], "a passkey was lost");
    // So every view ends, since it has none either.
    if (!grant.identity) end([grant], "it had no identity, and another was lost");
  }
  for (const waiting of model.waiting)
    if (waiting.account === account && (waiting.identity ?? identity) === identity)
      end([waiting], "its identity was lost");
  if (!account.identities.some(takesPassword)) losePassword(model, account, acting);
}

/** The heir takes the place of this address, and of all that rested on it but a sign-in that waits. */
export function replaceAddress(model: Model, address: string, heir: Identity, acting?: Session) {
  const { account } = heir;
  const isOld = (one: Identity) => takesPassword(one) && one.address === address && one !== heir;
  for (const old of account.identities.filter(isOld)) {
    const others = model.sessions.filter((one) => one.identity === old && one !== acting);
    if (heir.roles.some((role) => !old.roles.includes(role)))
      end(others, "it had not proven an address with more roles");
    for (const grant of [...model.sessions, ...model.tokens])
      if (grant.identity === old) Object.assign(grant, { identity: heir, method: "email" });
    if (old.method === "email") model.mailUsedAt.set(address, model.now);
    const waiting = model.waiting.filter(({ identity }) => identity === old);
    end(waiting, "its address was replaced");
    account.identities = account.identities.filter((other) => other !== old);
    account.unlinked.push(old);
    keepOut(model, account, [old]);
  }
}

export function losePassword(model: Model, account: Account, acting?: Session) {
  if (!account.password) return;
  account.oldPassword = account.password.text;
  account.password = undefined;
  signOut(model, account, "the password was lost", acting);
  // Nothing else opens an address that was never verified. It stays only where it is the last.
  if (usableIdentities(model, account).length === 0) return;
  for (const identity of account.identities.filter(({ method }) => method === "password"))
    loseIdentity(model, identity, acting);
}

export function loseApp(model: Model, account: Account, acting?: Session) {
  account.spentCodes.push(...(account.app?.recoveryCodes ?? []));
  account.app = undefined;
  if (account.password?.isShort) losePassword(model, account, acting);
}

export function resetSecondFactor(model: Model, account: Account) {
  const hasOtherMethod = usableIdentities(model, account).some((one) => !isPasskey(one));
  const passkeys = hasOtherMethod ? account.identities.filter(isPasskey) : [];
  refuseIf(!account.app && passkeys.length === 0, "nothing_pending");
  signOut(model, account, "its second factor was reset");
  loseApp(model, account);
  for (const passkey of passkeys) loseIdentity(model, passkey);
}

export function release(model: Model, account: Account, address: string) {
  const own = account.identities.filter((identity) => identity.address === address);
  // What a connection has left behind could still lead the address's next holder into the account.
  const holdsIt = (one: Identity) => one.isVerified || (isConnection(one) && one.isClaimed);
  refuseIf(!own.some(holdsIt), "nothing_pending");
  for (const identity of own) {
    const isByCode = identity.method === "email";
    model.releases.push({ account, address, key: isByCode ? undefined : keyOf(identity) });
    Object.assign(identity, { isVerified: false, isClaimed: false });
  }
  const mailbox = own.find(({ method }) => method === "email");
  if (mailbox) {
    loseIdentity(model, mailbox);
    // The address's new holder may have set it.
    losePassword(model, account);
  }
  for (const [{ barred }] of exclusionsOf(model, account)) barred.delete(address);
}

export function deleteAccount(model: Model, account: Account) {
  const own = model.organizations.filter(({ members }) => members.has(account));
  refuseIf(
    own.some((one) => one.members.size > 1 && isLastOwner(one, account)),
    "sole_owner",
  );
  keepOut(model, account, account.identities);
  for (const organization of own) {
    organization.members.delete(account);
    if (organization.members.size === 0) dropOrganization(model, organization);
  }
  for (const person of model.organizations.flatMap(({ people }) => people))
    if (person.account === account) person.account = undefined;
  account.isDeleted = true;
  model.accounts = model.accounts.filter((other) => other !== account);
}

/** Draws the consequences of a step. */
export function settle(model: Model) {
  // A tie takes back what its provider has verified before, as does the loss of a domain.
  for (const identity of model.identities)
    identity.isVerified &&= vouchesFor(model, identity.method, identity.address);
  const mayInvite = (sender: Account) =>
    !sender.isDeleted && !sender.isDisabled && allRolesOf(sender).includes("admin");
  model.invitations = model.invitations.filter(
    ({ sender, sentAt }) =>
      model.now - sentAt < LIFETIMES.invitation && (!sender || mayInvite(sender)),
  );
  for (const organization of model.organizations) settleOrganization(model, organization);
  end(
    model.directoryTokens.filter(({ expiresAt }) => model.now > expiresAt),
    "its overlap with the next was over",
  );
  endUnbackedGrants(model);
  endUnbackedViews(model);
}
