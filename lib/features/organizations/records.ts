// Organizations and memberships, as they are stored.

import { sql } from "kysely";
import type { Requirements } from "../../access/judge";
import { isConnectionId } from "../../accounts/connections";
import { isEnabledUser } from "../../accounts/users";
import { AuthError, quote } from "../../protocol/errors";
import type { Organization } from "../../runtime/auth-config";
import { contains, type Page, pageOf } from "../../store/paging";
import { findRow, insertRow, run } from "../../store/rows";
import type { Db, DialectName, OrganizationRow, RoleColumns } from "../../store/schema";
import { heldRoles } from "./roles";

/** The switcher lists them all. */
export const MAX_ORGANIZATIONS_PER_USER = 100;

export type MembershipRow = OrganizationRow & RoleColumns & { joined_at: number };

export interface OwnOrganization extends Organization {
  role: string;
  roles: string[];
  joinedAt: number;
}

export function organizationOf({ id, slug, name }: Organization): Organization {
  return { id, slug, name };
}

export function ownOrganizationOf(row: MembershipRow): OwnOrganization {
  return { ...organizationOf(row), role: row.role, roles: heldRoles(row), joinedAt: row.joined_at };
}

export function requirementsOf(
  row: Pick<OrganizationRow, "provider" | "requires_provider" | "requires_second_factor">,
): Requirements {
  return {
    provider: row.requires_provider ? (row.provider ?? "") : undefined,
    secondFactor: row.requires_second_factor === 1,
  };
}

/** An owner has to be able to mend a connection that has broken, also if it is required. */
export function requirementsForMending(row: OrganizationRow): Requirements {
  const required = requirementsOf(row);
  return isConnectionId(required.provider ?? "") ? { ...required, provider: undefined } : required;
}

export async function findOrganization(
  db: Db,
  by: { id: string } | { slug: string },
): Promise<OrganizationRow | undefined> {
  return unlessDeleted(await findRow(db, "foyer_organizations", by));
}

export function unlessDeleted<Row extends OrganizationRow>(row?: Row): Row | undefined {
  return row?.deleted_at === null ? row : undefined;
}

export async function hasAnyOrganization(db: Db): Promise<boolean> {
  const text = "select 1 from foyer_organizations where deleted_at is null limit 1";
  return (await run(db, text, [])).rows.length > 0;
}

/** With no members, and no requirements. */
export function insertOrganization(
  db: Db,
  row: Organization & Pick<OrganizationRow, "provider" | "created_at">,
): Promise<void> {
  const unset = { requires_provider: 0, requires_second_factor: 0, revision: 0 } as const;
  return insertRow(db, "foyer_organizations", { ...row, ...unset });
}

/** The newest first. A search finds any part of a name or a slug. */
export function pageOfOrganizations(
  db: Db,
  search: string,
  after?: string,
): Promise<Page<OrganizationRow>> {
  const all = db.selectFrom("foyer_organizations").selectAll().where("deleted_at", "is", null);
  const matches = contains(sql`name || ' ' || slug`, search);
  return pageOf(search ? all.where(matches) : all, after);
}

const MEMBERSHIPS = `select o.*, m.role, m.all_roles, m.created_at as joined_at
  from foyer_organizations as o join foyer_members as m on m.organization_id = o.id
  where m.user_id = ? and o.deleted_at is null`;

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
  return rows.map(ownOrganizationOf).sort((a, b) => a.name.localeCompare(b.name, "en"));
}

/** Every change begins with this. It holds the row until the transaction ends, so changes take turns. */
export async function lockOrganization(db: Db, id: string): Promise<OrganizationRow | undefined> {
  const text = "update foyer_organizations set revision = revision + 1 where id = ? returning *";
  return unlessDeleted((await run<OrganizationRow>(db, text, [id])).rows[0]);
}

/** Keeps it from being deleted until the transaction ends, and holds up no other change. False if it is gone. */
export async function holdOrganization(db: Db, dialect: DialectName, id: string): Promise<boolean> {
  const lock = dialect === "postgres" ? "for key share" : "";
  const text = `select 1 from foyer_organizations where id = ? and deleted_at is null ${lock}`;
  return (await run(db, text, [id])).rows.length > 0;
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

/** The roles of each of these users who is a member. */
export async function findRoles(
  db: Db,
  organizationId: string,
  userIds: string[],
): Promise<Map<string, RoleColumns>> {
  if (userIds.length === 0) return new Map();
  const rows = await db
    .selectFrom("foyer_members")
    .select(["user_id", "role", "all_roles"])
    .where("organization_id", "=", organizationId)
    .where("user_id", "in", userIds)
    .execute();
  return new Map(rows.map((row) => [row.user_id, row]));
}

/** Enough to tell whether one is the last. */
export function twoActiveOwners(db: Db, organizationId: string): Promise<string[]> {
  return activeOwners(db, organizationId, 2);
}

/** A disabled owner does not count, since they could not look after it. */
export async function activeOwners(
  db: Db,
  organizationId: string,
  limit: number,
): Promise<string[]> {
  const owners = await db
    .selectFrom("foyer_members")
    .select("user_id")
    .where("organization_id", "=", organizationId)
    // As a literal, or the partial index would not be used.
    .where("role", "=", sql.lit("owner"))
    .where(isEnabledUser("user_id"))
    .limit(limit)
    .execute();
  return owners.map((owner) => owner.user_id);
}
