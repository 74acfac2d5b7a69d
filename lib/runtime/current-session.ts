import { isSecondFactorRequired } from "../accounts/second-factors";
import { identitiesOf, type LinkedIdentity, type User, userOf } from "../accounts/users";
import { AuthError } from "../protocol/errors";
import type { RequestHeaders } from "../session/cookies";
import {
  type Clock,
  type Extras,
  findLiveSession,
  type LiveSession,
  recordUse,
} from "../session/records";
import type { SecondFactor } from "../store/schema";
import { afterResponse } from "./after-response";
import type { App } from "./app";
import { describe } from "./failures";
import { recheckIfDue } from "./recheck";

const MAX_USE_INTERVAL_MS = 300_000;

export interface Session {
  id: string;
  user: User;
  identities: LinkedIdentity[];
  provider: string;
  signedInAt: number;
  /** "password" if that took the place of an emailed code. */
  firstFactor?: "password";
  secondFactor?: SecondFactor;
  /** Its user has to set up a second factor, and until then counts as signed out everywhere else. */
  mustEnrol?: true;
}

interface Options {
  countsAsUse?: boolean;
  /** For the few steps that serve a session with `mustEnrol`. */
  mayBeEnrolling?: boolean;
}

/** The second of two checks: the row, read afresh for every request. Throws `store_unavailable`. */
export async function currentSession(
  app: App,
  headers: RequestHeaders,
  { countsAsUse = true, mayBeEnrolling = false }: Options = {},
): Promise<Session | undefined> {
  const clock = app.clock();
  const id = await app.sessionCookie.read(headers, clock.now);
  if (!id) return undefined;
  try {
    const db = await app.store.open();
    let row = await findLiveSession(db, id, clock, extrasOf(app));
    const overdue = row && recheckIfDue(app, row);
    if (overdue) row = await overdue.then(() => findLiveSession(db, id, clock, extrasOf(app)));
    const session = row && sessionOf(app, row);
    if (row && session && countsAsUse) noteUse(app, row, clock);
    return session?.mustEnrol && !mayBeEnrolling ? undefined : session;
  } catch (cause) {
    throw new AuthError("store_unavailable", describe(cause), { cause });
  }
}

export function extrasOf({ config, settings }: App): Extras {
  return { userFields: Object.keys(config.userFields ?? {}), hasAuthenticator: settings.twoFactor };
}

/** Undefined for one that skipped its user's second factor, as it can while that feature is off. */
export function sessionOf({ config, settings }: App, row: LiveSession): Session | undefined {
  const secondFactor = row.foyer_second_factor ?? undefined;
  if (row.has_authenticator && !secondFactor) return undefined;
  const user = userOf(row, config.userFields);
  return {
    id: row.id,
    user,
    identities: identitiesOf(row),
    provider: row.provider,
    signedInAt: row.created_at,
    firstFactor: row.foyer_first_factor ?? undefined,
    secondFactor,
    mustEnrol: (!secondFactor && isSecondFactorRequired(settings, user.roles)) || undefined,
  };
}

/** Now and then, and after the response: a store that cannot be written to keeps nobody out. */
function noteUse(app: App, { id, last_seen_at }: LiveSession, { now, idleMs }: Clock): void {
  const noted = Math.max(last_seen_at, app.usesNoted.get(id) ?? 0);
  if (now - noted < Math.min(MAX_USE_INTERVAL_MS, idleMs / 10)) return;
  app.usesNoted.set(id, now);
  afterResponse(app, "recording a session's use", () =>
    app.store.write((db) => recordUse(db, id, now)),
  );
}

export function isRecent(app: App, session: Session, ms = app.settings.recentSignInMs): boolean {
  return app.now() - session.signedInAt < ms;
}

export function requireRecent(app: App, session: Session): void {
  if (!isRecent(app, session)) throw new AuthError("reauthentication_required");
}
