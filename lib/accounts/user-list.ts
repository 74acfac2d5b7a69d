// Users by the page, and their count.
import { sql } from "kysely";
import { type Page, pageOf } from "../store/paging";
import type { Db, DialectName, UserRow } from "../store/schema";
import { joinRoles, type Person, personOf } from "./users";

const MAX_COUNTED = 100_000;

export interface UserSummary extends Person {
  grantedRoles: string[];
  /** From claims and hooks. A session has only those of the identity that opened it. */
  providerRoles: string[];
  providers: string[];
  createdAt: number;
  lastSignInAt: number;
  disabledAt: number | null;
}

/** The newest first, of all users or of those with these ids. */
export async function pageOfUsers(
  db: Db,
  ids?: string[],
  after?: string,
): Promise<Page<UserSummary>> {
  const all = db.selectFrom("users").selectAll();
  const { items, next } = await pageOf(ids ? all.where("id", "in", ids) : all, after);
  return { items: await summarise(db, items), next };
}

/** PostgreSQL counts by reading every row, so past 100,000 users this is its own estimate. */
export async function countUsers(
  db: Db,
  dialect: DialectName,
): Promise<{ users: number; isEstimate: boolean; disabled: number }> {
  const estimate = dialect === "postgres" ? await estimatedUsers(db) : 0;
  const isEstimate = estimate > MAX_COUNTED;
  const all = db.selectFrom("users").select(db.fn.countAll<number>().as("count"));
  const disabled = all.where("foyer_disabled_at", "is not", null);
  return {
    users: isEstimate ? estimate : (await all.executeTakeFirstOrThrow()).count,
    isEstimate,
    disabled: (await disabled.executeTakeFirstOrThrow()).count,
  };
}

async function estimatedUsers(db: Db): Promise<number> {
  const { rows } = await sql<{ count: number }>`
    select reltuples::bigint as count from pg_class where oid = 'users'::regclass`.execute(db);
  return rows[0]?.count ?? 0;
}

export async function summarise(db: Db, users: UserRow[]): Promise<UserSummary[]> {
  if (users.length === 0) return [];
  const ids = users.map(({ id }) => id);
  const identities = await db
    .selectFrom("identities")
    .select(["user_id", "provider", "roles", "last_used_at"])
    .where("user_id", "in", ids)
    .execute();
  return users.map((user) => {
    const own = identities.filter((identity) => identity.user_id === user.id);
    return {
      ...personOf(user.id, user),
      grantedRoles: joinRoles(user.foyer_roles),
      providerRoles: joinRoles(...own.map(({ roles }) => roles)),
      providers: [...new Set(own.map(({ provider }) => provider))].sort(),
      createdAt: user.created_at,
      lastSignInAt: Math.max(...own.map((identity) => identity.last_used_at)),
      disabledAt: user.foyer_disabled_at,
    };
  });
}
