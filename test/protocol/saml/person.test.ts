import { describe, expect, test } from "vitest";
import { type AttributeMapping, personIn } from "../../../lib/protocol/saml";
import { FORMATS } from "../../support/saml";
import { refusal } from "./setup";

const CLAIMS = "http://schemas.xmlsoap.org/ws/2005/05/identity/claims";
const ENTRA = "http://schemas.microsoft.com/identity/claims";
const WINDOWS = "http://schemas.microsoft.com/ws/2008/06/identity/claims";
const transient = { nameId: "_once", nameIdFormat: FORMATS.transient };

function person(
  sent: Record<string, string | string[]>,
  name: { nameId?: string; nameIdFormat?: string } = { nameId: "id-1" },
  mapping: AttributeMapping = {},
) {
  const entries = Object.entries(sent).map(([key, values]) => [key, [values].flat()]);
  return personIn(
    { id: "_a", expiresAt: 0, attributes: Object.fromEntries(entries), ...name },
    mapping,
  );
}

test.each([
  [
    "URIs",
    [`${CLAIMS}/emailaddress`, `${ENTRA}/displayname`, `${CLAIMS}/givenname`, `${CLAIMS}/surname`],
    `${WINDOWS}/groups`,
  ],
  [
    "OIDs",
    ["0.9.2342.19200300.100.1.3", "2.16.840.1.113730.3.1.241", "2.5.4.42", "2.5.4.4"].map(
      (oid) => `urn:oid:${oid}`,
    ),
    "urn:oid:1.3.6.1.4.1.5923.1.5.1.1",
  ],
  ["plain words", ["mail", "displayName", "firstName", "lastName"], "memberOf"],
  ["any case", ["Email", "NAME", "GivenName", "SN"], "Role"],
])("attributes are known by %s", (_, [email, name, given, family], groups) => {
  expect(
    person({ [email]: "Ada@Acme.test", [name]: "A L", [given]: "A", [family]: "L", [groups]: "g" }),
  ).toEqual({
    sub: "id-1",
    email: "ada@acme.test",
    name: "A L",
    given_name: "A",
    family_name: "L",
    groups: ["g"],
  });
});

test("with no attributes, a NameID that is an address is the address too", () => {
  expect(person({}, { nameId: "Ada@acme.test", nameIdFormat: FORMATS.unspecified })).toEqual({
    sub: "Ada@acme.test",
    email: "ada@acme.test",
    groups: [],
  });
  expect(person({}).email).toBeUndefined();
  expect(person({ mail: "b@acme.test" }, { nameId: "a@acme.test" }).email).toBe("b@acme.test");
});

test("Entra's name claim can be the address, and is never the name", () => {
  expect(person({ [`${CLAIMS}/name`]: "ada@acme.test" })).toMatchObject({
    email: "ada@acme.test",
    name: undefined,
  });
});

test("a mapping wins, and nothing stands in for it", async () => {
  const usual = { [`${ENTRA}/objectidentifier`]: "o", mail: "a@acme.test", groups: "g" };
  const mapping = { subject: "staffNo", email: "work", groups: "teams" };
  const mapped = { StaffNo: "7", work: "w@acme.test", teams: ["t"] };
  expect(person({ ...usual, ...mapped }, undefined, mapping)).toEqual({
    sub: "7",
    email: "w@acme.test",
    groups: ["t"],
  });
  expect(person({ ...usual, staffNo: "7" }, undefined, mapping)).toEqual({ sub: "7", groups: [] });
  expect(await refusal(() => person(usual, undefined, mapping))).toMatch(
    /^token_subject_missing.*"staffNo".*"mail"/,
  );
});

describe("the subject", () => {
  test("is Entra's object id before a NameID, and that before other attributes", () => {
    const name = { nameId: "ada@acme.test", nameIdFormat: FORMATS.email };
    expect(person({ [`${ENTRA}/objectidentifier`]: "o" }, name).sub).toBe("o");
    expect(person({ uid: "ada" }, name).sub).toBe("ada@acme.test");
  });

  test("is never a transient NameID", async () => {
    expect(person({ uid: "ada" }, transient).sub).toBe("ada");
    expect(person({ uid: "ada", "subject-id": "1@acme" }, transient).sub).toBe("1@acme");
    expect(await refusal(() => person({ mail: "a@acme.test" }, transient))).toMatch(
      /^token_subject_missing.*transient.*persistent/,
    );
    expect(await refusal(() => person({}, {}))).toMatch(/no NameID/);
  });

  test.each([[["a", "b"]], ["a\nb"], ["a".repeat(256)]])("is one usable value: %#", async (uid) => {
    expect(await refusal(() => person({ uid }, transient))).toMatch(/^token_subject_missing/);
  });
});

describe("groups", () => {
  test("come from every usual attribute, once each", () => {
    expect(person({ groups: ["a", "", "b"], Role: ["b", "c"] }).groups).toEqual(["a", "b", "c"]);
  });

  test("are unknown when Entra says that there are too many", () => {
    const overage = { "http://schemas.microsoft.com/claims/groups.link": "https://a.test" };
    const role = `${WINDOWS}/role`;
    expect(person({ ...overage, [role]: "r" }).groups).toBeUndefined();
    expect(person(overage, undefined, { groups: "teams" }).groups).toBeUndefined();
    expect(person({ ...overage, teams: "t" }, undefined, { groups: "teams" }).groups).toEqual([
      "t",
    ]);
    expect(person(overage, undefined, { groups: role }).groups).toEqual([]);
  });
});
