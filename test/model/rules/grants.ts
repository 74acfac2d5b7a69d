// What a session, a token or a waiting sign-in is worth now, and what ends it.

import { LIFETIMES } from "../world/settings";
import { hasLostBacking, isConnection, signsIn } from "./connections";
import { isForbidden, isPasskey, isProvider, mayHaveTokens, usableIdentities } from "./methods";
import {
  type Account,
  end,
  type Grant,
  type Identity,
  isLive,
  type Model,
  type Organization,
  refuseIf,
  type Session,
  type Token,
  type Waiting,
} from "./model";
import { canBeShown, hasOAuth, isGrant, isWithdrawn } from "./oauth-model";

/** A session that has unlinked its identity follows that provider again once it is linked again. */
export function identityBehind({ identity, account, method }: Grant) {
  return identity ?? account.identities.find((one) => isProvider(one) && one.method === method);
}

/** A view has those of its user's last sign-in. */
export function rolesOf({ account, identity, impersonator }: Grant) {
  const source = impersonator
    ? account.identities.toSorted((a, b) => b.usedAt - a.usedAt)[0]
    : identity;
  return [...new Set([...account.roles, ...(source?.roles ?? [])])].sort();
}

/** With those that any of the user's sign-in methods brings. */
export function allRolesOf({ roles, identities }: Account) {
  return [...roles, ...identities.flatMap((identity) => identity.roles)];
}

export function requiresSecondFactor({ settings }: Model, roles: string[]) {
  const { twoFactor, twoFactorRequired } = settings;
  return twoFactor && (twoFactorRequired === "true" || roles.includes(twoFactorRequired));
}

/** This and `meets` judge sessions and tokens alike. */
export function mustEnrol(model: Model, grant: Grant) {
  return !grant.factor && requiresSecondFactor(model, rolesOf(grant));
}

export function meets({ provider, requires }: Organization, grant: Grant) {
  if (requires.provider && identityBehind(grant)?.method !== provider) return false;
  return !requires.secondFactor || grant.factor !== undefined;
}

export function isRecent(model: Model, { createdAt }: Session) {
  return model.now - createdAt < LIFETIMES.recentSignIn;
}

export function requireRecent(model: Model, session: Session) {
  refuseIf(session.impersonator, "impersonating");
  refuseIf(!isRecent(model, session), "reauthentication_required");
}

export function requireSession(model: Model, session: Session) {
  refuseIf(!isLive(session), "unauthenticated");
  refuseIf(mustEnrol(model, session), "must_enrol");
}

/** What a new token or OAuth grant takes from the session that makes it. */
export function provenBy(model: Model, session: Session, organization?: Organization) {
  const { account, identity, method, factor, passkey } = session;
  refuseIf(!mayHaveTokens(model, account), "api_tokens_not_allowed");
  refuseIf(!identity, "reauthentication_required");
  if (organization) {
    const isMember = model.settings.organizations && organization.members.has(account);
    refuseIf(!isMember, "organization_unknown");
    refuseIf(!meets(organization, session), "requirement_unmet");
  }
  return {
    ...{ account, identity, method, factor, passkey, organization, createdAt: model.now },
    hadApp: factor === "app",
    skippedApp: !factor && account.app !== undefined,
  };
}

/** Why a token that has not ended is refused for now. */
export function suspensionOf(model: Model, token: Token) {
  const { account, identity, organization } = token;
  if (account.isDisabled) return "its user is disabled";
  if (token.isRefused) return "a recheck has failed";
  if (isForbidden(model, identity)) return "its sign-in method is forbidden";
  if (!mayHaveTokens(model, account)) return "its user may have no tokens";
  if (isGrant(token) && !hasOAuth(model)) return "the OAuth server is off";
  if (isGrant(token) && isWithdrawn(model, token.client)) return "its client is withdrawn";
  if (mustEnrol(model, token)) return "it lacks a required second factor";
  if (organization && !model.settings.organizations) return "organizations are off";
  if (organization && !meets(organization, token)) return "it lacks what its organization requires";
}

export function hasUsablePasskey(model: Model, account: Account) {
  return usableIdentities(model, account).some(isPasskey);
}

/** Whether the page that asks for the second factor has anything to ask. */
export function canBeAnswered(model: Model, waiting: Waiting) {
  const { account } = waiting;
  return isLive(waiting) && (account.app !== undefined || hasUsablePasskey(model, account));
}

