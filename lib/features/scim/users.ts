// The endpoint /Users.
import { sql } from "kysely";
import { empty } from "../../http/responses";
import type { JsonObject } from "../../protocol/json";
import type { DirectoryPersonRow } from "../../store/directory-rows";
import { applyOperations, type Profile } from "./attributes";
import { type Call, type Endpoint, metaOf } from "./endpoint";
import { notFound } from "./errors";
import { type Condition, unsupportedFilter } from "./filter";
import { operationsOfPatch, operationsOfResource } from "./operations";
import { findPerson } from "./person-records";
import { writePerson } from "./person-write";
import { conditionsIn, type Filters, listRows, matchesOf, wantedOf } from "./queries";
import { answer, list } from "./responses";
import { field, isId, isSame, keyOf, listOf, URNS } from "./values";

const FILTERS: Filters = {
  id: (value) => sql`id = ${value}`,
  username: (value) => sql`name_key = ${keyOf(value)}`,
  externalid: (value) => sql`external_id = ${value}`,
  emails: (value) => sql`email_key = ${keyOf(value)}`,
  "emails.value": (value) => sql`email_key = ${keyOf(value)}`,
};

export const users: Endpoint = {
  mayHave: isId,
  all: {
    GET: listUsers,
    async POST(call) {
      const write = { id: crypto.randomUUID(), isNew: true, edit: replacement(call) } as const;
      const row = await writePerson(call.app, call.organizationId, write);
      const { location } = metaOf(call.app, "User", row);
      return answer(resourceOf(call, row), 201, { location });
    },
  },
  one: {
    async GET(call) {
      const row = await findPerson(call.db, call.organizationId, call.id);
      if (!row) throw notFound("user");
      return answer(resourceOf(call, row));
    },
    PUT: (call) => update(call, replacement(call)),
    PATCH(call) {
      const operations = operationsOfPatch(call.body);
      return update(call, (old) => applyOperations(old, operations));
    },
    async DELETE({ app, organizationId, id }) {
      await writePerson(app, organizationId, { id });
      return empty(204);
    },
  },
};

function replacement({ body }: Call): (old: Profile) => Profile {
  const operations = operationsOfResource(body);
  return ({ isActive }) => applyOperations({ attributes: {}, isActive }, operations);
}

async function update(call: Call, edit: (old: Profile) => Profile): Promise<Response> {
  const { app, organizationId, id } = call;
  return answer(resourceOf(call, await writePerson(app, organizationId, { id, edit })));
}

async function listUsers(call: Call): Promise<Response> {
  const conditions = conditionsIn(call.query);
  const has = (name: string): boolean => conditions.some((one) => one.name === name);
  // Only the work address is searched, so saying so narrows nothing.
  const isImplied = ({ name, value }: Condition): boolean =>
    name === "emails.type" && isSame(value, "work") && has("emails.value");
  // Entra asks whether one user has a certain manager.
  const manager = conditions.find(({ name }) => name === "manager" || name === "manager.value");
  if (manager && !has("id")) throw unsupportedFilter();

  const matches = matchesOf(
    conditions.filter((one) => one !== manager && !isImplied(one)),
    FILTERS,
  );
  const { rows, total, startIndex } = await listRows(call, "foyer_directory_people", matches);
  if (manager && !rows.some((row) => managerOf(row) === manager.value)) return list([]);
  return list(
    rows.map((row) => resourceOf(call, row)),
    total,
    startIndex,
  );
}

function managerOf(row: DirectoryPersonRow): unknown {
  const attributes: JsonObject = JSON.parse(row.attributes);
  const manager = field(attributes[URNS.enterprise], "manager") ?? field(attributes, "manager");
  return field(listOf(manager)[0], "value");
}

function resourceOf({ app, query }: Call, row: DirectoryPersonRow): JsonObject {
  const attributes: JsonObject = JSON.parse(row.attributes);
  return wantedOf(query, {
    schemas: [URNS.user, ...Object.keys(attributes).filter((name) => /^urn:/i.test(name))],
    id: row.id,
    ...attributes,
    active: row.is_active === 1,
    meta: metaOf(app, "User", row),
  });
}
