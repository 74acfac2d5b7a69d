import { type User, userOf } from "../accounts/users";
import { AuthError } from "../protocol/errors";
import type { RequestHeaders } from "../session/cookies";
import { findLiveSession } from "../session/records";
import type { App } from "./app";
import { describe } from "./failures";

export interface Session {
  id: string;
  user: User;
  provider: string;
  identityId: string | null;
  signedInAt: number;
}

/** The second of two checks: the row, read afresh for every request. Throws `store_unavailable`. */
export async function currentSession(
  app: App,
  headers: RequestHeaders,
): Promise<Session | undefined> {
  const id = await app.sessionCookie.read(headers, app.now());
  if (!id) return undefined;
  try {
    const row = await findLiveSession(await app.store.open(), id, app.clock());
    return (
      row && {
        id,
        user: userOf(row),
        provider: row.provider,
        identityId: row.identity_id,
        signedInAt: row.created_at,
      }
    );
  } catch (cause) {
    throw new AuthError("store_unavailable", describe(cause), { cause });
  }
}

export function isRecent(app: App, session: Session): boolean {
  return app.now() - session.signedInAt < app.settings.recentSignInMs;
}

export function requireRecent(app: App, session: Session): void {
  if (!isRecent(app, session)) throw new AuthError("reauthentication_required");
}
