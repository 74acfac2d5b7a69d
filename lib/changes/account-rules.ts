// What follows from the difference that a change has made to an account, as far as the core knows.
import { type AccountChange, type AccountEdit, bestOf, usableIdentities } from "./account";
import {
  amendSession,
  endOtherSessions,
  endSessions,
  isActing,
  lostIdentities,
  review,
} from "./grants";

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

function profileHasAnIdentity({ app, state, events }: AccountChange): void {
  if (state.identities.some(({ id }) => id === state.profileIdentityId)) return;
  const identity = bestOf(usableIdentities(app, state)) ?? bestOf(state.identities);
  if (!identity) return;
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
  profileHasAnIdentity,
  invitationsFollowTheirSender,
];
