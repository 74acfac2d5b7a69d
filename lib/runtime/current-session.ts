import { identityBehind } from "../access/judge";
import { type JudgedSession, judgeSession, type Session } from "../access/session-lookup";
import { refuseImpersonator } from "../changes/actor";
import { reconcileAccount } from "../changes/change-account";
import { AuthError } from "../protocol/errors";
import { addressOf } from "../rate-limits/client-address";
import type { RequestHeaders } from "../session/cookies";
import { recordUse, type SessionGrant } from "../session/records";
import { afterResponse } from "./after-response";
import type { App } from "./app";
import { describe } from "./failures";
import { recheckIfDue } from "./recheck";
import { traceCheck } from "./telemetry";

export type { Session };

const MAX_USE_INTERVAL_MS = 300_000;

interface Options {
  countsAsUse?: boolean;
  /** For the few steps that serve a session with `mustEnrol`. */
  mayBeEnrolling?: boolean;
  /** For signing in and out: during an impersonation, the admin's own session. */
  isOwn?: boolean;
}

/** The second of two checks: the row, read afresh for every request. Throws `store_unavailable`. */
export async function currentSession(
  app: App,
  headers: RequestHeaders,
  { countsAsUse = true, mayBeEnrolling = false, isOwn = false }: Options = {},
): Promise<Session | undefined> {
  const id = isOwn
    ? (await app.sessionCookie.ticket(headers, app.now()))?.id
    : await app.sessionCookie.read(headers, app.now());
  if (!id) return undefined;
  const judged = await traceCheck("session", () => judgeAfresh(app, id), outcomeOf);
  if (!judged) return undefined;

  const { session, grant, admin } = judged;
  if (!session) {
    forgetIfOver(app, judged);
    return undefined;
  }
  if (countsAsUse) for (const one of admin ? [grant, admin.grant] : [grant]) noteUse(app, one);
  session.clientAddress = addressOf(headers, app.settings.trustedProxies);
  return session.mustEnrol && !mayBeEnrolling ? undefined : session;
}

const outcomeOf = (judged?: JudgedSession): string =>
  judged ? (judged.verdict.refusal ?? "ok") : "unbacked";

async function judgeAfresh(app: App, id: string): Promise<JudgedSession | undefined> {
  try {
    const db = await app.store.open();
    const judged = await judgeSession(app, db, id);
    // An impersonation rests on its admin's provider, and never calls on the user's.
    const own = judged?.admin ?? judged;
    const identity = own?.session && identityBehind(own.grant, own);
    const overdue = identity && recheckIfDue(app, identity, own.backings);
    return overdue ? await overdue.then(() => judgeSession(app, db, id)) : judged;
  } catch (cause) {
    throw new AuthError("store_unavailable", describe(cause), { cause });
  }
}

/** For a grant that a request has found ended. One that has only expired can wait for the cleanup. */
export function forgetIfOver(
  app: App,
  { userId, verdict }: Pick<JudgedSession, "userId" | "verdict">,
): void {
  if (verdict.isOver && verdict.refusal !== "expired")
    afterResponse(app, "deleting an ended grant", () => reconcileAccount(app, userId));
}

/** Now and then, and after the response: a store that cannot be written to keeps nobody out. */
function noteUse(app: App, { id, lastSeenAt }: SessionGrant): void {
  const [now, noted] = [app.now(), Math.max(lastSeenAt, app.usesNoted.get(id) ?? 0)];
  if (now - noted < Math.min(MAX_USE_INTERVAL_MS, app.settings.sessionIdleMs / 10)) return;
  app.usesNoted.set(id, now);
  afterResponse(app, "recording a session's use", () =>
    app.store.write((db) => recordUse(db, id, now)),
  );
}

export function isRecent(app: App, session: Session, ms = app.settings.recentSignInMs): boolean {
  return !session.impersonator && app.now() - session.signedInAt < ms;
}

export function requireRecent(app: App, session: Session): void {
  refuseImpersonator(session);
  if (!isRecent(app, session)) throw new AuthError("reauthentication_required");
}
