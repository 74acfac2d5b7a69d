// The endpoint /Groups.
import { sql } from "kysely";
import { empty } from "../../http/responses";
import type { JsonObject } from "../../protocol/json";
import type { DirectoryGroupRow } from "../../store/directory-rows";
import { type Call, type Endpoint, metaOf } from "./endpoint";
import { type GroupEdit, groupEditOf } from "./group-edit";
import { listMemberIds } from "./group-records";
import { deleteGroup, requireGroup, saveGroup } from "./group-write";
import { MAX_MEMBERS_PER_PAGE } from "./limits";
import { operationsOfPatch, operationsOfResource } from "./operations";
import { conditionsIn, type Filters, isWanted, listRows, matchesOf, wantedOf } from "./queries";
import { answer, list } from "./responses";
import { isId, keyOf, listOf, requiredColumnOf, URNS } from "./values";

const hasMember: Filters[string] = (value) =>
  sql`id in (select group_id from foyer_directory_memberships where person_id = ${value})`;

const FILTERS: Filters = {
  id: (value) => sql`id = ${value}`,
  displayname: (value) => sql`name_key = ${keyOf(value)}`,
  externalid: (value) => sql`external_id = ${value}`,
  members: hasMember,
  "members.value": hasMember,
};

export const groups: Endpoint = {
  mayHave: isId,
  all: {
    GET: listGroups,
    async POST(call) {
      const row = await saveGroup(call.app, call.organizationId, replacement(call));
      const { location } = metaOf(call.app, "Group", row);
      return answer(await resourceOf(call, row), 201, { location });
    },
  },
  one: {
    async GET(call) {
      const row = await requireGroup(call.db, call.organizationId, call.id);
      return answer(await resourceOf(call, row));
    },
    async PUT(call) {
      const row = await saveGroup(call.app, call.organizationId, replacement(call), call.id);
      return answer(await resourceOf(call, row));
    },
    async PATCH({ app, organizationId, id, body }) {
      await saveGroup(app, organizationId, groupEditOf(operationsOfPatch(body)), id);
      return empty(204);
    },
    async DELETE({ app, organizationId, id }) {
      await deleteGroup(app, organizationId, id);
      return empty(204);
    },
  },
};

/** One that does not mention the members leaves them, since it may have been read without them. */
function replacement({ body }: Call): GroupEdit {
  const edit = groupEditOf(operationsOfResource(body));
  return { externalId: null, ...edit, name: requiredColumnOf("displayName", edit.name) };
}

async function listGroups(call: Call): Promise<Response> {
  const matches = matchesOf(conditionsIn(call.query), FILTERS);
  const { rows, total, startIndex } = await listRows(call, "foyer_directory_groups", matches);
  const resources: JsonObject[] = [];
  let room = MAX_MEMBERS_PER_PAGE;
  for (const row of rows) {
    const resource = await resourceOf(call, row, room > 0);
    room -= listOf(resource.members).length;
    resources.push(resource);
  }
  return list(resources, total, startIndex);
}

async function resourceOf(
  { app, db, query }: Call,
  row: DirectoryGroupRow,
  hasRoom = true,
): Promise<JsonObject> {
  const ids = hasRoom && isWanted(query, "members") ? await listMemberIds(db, row.id) : undefined;
  return wantedOf(query, {
    schemas: [URNS.group],
    id: row.id,
    externalId: row.external_id ?? undefined,
    displayName: row.name,
    members: ids?.map((value) => ({ value })),
    meta: metaOf(app, "Group", row),
  });
}
