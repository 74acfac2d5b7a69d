// A directory's people, as they are stored.
import type { DirectoryPersonRow } from "../../store/directory-rows";
import { BATCH_SIZE } from "../../store/limits";
import { findRow, findRows, run } from "../../store/rows";
import type { Db } from "../../store/schema";

export function addressesOf({ address, second_address }: DirectoryPersonRow): string[] {
  return second_address ? [address, second_address] : [address];
}

export async function findPerson(
  db: Db,
  organizationId: string,
  id: string,
): Promise<DirectoryPersonRow | undefined> {
  const row = await findRow(db, "foyer_directory_people", { id });
  return row?.organization_id === organizationId ? row : undefined;
}

/** The active ones first, and among those whoever has it as their main address. */
export async function findPeopleAt(
  db: Db,
  organization_id: string,
  address: string,
): Promise<DirectoryPersonRow[]> {
  const rows = [
    ...(await findRows(db, "foyer_directory_people", { address, organization_id })),
    ...(await findRows(db, "foyer_directory_people", { second_address: address, organization_id })),
  ];
  return rows.sort((a, b) => b.is_active - a.is_active);
}

/** For each of these users who is an active person's, that person's id. */
export async function peopleOfUsers(
  db: Db,
  organizationId: string,
  userIds: string[],
): Promise<Map<string | null, string>> {
  if (userIds.length === 0) return new Map();
  const rows = await db
    .selectFrom("foyer_directory_people")
    .select(["id", "user_id", "organization_id"])
    .where("user_id", "in", userIds)
    .where("is_active", "=", 1)
    .execute();
  const own = rows.filter((row) => row.organization_id === organizationId);
  return new Map(own.map((row) => [row.user_id, row.id]));
}

export async function countActive(db: Db, organizationId: string): Promise<number> {
  const text =
    "select count(*) as count from foyer_directory_people where organization_id = ? and is_active = 1";
  return (await run<{ count: number }>(db, text, [organizationId])).rows[0]?.count ?? 0;
}

/** Some of those whose roles have yet to follow their groups. */
export async function listDue(db: Db, organizationId: string): Promise<DirectoryPersonRow[]> {
  const text =
    "select * from foyer_directory_people where roles_due = 1 and organization_id = ? limit ?";
  return (await run<DirectoryPersonRow>(db, text, [organizationId, BATCH_SIZE])).rows;
}

/** Takes a batch at most. */
export async function setDue(db: Db, ids: string[], roles_due: 0 | 1): Promise<void> {
  if (ids.length > 0)
    await db
      .updateTable("foyer_directory_people")
      .set({ roles_due })
      .where("id", "in", ids)
      .execute();
}
