import { identitiesOf, type LinkedIdentity, type User, userOf } from "../accounts/users";
import { AuthError } from "../protocol/errors";
import type { RequestHeaders } from "../session/cookies";
import { type Clock, findLiveSession, type LiveSession, recordUse } from "../session/records";
import { afterResponse } from "./after-response";
import type { App } from "./app";
import { describe } from "./failures";

const MAX_USE_INTERVAL_MS = 300_000;

export interface Session {
  id: string;
  user: User;
  identities: LinkedIdentity[];
  provider: string;
  signedInAt: number;
}

/** The second of two checks: the row, read afresh for every request. Throws `store_unavailable`. */
export async function currentSession(
  app: App,
  headers: RequestHeaders,
  { countsAsUse = true } = {},
): Promise<Session | undefined> {
  const { userFields } = app.config;
  const clock = app.clock();
  const id = await app.sessionCookie.read(headers, clock.now);
  if (!id) return undefined;
  try {
    const db = await app.store.open();
    const row = await findLiveSession(db, id, clock, Object.keys(userFields ?? {}));
    if (row && countsAsUse) noteUse(app, row, clock);
    return (
      row && {
        id,
        user: userOf(row, userFields),
        identities: identitiesOf(row),
        provider: row.provider,
        signedInAt: row.created_at,
      }
    );
  } catch (cause) {
    throw new AuthError("store_unavailable", describe(cause), { cause });
  }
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
