import { type Expression, type SelectQueryBuilder, type SqlBool, sql } from "kysely";
import { keepNewest } from "../store/prune";
import { insertRow, run } from "../store/rows";
import type { Db, Flag, IdentityRow, SessionRow, Tables, UserRow } from "../store/schema";

export interface Clock {
  now: number;
  idleMs: number;
}

type LookupRow = Pick<
  SessionRow,
  | "user_id"
  | "identity_id"
  | "provider"
  | "created_at"
  | "last_seen_at"
  | "expires_at"
  | "foyer_first_factor"
  | "foyer_second_factor"
> &
  Pick<UserRow, "name" | "custom_name" | "email" | "email_verified" | "picture" | "foyer_roles"> &
  Pick<IdentityRow, "claims" | "roles" | "last_used_at" | "foyer_rechecked_at"> & {
    /** Only if it was asked for. */
    has_authenticator?: Flag | null;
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

/** What a session check reads besides, for the features that are on. */
export interface Extras {
  /** The owner's columns of `users`, whose names were checked at start. */
  userFields?: string[];
  hasAuthenticator?: boolean;
}

const HAS_AUTHENTICATOR =
  ", (select 1 from foyer_authenticators as a where a.user_id = s.user_id) as has_authenticator";

/** A row for each of the user's identities. */
function lookup({ userFields = [], hasAuthenticator }: Extras): string {
  return `select s.user_id, s.identity_id, s.provider, s.created_at, s.last_seen_at, s.expires_at,
    s.foyer_first_factor, s.foyer_second_factor,
    u.name, u.custom_name, u.email, u.email_verified, u.picture, u.foyer_roles,
    i.id as linked_id, i.provider as linked_provider, i.created_at as linked_at, i.claims, i.roles,
    i.last_used_at, i.foyer_rechecked_at
    ${hasAuthenticator ? HAS_AUTHENTICATOR : ""}
    ${userFields.map((name) => `, u."${name}" as "field_${name}"`).join("")}
    from sessions as s join users as u on u.id = s.user_id join identities as i on i.user_id = s.user_id
    where s.id = ? and u.foyer_disabled_at is null`;
}

/** The one query that a protected request makes. */
export async function findLiveSession(
  db: Db,
  id: string,
  { now, idleMs }: Clock,
  extras: Extras = {},
): Promise<LiveSession | undefined> {
  const { rows } = await run<LookupRow>(db, lookup(extras), [id]);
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

const LISTED = [
  "id",
  "provider",
  "foyer_first_factor",
  "user_agent",
  "created_at",
  "last_seen_at",
] as const;

export function listLiveSessions(
  db: Db,
  userId: string,
  clock: Clock,
  limit: number,
): Promise<Pick<SessionRow, (typeof LISTED)[number]>[]> {
  return liveSessionsOf(db, userId, clock)
    .select(LISTED)
    .orderBy("last_seen_at", "desc")
    .limit(limit)
    .execute();
}

const ENDED = ["id", "user_id", "provider", "sealed_id_token"] as const;

/** Unless it names one session, it also ends the like sign-ins that wait for a second factor. */
export async function deleteSessions(db: Db, filter: SessionFilter): Promise<EndedSession[]> {
  const { id, exceptId = "", userId, identityId, provider, sid } = filter;
  if (!(id || userId || identityId || sid)) return [];
  const match = { user_id: userId, identity_id: identityId, provider, sid };
  if (id === undefined)
    await db
      .deleteFrom("foyer_pending_sign_ins")
      .where((where) => where.and(match))
      .execute();
  return db
    .deleteFrom("sessions")
    .where((where) => where.and({ id, ...match }))
    .where("id", "!=", exceptId)
    .returning(ENDED)
    .execute();
}

export function isExpired({ now, idleMs }: Clock): Expression<SqlBool> {
  return sql`(expires_at <= ${now} or last_seen_at <= ${now - idleMs})`;
}
