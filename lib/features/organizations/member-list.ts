import { sql } from "kysely";
import { searchUsers } from "../../accounts/search";
import { type Person, personOf } from "../../accounts/users";
import { cleanText } from "../../protocol/claims";
import type { App } from "../../runtime/app";
import { type Page, pageOf } from "../../store/paging";
import type { Db } from "../../store/schema";
import { countMembers } from "./records";

/** A search reads this many of the newest members, and finds any part of their names. */
const MAX_SCANNED = 2000;

export interface Member extends Person {
  role: string;
  joinedAt: number;
  isDisabled: boolean;
}

export interface MemberPage extends Page<Member> {
  total: number;
  /** The search has more matches than its pages hold. */
  isPartial: boolean;
}

/** The newest first. */
export async function listMembers(
  app: App,
  organizationId: string,
  { search = "", after }: { search?: string; after?: string } = {},
): Promise<MemberPage> {
  const [db, text] = [await app.store.open(), cleanText(search)];
  const total = await countMembers(db, organizationId);
  // Not `exists`, for which PostgreSQL may read all the members first.
  const isMember = sql<boolean>`(select true from foyer_members
    where organization_id = ${organizationId} and user_id = users.id)`;
  const older =
    text && total > MAX_SCANNED
      ? await searchUsers(db, app.store.dialect, text, isMember)
      : { ids: [], isPartial: false };
  const found = text && [...(await scan(db, organizationId, text)), ...older.ids];

  const all = membersOf(db, organizationId);
  // With a value that no id has, since an empty list is no SQL.
  const listed = found ? all.where("m.user_id", "in", ["", ...found]) : all;
  const { items, next } = await pageOf(listed, after, ["m.created_at", "m.user_id"]);
  return {
    items: items.map((row) => ({
      ...personOf(row.id, row),
      role: row.role,
      joinedAt: row.created_at,
      isDisabled: row.foyer_disabled_at !== null,
    })),
    next,
    total,
    isPartial: older.isPartial,
  };
}

const membersOf = (db: Db, organizationId: string) =>
  db
    .selectFrom("foyer_members as m")
    .innerJoin("users as u", "u.id", "m.user_id")
    .select(["u.id", "u.name", "u.custom_name", "u.email", "u.email_verified", "u.picture"])
    .select(["u.foyer_disabled_at", "m.role", "m.created_at"])
    .where("m.organization_id", "=", organizationId);

async function scan(db: Db, organizationId: string, text: string): Promise<string[]> {
  const fold = (value: string): string =>
    value.toLowerCase().normalize("NFKD").replace(/\p{M}/gu, "");
  const wanted = fold(text);
  // A subquery, since for a join PostgreSQL may read every user.
  const shown = sql<string>`(select coalesce(custom_name, name, '') || ${"\n"} || coalesce(email, '')
    from users where id = user_id)`;
  const newest = await db
    .selectFrom("foyer_members")
    .select(["user_id", shown.as("shown")])
    .where("organization_id", "=", organizationId)
    .orderBy("created_at", "desc")
    .limit(MAX_SCANNED)
    .execute();
  return newest.filter((row) => fold(row.shown).includes(wanted)).map((row) => row.user_id);
}
