// What follows from the difference that a change has made to an account, as far as the core knows.
import type { Identity } from "../accounts/identities";
import { ISSUERS, isPasskey } from "../methods/method";
import { type AccountChange, type AccountEdit, bestOf, usableIdentities } from "./account";
import { isMailbox } from "./address-edits";
import {
  amendSession,
  endOtherSessions,
  endSessions,
  isActing,
  lostIdentities,
  review,
} from "./grants";
import { impersonationsFollowTheirAdmin } from "./impersonation-edits";

/** In one rule, since a session has to be spared before it is judged. */
function sessionsFollowTheirProof(change: AccountChange): void {
  spareActingSession(change);
  const reviews = review(change, ({ sessions }) => sessions);
  const over = reviews.filter(({ isOver }) => isOver).map(({ grant }) => grant);
  endSessions(change, (session) => over.includes(session));
  for (const { grant, hasLostFactor } of reviews)
    if (hasLostFactor)
      amendSession(change, grant.id, { secondFactor: null, factorIdentityId: null });
}

/** Whoever unlinks the method that they came by stays signed in on that device, without its roles. */
function spareActingSession(change: AccountChange): void {
  const acting = change.state.sessions.find((session) => isActing(change, session));
  if (!acting || change.state.isDeleted) return;
  const lost = lostIdentities(change);
  for (const part of ["identityId", "factorIdentityId"] as const)
    if (lost.some(({ id }) => id === acting[part]))
      amendSession(change, acting.id, { [part]: null });
}

function newAuthenticatorEndsSessions(change: AccountChange): void {
  const { enrolledAt } = change.state;
  if (enrolledAt !== undefined && enrolledAt !== change.before.enrolledAt) endOtherSessions(change);
}

/** A passkey has no profile, and so supplies one only while nothing else can. */
function profileHasAnIdentity({ app, before, state, events }: AccountChange): void {
  const isSource = ({ id }: Identity): boolean => id === state.profileIdentityId;
  const source = state.identities.find(isSource);
  if (source && !isPasskey(source)) return;
  const usable = usableIdentities(app, state);
  // Whoever unlinks the address that their account has shown is moving to the one that they linked last.
  const wasMailbox = before.identities.some((one) => isSource(one) && isMailbox(one));
  const moved = wasMailbox ? usable.findLast(({ issuer }) => issuer === ISSUERS.email) : undefined;
  const identity = moved ?? bestOf(usable) ?? bestOf(state.identities);
  if (!identity || (source && isPasskey(identity))) return;
  state.profileIdentityId = identity.id;
  events.push({ kind: "profile_chosen", identity });
}

function invitationsFollowTheirSender({ state, events }: AccountChange): void {
  const held = [...state.grantedRoles, ...state.identities.flatMap(({ roles }) => roles)];
  const ended = state.invitations.filter(
    ({ senderRoles }) =>
      state.isDisabled ||
      state.isDeleted ||
      (senderRoles.length > 0 && !senderRoles.some((role) => held.includes(role))),
  );
  state.invitations = state.invitations.filter((invitation) => !ended.includes(invitation));
  for (const { email } of ended)
    events.push({ kind: "invitation_ended", email, senderId: state.id });
}

export const CORE_RULES: AccountEdit[] = [
  sessionsFollowTheirProof,
  newAuthenticatorEndsSessions,
  impersonationsFollowTheirAdmin,
  profileHasAnIdentity,
  invitationsFollowTheirSender,
];
