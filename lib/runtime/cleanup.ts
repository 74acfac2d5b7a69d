import { setTimeout as sleep } from "node:timers/promises";
import { sql } from "kysely";
import { resealAuthenticators } from "../accounts/second-factors";
import { dropTokensIfSignedOut } from "../accounts/token-vault";
import { isExpired } from "../session/records";
import { BATCH_SIZE } from "../store/limits";
import { prune } from "../store/prune";
import type { Db } from "../store/schema";
import { afterResponse } from "./after-response";
import type { App } from "./app";
import { recheckedProviders } from "./providers";

export const CLEANUP_INTERVAL_MS = 3_600_000;
/** How long a mailed code counts against the limits on sends and wrong tries. */
export const EMAIL_WINDOW_MS = 3_600_000;
/** An expired API token stays listed for this long, so that its user can see why it stopped. */
const EXPIRED_TOKEN_MS = 30 * 86_400_000;
const ORGANIZATION_LOG_MS = 365 * 86_400_000;
/** Between batches, so that another process gets a turn at SQLite's lock. */
const PAUSE_MS = 20;

/** A timer calls this, and so does each sign-in, for hosts where timers do not run. */
export function cleanUpIfDue(app: App): void {
  if (app.now() < app.cleanup.dueAt) return;
  app.cleanup.dueAt = app.now() + CLEANUP_INTERVAL_MS;
  afterResponse(app, "cleanup", () => cleanUp(app));
}

/** Safe to run in several processes at once, and to stop at any point. */
export async function cleanUp(app: App): Promise<void> {
  const { store, settings } = app;
  const [{ dialect }, now] = [store, app.now()];
  const expired = sql<boolean>`expires_at < ${now}`;
  const longExpired = sql<boolean>`expires_at < ${now - EXPIRED_TOKEN_MS}`;
  const olderThan = (ms: number) => sql<boolean>`created_at < ${now - ms}`;
  const batches: ((db: Db) => Promise<number>)[] = [
    (db) => pruneSessions(app, db),
    (db) => prune(db, dialect, "spent_values", "key", expired),
    (db) => prune(db, dialect, "foyer_rate_limits", "key", expired),
    (db) => prune(db, dialect, "foyer_pending_sign_ins", "id", expired),
    (db) => prune(db, dialect, "foyer_invitations", "email", expired),
    (db) => prune(db, dialect, "foyer_member_invitations", "id", expired),
    (db) => prune(db, dialect, "foyer_api_tokens", "id", longExpired),
    (db) => prune(db, dialect, "foyer_organization_log", "id", olderThan(ORGANIZATION_LOG_MS)),
    (db) => prune(db, dialect, "foyer_email_codes", "id", olderThan(EMAIL_WINDOW_MS)),
    (db) => prune(db, dialect, "activity", "id", olderThan(settings.activityMs)),
    (db) => prune(db, dialect, "foyer_conflicts", "id", olderThan(settings.activityMs)),
  ];
  for (const batch of batches) {
    while ((await store.transaction(["cleanup"], batch)) === BATCH_SIZE) await sleep(PAUSE_MS);
  }
  if (settings.secrets.length === 1) return;
  await resealAuthenticators(await store.open(), app.authenticatorKeys);
  await app.vault.resealAll(await store.open(), app.now());
}

/** Tokens come first: a sign-in locks them before sessions, and so must never find it the other way. */
async function pruneSessions(app: App, db: Db): Promise<number> {
  const clock = app.clock();
  const expired = await db
    .selectFrom("sessions")
    .select(["id", "user_id"])
    .where(isExpired(clock))
    .limit(BATCH_SIZE)
    .execute();
  if (expired.length === 0) return 0;
  for (const userId of new Set(expired.map((session) => session.user_id))) {
    await dropTokensIfSignedOut(db, userId, clock, recheckedProviders(app.providers));
  }
  const due = sql<boolean>`id in (${sql.join(expired.map(({ id }) => id))}) and ${isExpired(clock)}`;
  return prune(db, app.store.dialect, "sessions", "id", due);
}
