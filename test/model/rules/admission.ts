// What a proof entitles someone to: the table in docs/security.md, the gate, and what follows.

import type { Visitor } from "../../support/visitor";
import { rolesOfAddress } from "../world/settings";
import { addAccount, addIdentity, replaceAddress } from "./accounts";
import { awaitedAt, givePlaceholderUp, requireBacking } from "./arrivals";
import { connectionOf, isConnection } from "./connections";
import { recognise } from "./directory";
import { hasUsablePasskey, identityBehind, requiresSecondFactor, rolesOf } from "./grants";
import { followProvider } from "./group-roles";
import {
  barrierTo,
  holdersOf,
  isAllowedAddress,
  isForbidden,
  isProvider,
  speaksFor,
  verifiedAddress,
  vouchesFor,
} from "./methods";
import {
  type Account,
  end,
  type Identity,
  type Invitation,
  keyOf,
  type Model,
  ownBehind,
  type Proof,
  refuseIf,
  type Session,
} from "./model";
import { isLetInByTie, joinByProvider } from "./organizations";

interface Verdict {
  /** Absent for someone who is to be registered. */
  account?: Account;
  known?: Identity;
  invitation?: Invitation;
  isReleased: boolean;
}

/** Its provider has spoken again while it waited. */
const isOutdated = ({ at }: Proof, known?: Identity) => known?.wordAt > at;

function judge(model: Model, proof: Proof, linking = proof.joins, isChange = false): Verdict {
  const [{ method }, known] = [proof, model.find(proof)];
  refuseIf(
    proof.joins && (known?.account ?? proof.joins).password !== proof.password,
    "attempt_expired",
  );
  const isReleased = model.releases.some(
    ({ account, address, key }) =>
      !account.isDeleted &&
      address === proof.address &&
      (account === (linking ?? known?.account) || key === keyOf(proof)),
  );
  refuseIf(isReleased && method === "email", "account_not_allowed");
  if (isConnection(proof)) requireBacking(model, proof, known ? undefined : linking);
  // A new identity with that address would be refused, so a known one cannot move to it.
  const isMoving = isConnection(proof) && known && known.address !== proof.address;
  refuseIf(
    isMoving && holdersOf(model, proof.address).some((one) => one.account !== known.account),
    "subject_changed",
  );
  const hasAddress = method === "email" || isProvider(proof);
  const isBelieved = hasAddress && !isReleased && vouchesFor(model, method, proof.address);
  const address = isBelieved ? proof.address : undefined;

  refuseIf(hasAddress && !isAllowedAddress(model, address), "email_domain_not_allowed");
  refuseIf(linking && known && known.account !== linking, "identity_in_use");
  refuseIf((known?.account ?? linking)?.isDisabled, "account_disabled");
  const isOthers = (holder: Identity) => holder.account !== linking;
  refuseIf(isChange && !known && holdersOf(model, address).some(isOthers), "identity_in_use");
  const account = known?.account ?? linking ?? (address && accountAt(model, proof)) ?? undefined;

  const isNewAddress = address && address !== (known && verifiedAddress(known));
  const invitation = model.invitations.find(
    (one) =>
      isNewAddress &&
      !isOutdated(proof, known) &&
      one.address === address &&
      // Its roles wait for a method of the app's own.
      !(isConnection(proof) && one.roles.length > 0) &&
      speaksFor(model, method, address) &&
      (!account || one.sender !== account),
  );
  const mayRegister = model.settings.registration || invitation || isLetInByTie(model, proof);
  refuseIf(!account && !mayRegister, "registration_closed");
  const barrier = barrierTo(model, proof, address, account);
  refuseIf(barrier, barrier);
  return { account, known, invitation, isReleased };
}

/** The account that a new identity joins by its verified address. Throws if it may not. */
function accountAt(model: Model, proof: Proof) {
  const awaited = awaitedAt(model, proof);
  const holders = holdersOf(model, proof.address).filter(
    (one) => !awaited || one.account === awaited.identity.account,
  );
  if (awaited) holders.push(awaited.identity);
  if (holders.length === 0) return undefined;
  const { account } = holders[0];
  const isShared = holders.some((holder) => holder.account !== account);
  refuseIf(isShared, "email_in_use", "subject_changed", "account_disabled");

  const everHad = [...account.identities, ...account.unlinked];
  const isOtherSubject = (one: Identity) =>
    one.method === proof.method && one.subject !== proof.subject;
  refuseIf(isProvider(proof) && everHad.some(isOtherSubject), "subject_changed");
  refuseIf(account.isDisabled, "account_disabled");

  const isTrusted = ({ method }) =>
    model.settings.trustEmail && (method === "social" || method === "email");
  const isAwaited =
    holders.some((holder) => holder.awaitsProvider) &&
    isProvider(proof) &&
    !isConnection(proof) &&
    !everHad.some(isProvider) &&
    speaksFor(model, proof.method, proof.address);
  const hasUnlinkedIt = account.unlinked.some((one) => keyOf(one) === keyOf(proof));
  const isJoined = isAwaited || awaited?.mayJoin || (isTrusted(proof) && holders.some(isTrusted));
  refuseIf(!isJoined || (hasUnlinkedIt && !awaited?.mayJoin), "email_in_use");
  if (awaited?.mayJoin) model.met.add(awaited.situation);
  return account;
}

