// The edits by which an admin's view of the app as a user begins and ends.
import { isAdmin, judge, mayImpersonate, type Verdict } from "../access/judge";
import type { Session } from "../access/session-lookup";
import { AuthError } from "../protocol/errors";
import { type Impersonation, type SessionGrant, sessionGrantOf } from "../session/records";
import type { SessionRow } from "../store/schema";
import type { AccountChange, AccountEdit } from "./account";
import { labelOf, refuseOwnAccount } from "./actor";
import { endSessions } from "./grants";

const IMPERSONATION_MS = 3_600_000;
/** The same admin's session asking again this soon is a double click. */
const REPEAT_MS = 30_000;

/** The live one that this session of an admin has of the account. */
export function impersonationBy(
  { app, state, now }: AccountChange,
  adminSessionId: string,
): SessionGrant | undefined {
  return state.sessions.find(
    (one) => one.impersonator?.sessionId === adminSessionId && !judge(app, one, state, now).isOver,
  );
}

/** `own` and `adminVerdict` are the admin's session, and what the judge says of it. */
export function beginImpersonation(
  own: Session,
  adminVerdict: Verdict,
  reason: string,
): AccountEdit {
  return (change) => {
    const { app, actor, state, events, now } = change;
    refuseOwnAccount(actor, state.id);
    if (isAdmin(state)) throw new AuthError("user_is_admin");
    const earlier = impersonationBy(change, own.id);
    if (earlier && now < earlier.createdAt + REPEAT_MS) return;

    const row: SessionRow = {
      id: crypto.randomUUID(),
      user_id: state.id,
      identity_id: null,
      provider: own.provider,
      sid: null,
      sealed_id_token: null,
      // The user is shown who it was, and not that person's device or address.
      user_agent: "",
      created_at: now,
      last_seen_at: now,
      expires_at: now + IMPERSONATION_MS,
      foyer_impersonator_id: own.user.id,
      foyer_impersonator: labelOf(own.user),
      foyer_impersonator_session_id: own.id,
    };
    const grant = { ...sessionGrantOf(row.id, row, app.settings.sessionIdleMs), adminVerdict };
    const { refusal } = judge(app, grant, state, now);
    if (refusal === "account_disabled" || refusal === "second_factor_required")
      throw new AuthError(refusal);
    if (refusal) throw new AuthError("role_lost", `the impersonation would be ${refusal}`);

    events.push({ kind: "impersonation_began", row, reason });
    endSessions(change, (one) => one === earlier);
    state.sessions = [...state.sessions, grant];
  };
}

/** The admin goes back to their own session. */
export function stopImpersonation(adminSessionId: string): AccountEdit {
  return (change) => {
    const grant = impersonationBy(change, adminSessionId);
    if (!grant?.impersonator) return;
    change.state.sessions = change.state.sessions.filter((one) => one !== grant);
    change.events.push({
      kind: "impersonation_stopped",
      id: grant.id,
      impersonatorId: grant.impersonator.id,
    });
  };
}

/** An edit of the admin's own account. */
export function endImpersonations(
  { state, events }: AccountChange,
  matches: (impersonation: Impersonation) => boolean,
): void {
  const ending = state.impersonations.filter(matches);
  state.impersonations = state.impersonations.filter((one) => !ending.includes(one));
  for (const { id, userId } of ending)
    events.push({ kind: "impersonation_ended", id, userId, impersonatorId: state.id });
}

/** Or one would work again when its admin got their role back. */
export function impersonationsFollowTheirAdmin(change: AccountChange): void {
  const { app, state, now } = change;
  endImpersonations(change, ({ adminSessionId }) => {
    const own = state.sessions.find(({ id }) => id === adminSessionId);
    return !mayImpersonate(own && judge(app, own, state, now));
  });
}
