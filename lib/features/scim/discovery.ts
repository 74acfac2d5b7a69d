// The endpoints that describe this server: /ServiceProviderConfig, /ResourceTypes and /Schemas.
import type { JsonObject } from "../../protocol/json";
import { baseUrlOf } from "./directories";
import type { Call, Endpoint } from "./endpoint";
import { notFound } from "./errors";
import { MAX_PAGE_SIZE } from "./limits";
import { answer, list } from "./responses";
import { isSame, URNS } from "./values";

const CORE = "urn:ietf:params:scim:schemas:core:2.0";

function attribute(name: string, differences: JsonObject = {}): JsonObject {
  return {
    name,
    type: "string",
    multiValued: false,
    required: false,
    caseExact: false,
    mutability: "readWrite",
    returned: "default",
    uniqueness: "none",
    ...differences,
  };
}

const texts = (...names: string[]): JsonObject[] => names.map((name) => attribute(name));
const unique = (name: string): JsonObject =>
  attribute(name, { required: true, uniqueness: "server" });
const flag = (name: string): JsonObject => attribute(name, { type: "boolean" });
const complex = (name: string, subAttributes: JsonObject[]): JsonObject =>
  attribute(name, { type: "complex", subAttributes });
const several = (name: string, parts: JsonObject[]): JsonObject => ({
  ...complex(name, parts),
  multiValued: true,
});
const typed = (name: string, ...parts: string[]): JsonObject =>
  several(name, [...texts(...parts, "type"), flag("primary")]);

const SCHEMAS = [
  {
    id: URNS.user,
    name: "User",
    description: "A member of the organization",
    attributes: [
      unique("userName"),
      complex("name", texts("formatted", "givenName", "middleName", "familyName")),
      ...texts(
        "displayName",
        "nickName",
        "title",
        "userType",
        "preferredLanguage",
        "locale",
        "timezone",
      ),
      flag("active"),
      typed("emails", "value"),
      typed("phoneNumbers", "value"),
      typed(
        "addresses",
        "formatted",
        "streetAddress",
        "locality",
        "region",
        "postalCode",
        "country",
      ),
    ],
  },
  {
    id: URNS.group,
    name: "Group",
    description: "A group of users, which can bring a role",
    attributes: [
      unique("displayName"),
      several("members", [attribute("value", { caseExact: true, mutability: "immutable" })]),
    ],
  },
  {
    id: URNS.enterprise,
    name: "EnterpriseUser",
    description: "A user's place in the company",
    attributes: [
      ...texts("employeeNumber", "costCenter", "organization", "division", "department"),
      complex("manager", texts("value")),
    ],
  },
];

const RESOURCE_TYPES = [
  {
    id: "User",
    name: "User",
    endpoint: "/Users",
    schema: URNS.user,
    schemaExtensions: [{ schema: URNS.enterprise, required: false }],
  },
  { id: "Group", name: "Group", endpoint: "/Groups", schema: URNS.group },
];

function described(
  { app }: Call,
  resourceType: string,
  path: string,
  body: JsonObject,
): JsonObject {
  const meta = { resourceType, location: `${baseUrlOf(app)}/${path}` };
  return { schemas: [`${CORE}:${resourceType}`], ...body, meta };
}

function catalogue(type: string, entries: { id: string }[]): Endpoint {
  const all = (call: Call): JsonObject[] =>
    entries.map((entry) => described(call, type, `${type}s/${entry.id}`, entry));
  return {
    all: { GET: (call) => list(all(call)) },
    one: {
      GET(call) {
        const entry = all(call).find(({ id }) => isSame(id, call.id));
        if (!entry) throw notFound("resource");
        return answer(entry);
      },
    },
  };
}

export const schemas = catalogue("Schema", SCHEMAS);
export const resourceTypes = catalogue("ResourceType", RESOURCE_TYPES);

const CONFIG = {
  patch: { supported: true },
  bulk: { supported: false, maxOperations: 0, maxPayloadSize: 0 },
  filter: { supported: true, maxResults: MAX_PAGE_SIZE },
  changePassword: { supported: false },
  sort: { supported: false },
  etag: { supported: false },
  authenticationSchemes: [
    {
      type: "oauthbearertoken",
      name: "Bearer token",
      description: "The token from the organization's settings",
      primary: true,
    },
  ],
};

export const serviceProviderConfig: Endpoint = {
  all: {
    GET: (call) =>
      answer(described(call, "ServiceProviderConfig", "ServiceProviderConfig", CONFIG)),
  },
};
