// What a change does to an account's grants. The features' rules use these too.
import { type Grant, judge, type Verdict } from "../access/judge";
import type { Identity } from "../accounts/identities";
import { isPasskey, isReleasedMailbox } from "../methods/method";
import type { SessionGrant } from "../session/records";
import type { Account, AccountChange } from "./account";

export interface Review<One> {
  grant: One;
  /** Absent for a grant that this change has made. */
  was?: Verdict;
  is: Verdict;
  /** It has ended with this change, or before it. */
  isOver: boolean;
  /** Its second factor has stopped counting, and must not count again when the user sets up another. */
  hasLostFactor: boolean;
}

/** Asks the judge about each grant, before and after. */
export function review<One extends Grant>(
  change: AccountChange,
  grantsOf: (account: Account) => One[],
): Review<One>[] {
  const { app, now, before, state } = change;
  const lost = lostIdentities(change);
  return grantsOf(state).map((grant) => {
    const earlier = grantsOf(before).find(({ id }) => id === grant.id);
    const [was, is] = [earlier && judge(app, earlier, before, now), judge(app, grant, state, now)];
    const isInDoubt = !isActing(change, grant) && mayRestOn(grant, lost);
    const hadLapsed = earlier?.secondFactor === grant.secondFactor && !was?.proof.secondFactor;
    return {
      grant,
      was,
      is,
      isOver: Boolean(state.isDeleted || was?.isOver || is.isOver || isInDoubt),
      hasLostFactor: grant.secondFactor !== null && (hadLapsed || !is.proof.secondFactor),
    };
  });
}

/** Those that this change has unlinked or released. An address that has an heir is no loss. */
export function lostIdentities({ before, state, events }: AccountChange): Identity[] {
  const unreleased = (account: Account): Identity[] =>
    account.identities.filter((identity) => !isReleasedMailbox(identity));
  const replaced = events.flatMap((one) => (one.kind === "address_replaced" ? one.identity : []));
  const kept = [...unreleased(state), ...replaced];
  return unreleased(before).filter(({ id }) => !kept.some((one) => one.id === id));
}

/** For a grant that does not name its identity, or the passkey that was its second factor. */
function mayRestOn(grant: Grant, lost: Identity[]): boolean {
  if (grant.identityId === null) return lost.length > 0;
  const passkeys = lost.filter(isPasskey);
  const isUnnamed = grant.secondFactor === "passkey" && grant.factorIdentityId === null;
  // One that began with a passkey names that as its identity.
  return isUnnamed && passkeys.some(({ provider }) => provider !== grant.provider);
}

/** Whether it is the session in which the account's own user is making this change. */
export function isActing({ actor }: AccountChange, { id }: Grant): boolean {
  return !actor.admin && actor.session?.id === id;
}

/** `revokeAt` is a provider that is to be told of the tokens which go with them. */
export function endSessions(
  change: AccountChange,
  matches: (session: SessionGrant) => boolean,
  revokeAt?: string,
): void {
  const { app, now, before, state, events } = change;
  const ending = state.sessions.filter(matches);
  const wasOver = ({ id }: Grant): boolean =>
    before.sessions.some((one) => one.id === id && judge(app, one, before, now).isOver);
  const [userId, lapsed] = [state.id, ending.filter(wasOver)];
  const sessions = ending.filter((session) => !lapsed.includes(session));
  state.sessions = state.sessions.filter((session) => !ending.includes(session));
  if (sessions.length > 0) events.push({ kind: "sessions_ended", userId, sessions, revokeAt });
  for (const { id, impersonator } of sessions)
    if (impersonator)
      events.push({ kind: "impersonation_ended", id, userId, impersonatorId: impersonator.id });
  if (lapsed.length > 0) events.push({ kind: "sessions_lapsed", userId, sessions: lapsed });
}

export function endOtherSessions(change: AccountChange): void {
  endSessions(change, (session) => !isActing(change, session));
}

/** Changes how a session is proven. */
export function amendSession(
  { state, events }: AccountChange,
  id: string,
  proof: Partial<SessionGrant>,
): void {
  state.sessions = state.sessions.map((old) => {
    if (old.id !== id) return old;
    const session = { ...old, ...proof };
    events.push({ kind: "session_amended", session });
    return session;
  });
}