function lacksSecondFactor(model: Model, proof: Proof, { account, known, invitation }: Verdict) {
  if (!model.settings.twoFactor || !account) return false;
  // A provider's second factor is the user's own only once that account is linked.
  if (proof.factor && (proof.factor !== "provider" || known)) return false;
  const others = account.identities.filter((identity) => identity !== known);
  const roles = [proof, account, invitation, ...others].flatMap((one) => one?.roles ?? []);
  return (
    account.app !== undefined ||
    (requiresSecondFactor(model, roles) && hasUsablePasskey(model, account))
  );
}

function record(
  model: Model,
  proof: Proof,
  { known, invitation, isReleased, ...verdict }: Verdict,
) {
  const account = verdict.account ?? addAccount(model, proof.subject.slice(0, 3));
  const identity =
    known ?? addIdentity(model, account, { ...proof, isVerified: proof.method === "email" });
  if (isProvider(proof) && !isOutdated(proof, known)) {
    const { method, address, roles, groups, at: wordAt } = proof;
    const isVerified = !isReleased && vouchesFor(model, method, address);
    Object.assign(identity, { address, roles, groups, wordAt, isVerified, isClaimed: !isReleased });
  }
  if (proof.method === "email" && !isOutdated(proof, known))
    identity.roles = rolesOfAddress(proof.address);
  identity.checkedAt = model.now;
  identity.usedAt = model.now;
  if (proof.hasRefreshToken || model.canOpen(identity.refreshSecret))
    identity.refreshSecret = model.secret;
  if (proof.hasRefreshToken) identity.refreshAddress = proof.address;
  for (const token of model.tokens) if (token.identity === identity) token.isRefused = false;

  account.roles = [...new Set([...account.roles, ...(invitation?.roles ?? [])])];
  model.invitations = model.invitations.filter((other) => other !== invitation);
  givePlaceholderUp(model, account);
  const isTwin = (one: Identity) =>
    isConnection(one) &&
    one.account !== account &&
    one.subject === proof.subject &&
    one.address === proof.address &&
    connectionOf(model, one.method).organization !== connectionOf(model, proof.method).organization;
  if (isConnection(proof) && model.identities.some(isTwin))
    model.met.add("two customers assert the same subject and address");
  if (followProvider(model, account, identity)) model.met.add("a sign-in changes a member's roles");
  joinByProvider(model, account, identity);
  recognise(model, identity);
  return identity;
}

export function link(model: Model, proof: Proof, session: Session) {
  const identity = record(model, proof, judge(model, proof, session.account));
  const opener = identityBehind(session);
  if (!opener || !isForbidden(model, opener)) return;
  // The link has forbidden the method that this browser came by. It has just proven another, though.
  const passkey = session.passkey === session.identity ? undefined : session.passkey;
  Object.assign(session, {
    identity,
    passkey,
    method: proof.method,
    sid: proof.sid,
    byPassword: false,
    isRenewed: true,
  });
}

export function changeAddress(model: Model, proof: Proof, session: Session) {
  const { account } = session;
  const heir = record(model, proof, judge(model, proof, account, true));
  const [address, { identity: opener, method }, held] = [
    account.shownAddress,
    session,
    rolesOf(session),
  ];
  const holders = account.identities.filter((one) => verifiedAddress(one) === address);
  // Only a provider has it, so a code to it counts as unlinked.
  if (address && holders.length > 0 && holders.every(isProvider))
    account.unlinked.push({ ...heir, subject: address, address });
  replaceAddress(model, address, heir, session);
  const hasGained = method !== "email" || rolesOf(session).some((role) => !held.includes(role));
  if (session.identity !== opener && hasGained) session.isRenewed = true;
}

/** Returns "gate" if it has to wait. `waitedAs` is the only account that a resumed one may open. */
export function signIn(
  model: Model,
  proof: Proof,
  { browser, replaces }: { browser: Visitor; replaces?: Session },
  waitedAs?: Account,
) {
  // Another account has come by its address meanwhile.
  const holders = waitedAs && !model.find(proof) ? holdersOf(model, proof.address) : [];
  const isOvertaken = holders.length > 0 && holders.every(({ account }) => account !== waitedAs);
  if (isOvertaken && isConnection(proof)) requireBacking(model, proof);
  refuseIf(isOvertaken && !proof.joins && !awaitedAt(model, proof), "attempt_expired");
  const verdict = judge(model, proof);
  refuseIf(waitedAs && verdict.account !== waitedAs, "attempt_expired");
  const common = { browser, secret: model.secret, createdAt: model.now };
  if (lacksSecondFactor(model, proof, verdict)) {
    const [{ account, known: identity }, name] = [verdict, model.newName("waiting sign-in")];
    model.waiting.push({ ...common, name, account, identity, proof, replaces });
    if (isConnection(proof)) model.met.add("a sign-in by a connection waits for a second factor");
    return "gate";
  }
  const identity = record(model, proof, verdict);
  if (proof.joins && !verdict.known) replaceAddress(model, proof.address, identity);
  const { method, factor, passkey, sid, password } = proof;
  model.sessions.push({
    ...{ ...common, method, factor, passkey, sid, identity },
    name: model.newName("session"),
    account: identity.account,
    seenAt: model.now,
    byPassword: password !== undefined,
  });
  if (replaces) {
    end([replaces, ownBehind(replaces) ?? replaces], "its browser signed in again");
    replaces.successor = model.sessions.at(-1);
  }
  return "ok";
}
