// Writes a group, and only those of its memberships that change.
import { quote } from "../../protocol/errors";
import type { App } from "../../runtime/app";
import type { DirectoryGroupRow } from "../../store/directory-rows";
import { BATCH_SIZE } from "../../store/limits";
import { deleteRows, findRow, run, upsertRow } from "../../store/rows";
import type { Db, OrganizationRow } from "../../store/schema";
import { groupRolesOf } from "../organizations/group-roles";
import { lockOrganization } from "../organizations/records";
import { conflict, invalid, notFound, ScimError, unauthorized } from "./errors";
import type { GroupEdit } from "./group-edit";
import { countGroups, findGroup, listMemberIds, namesOf } from "./group-records";
import { MAX_GROUPS } from "./limits";
import { setDue } from "./person-records";
import { followDueGroups } from "./roles";
import { isId, keyOf, requiredColumnOf } from "./values";

/** With no id, it makes a new group. */
export function saveGroup(
  app: App,
  organizationId: string,
  edit: GroupEdit,
  id?: string,
): Promise<DirectoryGroupRow> {
  return changeGroups(app, organizationId, async (db, organization) => {
    const old = id === undefined ? undefined : await requireGroup(db, organizationId, id);
    const name = requiredColumnOf("displayName", edit.name ?? old?.name);
    const row = {
      id: old?.id ?? crypto.randomUUID(),
      organization_id: organizationId,
      name,
      name_key: keyOf(name),
      external_id: edit.externalId === undefined ? (old?.external_id ?? null) : edit.externalId,
      created_at: old?.created_at ?? app.now(),
      updated_at: app.now(),
    };
    await requireRoom(db, row, !old);
    await upsertRow(db, "foyer_directory_groups", "id", row);

    const [had, has] = [rolesOf(organization, old ?? row), rolesOf(organization, row)];
    if (`${had}` !== `${has}`) await setMembersDue(db, row.id);
    const moved = await saveMembers(db, row, edit);
    if (has.length > 0) for (const ids of batchesOf(moved)) await setDue(db, ids, 1);
    return row;
  });
}

export function deleteGroup(app: App, organizationId: string, id: string): Promise<void> {
  return changeGroups(app, organizationId, async (db, organization) => {
    const row = await requireGroup(db, organizationId, id);
    if (rolesOf(organization, row).length > 0) await setMembersDue(db, id);
    await deleteRows(db, "foyer_directory_groups", { id });
  });
}

export async function requireGroup(
  db: Db,
  organizationId: string,
  id: string,
): Promise<DirectoryGroupRow> {
  const row = await findGroup(db, organizationId, id);
  if (!row) throw notFound("group");
  return row;
}

/** The organization's lock keeps its people and its mapping as they are meanwhile. */
async function changeGroups<Result>(
  app: App,
  organizationId: string,
  work: (db: Db, organization: OrganizationRow) => Promise<Result>,
): Promise<Result> {
  const result = await app.store.transaction([], async (db) => {
    const organization = await lockOrganization(db, organizationId);
    if (!organization) throw unauthorized();
    return work(db, organization);
  });
  await followDueGroups(app, organizationId);
  return result;
}

async function requireRoom(db: Db, row: DirectoryGroupRow, isNew: boolean): Promise<void> {
  const { name_key, organization_id } = row;
  const namesake = await findRow(db, "foyer_directory_groups", { name_key, organization_id });
  if (namesake && namesake.id !== row.id)
    throw conflict(`Another group has the displayName ${quote(row.name)}.`);
  if (isNew && (await countGroups(db, organization_id)) >= MAX_GROUPS)
    throw new ScimError(403, `A directory can have ${MAX_GROUPS} groups.`);
}

function rolesOf(organization: OrganizationRow, row: DirectoryGroupRow): string[] {
  return groupRolesOf(organization).flatMap(({ group, role }) =>
    namesOf(row).includes(group) ? role : [],
  );
}

async function setMembersDue(db: Db, groupId: string): Promise<void> {
  const text = `update foyer_directory_people set roles_due = 1
    where id in (select person_id from foyer_directory_memberships where group_id = ?)`;
  await run(db, text, [groupId]);
}

/** Resolves to those who have come or gone. */
async function saveMembers(db: Db, group: DirectoryGroupRow, edit: GroupEdit): Promise<string[]> {
  const present = new Set(edit.isWholeList ? await listMemberIds(db, group.id) : []);
  const coming = [...edit.added].filter((id) => !present.has(id));
  const going = [...present, ...edit.removed].filter((id) => isId(id) && !edit.added.has(id));
  const moved: { person_id: string }[] = [];

  for (const ids of batchesOf(coming)) {
    await requirePeople(db, group.organization_id, ids);
    const insertion = db
      .insertInto("foyer_directory_memberships")
      .values(ids.map((person_id) => ({ group_id: group.id, person_id })))
      .onConflict((clash) => clash.doNothing());
    moved.push(...(await insertion.returning("person_id").execute()));
  }
  for (const ids of batchesOf(going)) {
    const deletion = db
      .deleteFrom("foyer_directory_memberships")
      .where("group_id", "=", group.id)
      .where("person_id", "in", ids);
    moved.push(...(await deletion.returning("person_id").execute()));
  }
  return moved.map((row) => row.person_id);
}

async function requirePeople(db: Db, organizationId: string, ids: string[]): Promise<void> {
  const rows = await db
    .selectFrom("foyer_directory_people")
    .select(["id", "organization_id"])
    .where(
      "id",
      "in",
      ids.map((id) => (isId(id) ? id : "")),
    )
    .execute();
  const own = new Set(
    rows.flatMap((row) => (row.organization_id === organizationId ? row.id : [])),
  );
  const unknown = ids.find((id) => !own.has(id));
  if (unknown !== undefined)
    throw invalid("invalidValue", `The member ${quote(unknown)} is not a user of this directory.`);
}

function* batchesOf(ids: string[]): Generator<string[]> {
  for (let start = 0; start < ids.length; start += BATCH_SIZE)
    yield ids.slice(start, start + BATCH_SIZE);
}
