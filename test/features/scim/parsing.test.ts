import { expect, test } from "vitest";
import { applyOperations } from "../../../lib/features/scim/attributes";
import { parseFilter } from "../../../lib/features/scim/filter";
import { groupEditOf } from "../../../lib/features/scim/group-edit";
import {
  MAX_ATTRIBUTES_LENGTH,
  MAX_ENTRIES,
  MAX_OPERATIONS,
} from "../../../lib/features/scim/limits";
import { operationsOfPatch } from "../../../lib/features/scim/operations";
import { SCIM } from "../../support/scim";

const HOME = { type: "home", value: "ben@home.example", primary: true };
const BEN = { userName: "ben", name: { givenName: "Ben", familyName: "Lind" }, emails: [HOME] };
const CUSTOM = "urn:ietf:params:scim:schemas:extension:Shop:2.0:User";

const patched = (...operations: object[]) =>
  applyOperations({ attributes: BEN, isActive: true }, operationsOfPatch({ operations }));

test.each([
  [
    "Add on a single value replaces it",
    { op: "Add", path: "userName", value: "b" },
    { userName: "b" },
  ],
  ["names are in any case", { OP: "REPLACE", Path: "USERNAME", Value: "b" }, { userName: "b" }],
  [
    "each key of a value with no path is a path",
    {
      op: "replace",
      value: {
        "name.givenName": "B",
        [`${SCIM.enterprise}:department`]: "IT",
        [`${SCIM.user}:title`]: "Dr",
      },
    },
    {
      name: { givenName: "B", familyName: "Lind" },
      [SCIM.enterprise]: { department: "IT" },
      title: "Dr",
    },
  ],
  [
    "an object is merged",
    { op: "replace", path: "name", value: { givenName: null, middleName: "O" } },
    { name: { familyName: "Lind", middleName: "O" } },
  ],
  [
    "an entry that a filter misses is created",
    { op: "Replace", path: 'emails[type eq "work"].value', value: "b@example.com" },
    { emails: [HOME, { type: "work", value: "b@example.com" }] },
  ],
  [
    "primary may be text, and a new one takes over",
    { op: "add", path: "emails", value: [{ value: "b@example.com", primary: "True" }] },
    {
      emails: [
        { ...HOME, primary: false },
        { value: "b@example.com", primary: true },
      ],
    },
  ],
  ["an entry is added once", { op: "add", path: "emails", value: [HOME] }, {}],
  [
    "an entry goes with its value",
    { op: "Remove", path: 'emails[type eq "home"].value' },
    { emails: [] },
  ],
  ["a part is removed", { op: "remove", path: "name.familyName" }, { name: { givenName: "Ben" } }],
  [
    "removing what is absent does nothing",
    { op: "remove", path: `${SCIM.enterprise}:manager` },
    {},
  ],
  [
    "a manager may be a bare id",
    { op: "add", value: { [SCIM.enterprise]: { manager: "7" } } },
    { [SCIM.enterprise]: { manager: { value: "7" } } },
  ],
  [
    "a custom attribute is kept",
    { op: "add", path: `${CUSTOM}:badge`, value: 7 },
    { [CUSTOM]: { badge: 7 } },
  ],
  [
    "what is ours to say is ignored",
    { op: "add", value: { id: "x", meta: {}, groups: [{ value: "x" }], "not a path": 1 } },
    {},
  ],
  [
    "no password is kept",
    {
      op: "add",
      value: { Password: "x", [`${SCIM.user}:password`]: "x", [CUSTOM]: { tempPassword: "x" } },
    },
    {},
  ],
  [
    "what does not fit is dropped",
    { op: "add", path: "photos", value: [{ value: "x".repeat(MAX_ATTRIBUTES_LENGTH) }] },
    {},
  ],
])("%s", (_name, operation, difference) => {
  expect(patched(operation)).toEqual({ attributes: { ...BEN, ...difference }, isActive: true });
});

test("attributes that we do not use do not stop a deactivation", () => {
  const many = Object.fromEntries(Array.from({ length: 300 }, (_, index) => [`a${index}`, index]));
  const { attributes, isActive } = patched(
    { op: "Add", path: 'roles[primary eq "True"].value', value: "Reader" },
    { op: "replace", value: { ...many, active: "False" } },
  );
  expect(isActive).toBe(false);
  expect(attributes).toMatchObject({ ...BEN, roles: [{ primary: true, value: "Reader" }] });
  expect(Object.keys(attributes)).toHaveLength(MAX_ENTRIES);
});

test("no name reaches a prototype", () => {
  const value = JSON.parse(
    '{ "__proto__": { "leak": 1 }, "constructor": { "prototype": { "leak": 1 } } }',
  );
  patched(
    { op: "add", value },
    { op: "add", path: "name", value },
    { op: "add", path: "constructor.leak", value: 1 },
  );
  expect([{}.leak, Object.leak]).toEqual([undefined, undefined]);
});

test.each([
  ["invalidSyntax", []],
  ["invalidSyntax", [{ op: "move", path: "title" }]],
  ["noTarget", [{ op: "remove" }]],
  ["invalidPath", [{ op: "remove", path: "emails[" }]],
  ["invalidPath", [{ op: "remove", path: "a".repeat(2000) }]],
  ["invalidValue", [{ op: "replace", path: "title" }]],
  ["invalidValue", [{ op: "replace", path: "active", value: "perhaps" }]],
  ["tooMany", Array(MAX_OPERATIONS + 1).fill({ op: "remove", path: "title" })],
])("a malformed PATCH is %s", (scimType, operations) => {
  expect(() => patched(...operations)).toThrow(expect.objectContaining({ status: 400, scimType }));
});

test.each([
  [String.raw`userName Eq "CORP\\ben \"b\" and x"`, { userName: 'CORP\\ben "b" and x' }],
  [`${SCIM.user}:userName eq "a:b" AND id eq "1"`, { userName: "a:b", id: "1" }],
  ['emails[type eq "work" and value eq "x"]', { "emails.type": "work", "emails.value": "x" }],
])("the filter %s is read", (text, expected) => {
  expect(Object.fromEntries(parseFilter(text).map(({ name, value }) => [name, value]))).toEqual(
    expected,
  );
});

test("a group's operations apply in their order", () => {
  const edit = (...Operations: object[]) => groupEditOf(operationsOfPatch({ Operations }));
  const on = (op: string, ...ids: string[]) => ({
    op,
    path: "members",
    value: ids.map((value) => ({ value })),
  });
  expect(edit(on("add", "a", "b"), on("Remove", "a", "c"), on("add", "c"))).toEqual({
    isWholeList: false,
    added: new Set(["b", "c"]),
    removed: new Set(["a"]),
  });
  expect(edit(on("remove"))).toMatchObject({ isWholeList: false });
  expect(edit(on("add", "a"), { op: "remove", path: "members" })).toMatchObject({
    isWholeList: true,
    added: new Set(),
  });
});