/** Ends the sessions and the waiting sign-ins of a user, apart from the one that is acting. */
export function signOut(model: Model, account: Account, when: string, acting?: Session) {
  const all = [...model.sessions, ...model.waiting];
  end(
    all.filter((one) => one.account === account && one !== acting),
    when,
  );
}

/** Whether a request with one of its grants would now be served on its provider's old word. */
export function needsRecheck(model: Model, identity: Identity) {
  if (model.now - identity.checkedAt < LIFETIMES.recheck || identity.account.isDisabled)
    return false;
  if (identity.method !== "company" && !(isConnection(identity) && signsIn(model, identity)))
    return false;
  const tokens = model.settings.apiTokens ? model.tokens.filter(canBeShown) : [];
  return [...model.sessions, ...tokens].some(
    (grant) => isLive(grant) && identityBehind(grant) === identity,
  );
}

/** The provider's answer, or the lack of a refresh token to ask it with. Returns whether it was yes. */
export function recheck(model: Model, identity: Identity, { roles, isDisabled }) {
  const canAsk = model.canOpen(identity.refreshSecret);
  identity.checkedAt = model.now;
  if (canAsk && !isDisabled) {
    Object.assign(identity, { roles, wordAt: model.now, refreshSecret: model.secret });
    return true;
  }
  Object.assign(identity, { roles: [], refreshSecret: undefined });
  const own = (grant: { identity?: Identity }) => grant.identity === identity;
  const when = canAsk ? "its provider refused a recheck" : "no recheck could be made";
  // A suspended token meets the old refusal again, which is no news to a sign-in that waits.
  if (canAsk || model.sessions.filter(isLive).some(own)) end(model.waiting.filter(own), when);
  end(
    model.sessions.filter((session) => identityBehind(session) === identity),
    when,
  );
  for (const token of model.tokens.filter(own)) token.isRefused = true;
  return false;
}

/** Ends, for good, whatever has lost its backing. */
export function endUnbackedGrants(model: Model) {
  const { now, settings } = model;
  const endIf = (isSo: unknown, grant: Grant | Waiting, when: string) => isSo && end([grant], when);

  // A view rests on its admin's sign-in, and has rules of its own.
  const sessions = model.sessions.filter((one) => !one.impersonator);

  for (const grant of [...sessions, ...model.tokens].filter(isLive)) {
    const { app, identities, isDeleted } = grant.account;
    endIf(isDeleted, grant, "its user was deleted");
    const identity = identityBehind(grant);
    const isUnbacked = identity && hasLostBacking(model, identity, grant.createdAt);
    endIf(isUnbacked, grant, "its connection or its domain was removed");
    if (grant.factor === "app" && !app) grant.factor = undefined;
    if (grant.factor === "passkey" && !app && !identities.some(isPasskey)) grant.factor = undefined;
  }
  for (const session of sessions.filter(isLive)) {
    const [{ account, factor }, identity] = [session, identityBehind(session)];
    endIf(account.isDisabled, session, "its user was disabled");
    endIf(now - session.createdAt > LIFETIMES.session, session, "it expired");
    endIf(now - session.seenAt > LIFETIMES.idleSession, session, "it lay idle");
    endIf(!model.canOpen(session.secret), session, "its secret was dropped");
    endIf(settings.twoFactor && account.app && !factor, session, "it had skipped its user's app");
    endIf(identity && isForbidden(model, identity), session, "its sign-in method was forbidden");
  }
  for (const token of model.tokens.filter(isLive)) {
    const { account, organization } = token;
    endIf(now > token.expiresAt, token, "it expired");
    endIf(organization && !organization.members.has(account), token, "its membership ended");
    if (!account.app) token.skippedApp = false;
    endIf(settings.twoFactor && token.skippedApp, token, "it had skipped its user's app");
  }
  for (const waiting of model.waiting.filter(isLive)) {
    const { isDeleted, isDisabled } = waiting.account;
    endIf(isDeleted || isDisabled, waiting, "its user was disabled or deleted");
    endIf(now - waiting.createdAt > LIFETIMES.waiting, waiting, "it expired");
    endIf(
      waiting.identity && isForbidden(model, waiting.identity),
      waiting,
      "its sign-in method was forbidden",
    );
    endIf(!model.canOpen(waiting.secret), waiting, "its secret was dropped");
  }
}
