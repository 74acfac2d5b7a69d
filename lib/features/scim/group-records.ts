// A directory's groups, as they are stored. Each membership is a row of its own.
import type { DirectoryGroupRow } from "../../store/directory-rows";
import { findRow, run } from "../../store/rows";
import type { Db } from "../../store/schema";

type Names = Pick<DirectoryGroupRow, "name" | "external_id">;

/** Entra's claims at a sign-in name a group by its object id, which is the externalId here. */
export function namesOf({ name, external_id }: Names): string[] {
  return external_id ? [name, external_id] : [name];
}

export async function findGroup(
  db: Db,
  organizationId: string,
  id: string,
): Promise<DirectoryGroupRow | undefined> {
  const row = await findRow(db, "foyer_directory_groups", { id });
  return row?.organization_id === organizationId ? row : undefined;
}

export async function hasGroups(db: Db, organizationId: string): Promise<boolean> {
  const text = "select 1 from foyer_directory_groups where organization_id = ? limit 1";
  return (await run(db, text, [organizationId])).rows.length > 0;
}

export async function countGroups(db: Db, organizationId: string): Promise<number> {
  const text = "select count(*) as count from foyer_directory_groups where organization_id = ?";
  return (await run<{ count: number }>(db, text, [organizationId])).rows[0]?.count ?? 0;
}

export async function listGroupNames(
  db: Db,
  organizationId: string,
  limit: number,
): Promise<string[]> {
  const text =
    "select name from foyer_directory_groups where organization_id = ? order by name_key limit ?";
  const { rows } = await run<{ name: string }>(db, text, [organizationId, limit]);
  return rows.map(({ name }) => name);
}

export async function listMemberIds(db: Db, groupId: string): Promise<string[]> {
  const text =
    "select person_id from foyer_directory_memberships where group_id = ? order by person_id";
  return (await run<{ person_id: string }>(db, text, [groupId])).rows.map((row) => row.person_id);
}

/** Takes a batch of people at most. */
export function listGroupsOf(
  db: Db,
  personIds: string[],
): Promise<(Names & { person_id: string })[]> {
  return db
    .selectFrom("foyer_directory_memberships as m")
    .innerJoin("foyer_directory_groups as g", "g.id", "m.group_id")
    .select(["m.person_id", "g.name", "g.external_id"])
    .where("m.person_id", "in", personIds)
    .execute();
}

/** The names of each person's groups, by the person's id. */
export async function groupsOfPeople(db: Db, ids: string[]): Promise<Map<string, string[]>> {
  const rows = await listGroupsOf(db, ids);
  const groups = new Map(ids.map((id): [string, string[]] => [id, []]));
  for (const row of rows) groups.get(row.person_id)?.push(...namesOf(row));
  return groups;
}

export async function groupsOfPerson(db: Db, id: string): Promise<string[]> {
  return (await groupsOfPeople(db, [id])).get(id) ?? [];
}
