import fc from "fast-check";
import { expect, test } from "vitest";
import { toProfile } from "../../lib/protocol/claims";
import { parseJson } from "../../lib/protocol/json";

const claimsOf = (given) => toProfile({ sub: "ada", ...given }).claims;

test.each([
  ['"a b"', "a b"],
  ['" Ada "', " Ada "],
  ["0", "0"],
  ["9007199254740993", "9007199254740993"],
  ["10000000000000000", "10000000000000000"],
])("the subject %s is kept exactly", (json, sub) => {
  expect(claimsOf({ sub: parseJson(json) }).sub).toBe(sub);
});

test.each([undefined, null, "", " ", "a\0", "a\u200b", "x".repeat(256), 1.5, 2 ** 53, true, {}])(
  "an unusable subject is refused (%#)",
  (sub) => {
    expect(() => claimsOf({ sub })).toThrow(expect.objectContaining({ code: "profile_invalid" }));
  },
);

test.each([
  [true, true],
  ["true", true],
  ["false", false],
  ["TRUE", false],
  [1, false],
  [["true"], false],
  [undefined, false],
])("email_verified of %j is %s", (email_verified, expected) => {
  expect(claimsOf({ email: "ada@example.com", email_verified }).email_verified).toBe(expected);
});

test("an address is trimmed and put in lower case", () => {
  expect(claimsOf({ email: " Ada+Shop@Example.COM " }).email).toBe("ada+shop@example.com");
});

test.each([
  "ada",
  "ada@example.com,ben@example.com",
  "ada@example.com@other.example",
  "Ada <ada@example.com>",
  "ada@example.com\nben",
  "ada@example.com.",
  "\u212aim@example.com",
  "ada＠other.example@example.com",
  `${"a".repeat(250)}@example.com`,
  7,
])("what is not exactly one address is dropped, with its proof (%#)", (email) => {
  expect(claimsOf({ email, email_verified: true })).toEqual({ sub: "ada" });
});

test.each([
  [{ name: " Ada\n\u202eExample " }, { name: "Ada Example" }],
  [{ name: "😀".repeat(300) }, { name: "😀".repeat(200) }],
  [
    { name: "", given_name: "Ada" },
    { name: "Ada", given_name: "Ada" },
  ],
  [{ name: 7, nickname: null, locale: {}, address: "here" }, {}],
  [{ picture: "https://cdn.example/a b.png" }, { picture: "https://cdn.example/a%20b.png" }],
  [{ picture: "javascript:alert(1)", profile: "data:text/html,", website: "/me" }, {}],
  [{ picture: `https://cdn.example/${"a".repeat(2048)}` }, {}],
  [{ updated_at: "2026-01-01T01:00:00+01:00" }, { updated_at: 1_767_225_600 }],
  [{ address: { country: "NZ", planet: "Earth" } }, { address: { country: "NZ" } }],
])("claims are cleaned, and those of the wrong kind dropped (%#)", (given, expected) => {
  expect(claimsOf(given)).toEqual({ sub: "ada", ...expected });
});

test("other claims are kept apart, without those that are or describe a token", () => {
  const original = { login: "ada", aud: "a", at_hash: "b", access_token: "c", sid: "d", name: "e" };
  expect(toProfile({ sub: "ada", groups: ["staff"] }, original)).toEqual({
    claims: { sub: "ada" },
    additionalClaims: { login: "ada", groups: ["staff"] },
  });
});

test("a member named __proto__ supplies no claims", () => {
  const profile = parseJson('{"sub":"ada","email":"a@b.c","__proto__":{"email_verified":true}}');
  expect(toProfile(profile).claims.email_verified).toBe(false);
});

test("cleaning claims twice changes nothing more", () => {
  const names = fc.constantFrom("name", "given_name", "email", "email_verified", "picture");
  const values = fc.oneof(
    fc.jsonValue({ stringUnit: "binary" }),
    fc.emailAddress(),
    fc.webUrl(),
    fc.constant(`${"a".repeat(199)} b`),
  );
  const isStable = (given) => void expect(claimsOf(claimsOf(given))).toEqual(claimsOf(given));
  fc.assert(fc.property(fc.dictionary(names, values), isStable), { seed: 51, numRuns: 300 });
});
