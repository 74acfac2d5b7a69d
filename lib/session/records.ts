// Sessions, as they are stored.
import { type SelectQueryBuilder, type SqlBool, sql } from "kysely";
import type { Grant } from "../access/judge";
import type { Impersonator } from "../accounts/users";
import { BATCH_SIZE } from "../store/limits";
import { keepNewest, prune } from "../store/prune";
import { findRow, insertRow, run, updateRows } from "../store/rows";
import type { Db, DialectName, SessionRow, Tables } from "../store/schema";
import { currentGeneration, generationOf } from "./generations";

export const MAX_SESSIONS_PER_USER = 100;

export interface Clock {
  now: number;
  idleMs: number;
}

export interface SessionGrant extends Grant {
  firstFactor: "password" | null;
  lastSeenAt: number;
  /** For an impersonation. */
  impersonator?: Impersonator & { sessionId: string };
  /** A request's own check reads none of these. */
  sid?: string | null;
  userAgent?: string;
  clientAddress?: string;
}

/** An admin's side of it. */
export interface Impersonation {
  id: string;
  userId: string;
  adminSessionId: string;
}

/** An SQL condition on `sessions`. */
export const IS_OF_THIS_GENERATION = `foyer_generation >= ${generationOf("session")}`;

type GrantColumns = Omit<SessionRow, "id" | "sid" | "sealed_id_token" | "user_agent"> &
  Partial<SessionRow>;

export function sessionGrantOf(id: string, row: GrantColumns, idleMs: number): SessionGrant {
  const sessionId = row.foyer_impersonator_session_id;
  return {
    kind: sessionId ? "impersonation" : "session",
    impersonator: sessionId
      ? { id: row.foyer_impersonator_id ?? "", label: row.foyer_impersonator ?? "", sessionId }
      : undefined,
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
    clientAddress: row.foyer_client_address ?? undefined,
  };
}

/**
 * A user's sessions, the last used first, and the impersonations that they have begun as an admin.
 * The judge says which of them are live.
 */
export async function listSessions(
  db: Db,
  userId: string,
  idleMs: number,
): Promise<{ sessions: SessionGrant[]; impersonations: Impersonation[] }> {
  const select = `select id, user_id, identity_id, provider, sid, user_agent, created_at, last_seen_at,
    expires_at, foyer_first_factor, foyer_second_factor, foyer_factor_identity_id, foyer_client_address,
    foyer_impersonator_id, foyer_impersonator, foyer_impersonator_session_id
    from sessions where ${IS_OF_THIS_GENERATION}`;
  const text = `${select} and user_id = ? union all ${select} and foyer_impersonator_id = ?`;
  const { rows } = await run<SessionRow>(db, text, [userId, userId]);
  return {
    sessions: rows
      .filter((row) => row.user_id === userId)
      .map((row) => sessionGrantOf(row.id, row, idleMs))
      .sort((a, b) => b.lastSeenAt - a.lastSeenAt),
    impersonations: rows.flatMap(
      ({ id, user_id, foyer_impersonator_session_id: adminSessionId }) =>
        user_id !== userId && adminSessionId ? { id, userId: user_id, adminSessionId } : [],
    ),
  };
}

export function findSessionRow(db: Db, id: string): Promise<SessionRow | undefined> {
  return findRow(db, "sessions", { id });
}

/** Past the cap, the user's sessions that were used longest ago end. */
export async function insertSession(db: Db, session: SessionRow): Promise<void> {
  if (!session.foyer_impersonator_id)
    await keepNewest(db, "sessions", session.user_id, "last_seen_at", MAX_SESSIONS_PER_USER - 1);
  const foyer_generation = await currentGeneration(db, "session");
  await insertRow(db, "sessions", { ...session, foyer_generation });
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
export async function deleteSessions(db: Db, grants: Pick<Grant, "kind" | "id">[]): Promise<void> {
  for (const table of ["foyer_pending_sign_ins", "sessions"] as const) {
    const ids = grants
      .filter(({ kind }) => (kind === "pending") === (table !== "sessions"))
      .map(({ id }) => id);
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

/** Without impersonations. */
export function unexpiredSessionsOf(
  db: Db,
  userId: string,
  { now, idleMs }: Clock,
): SelectQueryBuilder<Tables, "sessions", object> {
  return db
    .selectFrom("sessions")
    .where("user_id", "=", userId)
    .where("foyer_impersonator_id", "is", null)
    .where(sql.raw<SqlBool>(IS_OF_THIS_GENERATION))
    .where("expires_at", ">", now)
    .where("last_seen_at", ">", now - idleMs);
}

/** Deletes a batch of expired sessions, once `first` has run for each of their users. */
export async function pruneSessions(
  db: Db,
  dialect: DialectName,
  { now, idleMs }: Clock,
  first: (userId: string) => Promise<unknown>,
): Promise<number> {
  const isExpired = sql<SqlBool>`(expires_at <= ${now} or last_seen_at <= ${now - idleMs}
    or foyer_generation < ${await currentGeneration(db, "session")})`;
  const expired = await db
    .selectFrom("sessions")
    .select(["id", "user_id"])
    .where(isExpired)
    .limit(BATCH_SIZE)
    .execute();
  if (expired.length === 0) return 0;
  for (const userId of new Set(expired.map((session) => session.user_id))) await first(userId);
  const due = sql<boolean>`id in (${sql.join(expired.map(({ id }) => id))}) and ${isExpired}`;
  return prune(db, dialect, "sessions", "id", due);
}
