import { type Expression, type SelectQueryBuilder, type SqlBool, sql } from "kysely";
import { keepNewest } from "../store/prune";
import { insertRow, run } from "../store/rows";
import type { Db, IdentityRow, SessionRow, Tables, UserRow } from "../store/schema";

export interface Clock {
  now: number;
  idleMs: number;
}

type LookupRow = Pick<
  SessionRow,
  "user_id" | "identity_id" | "provider" | "created_at" | "last_seen_at" | "expires_at"
> &
  Pick<UserRow, "name" | "custom_name" | "email" | "email_verified" | "picture" | "foyer_roles"> &
  Pick<IdentityRow, "claims" | "roles"> & {
    linked_id: string;
    linked_provider: string;
    linked_at: number;
    [ownersField: `field_${string}`]: unknown;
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

export const MAX_SESSIONS_PER_USER = 100;

/** A row for each of the user's identities. `fields` are column names that were checked at start. */
function lookup(fields: string[]): string {
  return `select s.user_id, s.identity_id, s.provider, s.created_at, s.last_seen_at, s.expires_at,
    u.name, u.custom_name, u.email, u.email_verified, u.picture, u.foyer_roles,
    i.id as linked_id, i.provider as linked_provider, i.created_at as linked_at, i.claims, i.roles
    ${fields.map((name) => `, u."${name}" as "field_${name}"`).join("")}
    from sessions as s join users as u on u.id = s.user_id join identities as i on i.user_id = s.user_id
    where s.id = ? and u.foyer_disabled_at is null`;
}

/** The one query that a protected request makes. */
export async function findLiveSession(
  db: Db,
  id: string,
  { now, idleMs }: Clock,
  userFields: string[] = [],
): Promise<LiveSession | undefined> {
  const { rows } = await run<LookupRow>(db, lookup(userFields), [id]);
  const [row] = rows;
  if (!row || now >= row.expires_at || now >= row.last_seen_at + idleMs) return undefined;
  return { id, identities: rows.sort((a, b) => a.linked_at - b.linked_at), ...row };
}

/** Only ever writes to a row that exists, and never turns its time back. */
export async function recordUse(db: Db, id: string, now: number): Promise<void> {
  const text = "update sessions set last_seen_at = ? where id = ? and last_seen_at < ?";
  await run(db, text, [now, id, now]);
}

/** Past the cap, the user's sessions that were used longest ago end. */
export async function insertSession(db: Db, session: SessionRow): Promise<void> {
  await keepNewest(db, "sessions", session.user_id, "last_seen_at", MAX_SESSIONS_PER_USER - 1);
  await insertRow(db, "sessions", session);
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

export function isExpired({ now, idleMs }: Clock): Expression<SqlBool> {
  return sql`(expires_at <= ${now} or last_seen_at <= ${now - idleMs})`;
}
