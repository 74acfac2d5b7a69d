import type { CompiledQuery, SelectQueryBuilder } from "kysely";
import type { Db, IdentityRow, SessionRow, Tables, UserRow } from "../store/schema";

export interface Clock {
  now: number;
  idleMs: number;
}

type LookupRow = Pick<
  SessionRow,
  "user_id" | "identity_id" | "provider" | "created_at" | "last_seen_at" | "expires_at"
> &
  Pick<UserRow, "name" | "custom_name" | "email" | "email_verified" | "picture"> &
  Pick<IdentityRow, "claims" | "roles"> & {
    linked_id: string;
    linked_provider: string;
    linked_at: number;
  };

export type LiveSession = LookupRow & { id: string; identities: LookupRow[] };

export type EndedSession = Pick<SessionRow, "id" | "user_id" | "provider" | "sealed_id_token">;

export interface SessionFilter {
  id?: string;
  exceptId?: string;
  userId?: string;
  /** Null names the sessions whose identity has been unlinked. */
  identityId?: string | null;
  provider?: string;
  sid?: string;
}

const MAX_TOUCH_INTERVAL_MS = 300_000;

const compiledLookups = new WeakMap<Db, CompiledQuery<LookupRow>>();

/** A row for each of the user's identities. Building it costs more than running it, so that is done once. */
function lookup(db: Db, id: string): CompiledQuery<LookupRow> {
  const query =
    compiledLookups.get(db) ??
    db
      .selectFrom("sessions as s")
      .innerJoin("users as u", "u.id", "s.user_id")
      .innerJoin("identities as i", "i.user_id", "s.user_id")
      .select(["s.user_id", "s.identity_id", "s.provider"])
      .select(["s.created_at", "s.last_seen_at", "s.expires_at"])
      .select(["u.name", "u.custom_name", "u.email", "u.email_verified", "u.picture"])
      .select(["i.id as linked_id", "i.provider as linked_provider", "i.created_at as linked_at"])
      .select(["i.claims", "i.roles"])
      .where("s.id", "=", id)
      .compile();
  compiledLookups.set(db, query);
  return { ...query, parameters: [id] };
}

/** The one query that a protected request makes. */
export async function findLiveSession(
  db: Db,
  id: string,
  { now, idleMs }: Clock,
): Promise<LiveSession | undefined> {
  const { rows } = await db.executeQuery(lookup(db, id));
  const [row] = rows;
  if (!row || now >= row.expires_at || now >= row.last_seen_at + idleMs) return undefined;
  return { id, identities: rows.sort((a, b) => a.linked_at - b.linked_at), ...row };
}

/** Writes only now and then, and only ever to a row that exists. */
export async function recordUse(
  db: Db,
  session: LiveSession,
  { now, idleMs }: Clock,
): Promise<void> {
  if (now - session.last_seen_at < Math.min(MAX_TOUCH_INTERVAL_MS, idleMs / 10)) return;
  await db
    .updateTable("sessions")
    .set({ last_seen_at: now })
    .where("id", "=", session.id)
    .execute();
}

export async function insertSession(db: Db, session: SessionRow): Promise<void> {
  await db.insertInto("sessions").values(session).execute();
}

export function liveSessionsOf(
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

export function listLiveSessions(
  db: Db,
  userId: string,
  clock: Clock,
  limit: number,
): Promise<Pick<SessionRow, "id" | "provider" | "user_agent" | "created_at" | "last_seen_at">[]> {
  return liveSessionsOf(db, userId, clock)
    .select(["id", "provider", "user_agent", "created_at", "last_seen_at"])
    .orderBy("last_seen_at", "desc")
    .limit(limit)
    .execute();
}

const ENDED = ["id", "user_id", "provider", "sealed_id_token"] as const;

export async function deleteSessions(db: Db, filter: SessionFilter): Promise<EndedSession[]> {
  const { id, exceptId = "", userId, identityId, provider, sid } = filter;
  if (!(id || userId || identityId || sid)) return [];
  return db
    .deleteFrom("sessions")
    .where((where) => where.and({ id, user_id: userId, identity_id: identityId, provider, sid }))
    .where("id", "!=", exceptId)
    .returning(ENDED)
    .execute();
}

export function deleteExpiredSessions(
  db: Db,
  { now, idleMs }: Clock,
  limit: number,
): Promise<EndedSession[]> {
  const expired = db
    .selectFrom("sessions")
    .select("id")
    .where((where) => where("expires_at", "<=", now).or("last_seen_at", "<=", now - idleMs))
    .limit(limit);
  return db.deleteFrom("sessions").where("id", "in", expired).returning(ENDED).execute();
}
