// Organizations and memberships, as they are stored.
import { sql } from "kysely";
import { AuthError, quote } from "../../protocol/errors";
import type { Organization } from "../../runtime/auth-config";
import { run } from "../../store/rows";
import type { Db, MemberRow, OrganizationRow } from "../../store/schema";

/** The switcher lists them all. */
export const MAX_ORGANIZATIONS_PER_USER = 100;

export type MembershipRow = OrganizationRow & Pick<MemberRow, "role"> & { joined_at: number };

export interface OwnOrganization extends Organization {
  role: string;
  joinedAt: number;
}

export function organizationOf({ id, slug, name }: Organization): Organization {
  return { id, slug, name };
}

const MEMBERSHIPS = `select o.*, m.role, m.created_at as joined_at
  from foyer_organizations as o join foyer_members as m on m.organization_id = o.id
  where m.user_id = ?`;

/** The one query that a member's request adds. */
export async function findMembership(
  db: Db,
  userId: string,
  by: "slug" | "id",
  value: string,
): Promise<MembershipRow | undefined> {
  return (await run<MembershipRow>(db, `${MEMBERSHIPS} and o.${by} = ?`, [userId, value])).rows[0];
}

export async function listMemberships(db: Db, userId: string): Promise<OwnOrganization[]> {
  const { rows } = await run<MembershipRow>(db, MEMBERSHIPS, [userId]);
  return rows
    .map((row) => ({ ...organizationOf(row), role: row.role, joinedAt: row.joined_at }))
    .sort((a, b) => a.name.localeCompare(b.name, "en"));
}

/** Every change begins with this. It holds the row until the transaction ends, so changes take turns. */
export async function lockOrganization(db: Db, id: string): Promise<OrganizationRow | undefined> {
  const text = "update foyer_organizations set revision = revision + 1 where id = ? returning *";
  return (await run<OrganizationRow>(db, text, [id])).rows[0];
}

export function unknownOrganization(name: string): AuthError {
  return new AuthError("organization_unknown", `there is no organization ${quote(name)}`);
}

export async function countMembers(db: Db, organizationId: string): Promise<number> {
  const text = "select count(*) as count from foyer_members where organization_id = ?";
  return (await run<{ count: number }>(db, text, [organizationId])).rows[0]?.count ?? 0;
}

export async function hasOtherMember(
  db: Db,
  organizationId: string,
  userId: string,
): Promise<boolean> {
  const text = "select 1 from foyer_members where organization_id = ? and user_id != ? limit 1";
  return (await run(db, text, [organizationId, userId])).rows.length > 0;
}

/** A disabled owner does not count, since they could not look after it. */
export async function hasOtherOwner(
  db: Db,
  organizationId: string,
  userId: string,
): Promise<boolean> {
  const owner = await db
    .selectFrom("foyer_members")
    .innerJoin("users", "users.id", "user_id")
    .select("user_id")
    .where("organization_id", "=", organizationId)
    // As a literal, or the partial index would not be used.
    .where("role", "=", sql.lit("owner"))
    .where("user_id", "!=", userId)
    .where("foyer_disabled_at", "is", null)
    .limit(1)
    .executeTakeFirst();
  return owner !== undefined;
}
