import { sql } from "kysely";
import { type Group, searchUsers } from "../../accounts/search";
import { findUsers, type Person, personOf, shownTextOf } from "../../accounts/users";
import { cleanText } from "../../protocol/claims";
import { MAX_TYPED_LENGTH } from "../../protocol/fold";
import type { App } from "../../runtime/app";
import { type Page, pageOf } from "../../store/paging";
import type { Db, RoleColumns } from "../../store/schema";
import { countMembers } from "./records";
import { heldRoles } from "./roles";

export interface Member extends Person {
  role: string;
  roles: string[];
  joinedAt: number;
  isDisabled: boolean;
}

export interface MemberQuery {
  search?: string;
  after?: string;
}

export interface MemberMatches extends Page<Member> {
  /** The search has more matches than its pages hold. */
  isPartial: boolean;
}

export interface MemberPage extends MemberMatches {
  total: number;
}

export async function listMembers(
  app: App,
  organizationId: string,
  query?: MemberQuery,
): Promise<MemberPage> {
  const total = await countMembers(await app.store.open(), organizationId);
  return { ...(await pageOfMembers(app, organizationId, query)), total };
}

/** The newest first. It counts nothing, so its cost does not grow with the organization. */
export async function pageOfMembers(
  app: App,
  organizationId: string,
  { search = "", after }: MemberQuery = {},
): Promise<MemberMatches> {
  const [db, text] = [await app.store.open(), cleanText(search.slice(0, MAX_TYPED_LENGTH))];
  const found = text
    ? await searchUsers(db, app.store.dialect, text, membersOf(organizationId))
    : undefined;
  const all = rowsOf(db, organizationId);
  const listed = found ? all.where("user_id", "in", found.ids) : all;
  const { items, next } = await pageOf(listed, after, ["created_at", "user_id"]);
  return { items: await withProfiles(db, items), next, isPartial: found?.isPartial ?? false };
}

export async function findMemberIn(
  db: Db,
  organizationId: string,
  userId: string,
): Promise<Member | undefined> {
  const rows = await rowsOf(db, organizationId).where("user_id", "=", userId).execute();
  return (await withProfiles(db, rows))[0];
}

const rowsOf = (db: Db, organizationId: string) =>
  db
    .selectFrom("foyer_members")
    .select(["user_id as id", "role", "all_roles", "created_at"])
    .where("organization_id", "=", organizationId);

async function withProfiles(
  db: Db,
  rows: (RoleColumns & { id: string; created_at: number })[],
): Promise<Member[]> {
  const users = await findUsers(
    db,
    rows.map(({ id }) => id),
  );
  return rows.flatMap((row) => {
    const user = users.find(({ id }) => id === row.id);
    if (!user) return [];
    return {
      ...personOf(row.id, user),
      role: row.role,
      roles: heldRoles(row),
      joinedAt: row.created_at,
      isDisabled: user.foyer_disabled_at !== null,
    };
  });
}

function membersOf(id: string): Group {
  return {
    newest: sql`select user_id as id, ${shownTextOf("user_id")} as shown from foyer_members
      where organization_id = ${id} order by created_at desc`,
    // Not `exists`, for which PostgreSQL may read all the members first.
    has: (userId) =>
      sql`(select true from foyer_members where organization_id = ${id} and user_id = ${userId})`,
  };
}
