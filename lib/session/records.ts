// Sessions, as they are stored.
import { type Expression, type SelectQueryBuilder, type SqlBool, sql } from "kysely";
import type { Grant } from "../access/judge";
import { BATCH_SIZE } from "../store/limits";
import { keepNewest, prune } from "../store/prune";
import { findRow, insertRow, run, updateRows } from "../store/rows";
import type { Db, DialectName, SessionRow, Tables } from "../store/schema";

export const MAX_SESSIONS_PER_USER = 100;

export interface Clock {
  now: number;
  idleMs: number;
}

export interface SessionGrant extends Grant {
  firstFactor: "password" | null;
  lastSeenAt: number;
  /** A request's own check reads neither of these. */
  sid?: string | null;
  userAgent?: string;
}

type GrantColumns = Omit<SessionRow, "id" | "sid" | "sealed_id_token" | "user_agent"> &
  Partial<SessionRow>;

export function sessionGrantOf(id: string, row: GrantColumns, idleMs: number): SessionGrant {
  return {
    kind: "session",
    id,
    identityId: row.identity_id,
    provider: row.provider,
    firstFactor: row.foyer_first_factor ?? null,
    secondFactor: row.foyer_second_factor ?? null,
    factorIdentityId: row.foyer_factor_identity_id ?? null,
    createdAt: row.created_at,
    lastSeenAt: row.last_seen_at,
    expiresAt: Math.min(row.expires_at, row.last_seen_at + idleMs),
    sid: row.sid,
    userAgent: row.user_agent,
  };
}

/** All that are stored, the last used first. The judge says which of them are live. */
export async function listSessions(
  db: Db,
  userId: string,
  idleMs: number,
): Promise<SessionGrant[]> {
  const text = `select id, identity_id, provider, sid, user_agent, created_at, last_seen_at, expires_at,
    foyer_first_factor, foyer_second_factor, foyer_factor_identity_id
    from sessions where user_id = ?`;
  const { rows } = await run<SessionRow>(db, text, [userId]);
  return rows
    .map((row) => sessionGrantOf(row.id, row, idleMs))
    .sort((a, b) => b.lastSeenAt - a.lastSeenAt);
}

export function findSessionRow(db: Db, id: string): Promise<SessionRow | undefined> {
  return findRow(db, "sessions", { id });
}

/** Past the cap, the user's sessions that were used longest ago end. */
export async function insertSession(db: Db, session: SessionRow): Promise<void> {
  await keepNewest(db, "sessions", session.user_id, "last_seen_at", MAX_SESSIONS_PER_USER - 1);
  await insertRow(db, "sessions", session);
}

/** Only ever writes to a row that exists, and never turns its time back. */
export async function recordUse(db: Db, id: string, now: number): Promise<void> {
  const text = "update sessions set last_seen_at = ? where id = ? and last_seen_at < ?";
  await run(db, text, [now, id, now]);
}

/** Saves how it is proven. */
export async function saveProof(db: Db, session: SessionGrant): Promise<void> {
  const proof = {
    identity_id: session.identityId,
    provider: session.provider,
    sid: session.sid ?? null,
    foyer_first_factor: session.firstFactor,
    foyer_second_factor: session.secondFactor,
    foyer_factor_identity_id: session.factorIdentityId,
  };
  await updateRows(db, "sessions", { id: session.id }, proof);
}

/** Changes the key that this browser is setting up, if it still is as `seen`. */
export async function replaceEnrolment(
  db: Db,
  id: string,
  seen: string | null,
  sealed: string | null,
): Promise<void> {
  await db
    .updateTable("sessions")
    .set({ foyer_enrolment: sealed })
    .where((where) => where.and({ id, foyer_enrolment: seen }))
    .execute();
}

/** Only for the table of events. Everything else ends a session by a change to its account. */
export async function deleteSessions(db: Db, grants: Grant[]): Promise<void> {
  for (const kind of ["pending", "session"] as const) {
    const ids = grants.filter((grant) => grant.kind === kind).map(({ id }) => id);
    const table = kind === "session" ? "sessions" : "foyer_pending_sign_ins";
    if (ids.length > 0) await db.deleteFrom(table).where("id", "in", ids).execute();
  }
}

/** Those who have a session, or a waiting sign-in, that belongs to this session at a provider. */
export async function usersWithSid(db: Db, provider: string, sid: string): Promise<string[]> {
  const text = `select user_id from foyer_pending_sign_ins where provider = ? and sid = ?
    union select user_id from sessions where provider = ? and sid = ?`;
  const { rows } = await run<{ user_id: string }>(db, text, [provider, sid, provider, sid]);
  return rows.map((row) => row.user_id);
}

export function unexpiredSessionsOf(
  db: Db,
  userId: string,
  { now, idleMs }: Clock,
): SelectQueryBuilder<Tables, "sessions", object> {
  return db
    .selectFrom("sessions")
    .where("user_id", "=", userId)
    .where("expires_at", ">", now)
    .where("last_seen_at", ">", now - idleMs);
}

function isExpired({ now, idleMs }: Clock): Expression<SqlBool> {
  return sql`(expires_at <= ${now} or last_seen_at <= ${now - idleMs})`;
}

/** Deletes a batch of expired sessions, once `first` has run for each of their users. */
export async function pruneSessions(
  db: Db,
  dialect: DialectName,
  clock: Clock,
  first: (userId: string) => Promise<unknown>,
): Promise<number> {
  const expired = await db
    .selectFrom("sessions")
    .select(["id", "user_id"])
    .where(isExpired(clock))
    .limit(BATCH_SIZE)
    .execute();
  if (expired.length === 0) return 0;
  for (const userId of new Set(expired.map((session) => session.user_id))) await first(userId);
  const due = sql<boolean>`id in (${sql.join(expired.map(({ id }) => id))}) and ${isExpired(clock)}`;
  return prune(db, dialect, "sessions", "id", due);
}
