import { describe, expect, test } from "vitest";
import { oauth2 } from "../../lib/protocol";
import { ACCESS_TOKEN, CLIENT, codeFlow, failWith, standIn, type Wire } from "../support/stand-in";
import { startApp } from "../support/test-app";
import { errorIn } from "../support/visitor";

const BASE = "https://shop.example.com/oauth";
const PROFILE = `GET ${BASE}/me`;
const relative = {
  baseUrl: BASE,
  authorizeUrl: "/authorize",
  tokenUrl: "token",
  profileUrl: "/me",
};
const text = (body: string) => () => new Response(body);
const profile = (answer) => ({ routes: { [PROFILE]: answer } });

async function signIn(wire: Partial<Wire> = {}, options = {}) {
  const { fetch } = await standIn(
    codeFlow({
      authorize: `${BASE}/authorize`,
      token: `${BASE}/token`,
      clientAuth: "basic",
      pkce: true,
      ...profile({ id: 7, name: "Ada Example" }),
      ...wire,
    }),
  );
  const providers = { shop: oauth2({ ...CLIENT, ...relative, ...options }) };
  const { visitor, db, logs } = await startApp({ config: { fetch, providers } });
  const error = errorIn(await visitor().signIn("shop"));
  const identities = await (await db()).selectFrom("identities").selectAll().execute();
  return { error, identities, logs };
}

describe("the URLs", () => {
  const absolute = { authorizeUrl: `${BASE}/authorize`, tokenUrl: `${BASE}/token` };

  test.each([
    ["relative, below the base URL's path", {}, BASE],
    ["below a base URL with a final slash", { baseUrl: `${BASE}/` }, BASE],
    ["below a base URL from a function", { baseUrl: async () => BASE }, BASE],
    ["absolute, beside a base URL", absolute, "https://shop.example.com"],
    [
      "absolute, with no base URL",
      { ...absolute, profileUrl: `${BASE}/me`, baseUrl: undefined },
      "https://shop.example.com",
    ],
    ["apart from the canonical issuer", { canonicalIssuer: "shop" }, "shop"],
  ])("may be %s", async (_, options, issuer) => {
    expect((await signIn({}, options)).identities).toMatchObject([{ issuer, subject: "7" }]);
  });

  test.each([
    ["authorizeUrl", { baseUrl: undefined }],
    ["tokenUrl", { tokenUrl: "http://shop.example.com/token" }],
    ["baseUrl", { baseUrl: "http://shop.example.com" }],
    ["profileUrl", { profileUrl: undefined }],
  ])("a bad %s is refused at configuration", (option, options) => {
    expect(() => oauth2({ ...CLIENT, ...relative, ...options }).create()).toThrow(option);
  });
});

describe("an option from a function", () => {
  test("may be the client's id and secret", async () => {
    const options = {
      clientId: async () => CLIENT.clientId,
      clientSecret: async () => CLIENT.clientSecret,
    };
    expect((await signIn({}, options)).error).toBeNull();
  });

  test.each([
    ["a plain HTTP base URL", { baseUrl: async () => "http://shop.example.com" }, "must be HTTPS"],
    ["no secret", { clientSecret: async () => undefined }, "expected string"],
  ])("that gives %s is a fault of the setup", async (_, options, cause) => {
    const { error, logs } = await signIn({}, options);
    expect(error).toBe("provider_misconfigured");
    expect(JSON.stringify(logs)).toContain(cause);
  });
});

describe("a sign-in tolerates", () => {
  test.each([
    ["a form-encoded reply", { tokenReply: text(`access_token=${ACCESS_TOKEN}&scope=a%2Cb\n`) }],
    ["a form with a bare space", { tokenReply: text(`access_token=${ACCESS_TOKEN}&scope=a b`) }],
    [
      "JSON after a byte order mark",
      { tokenReply: text(`\ufeff{"access_token":"${ACCESS_TOKEN}"}`) },
    ],
    ["no token type", { tokenReply: { token_type: undefined } }],
    ["an odd token type", { tokenReply: { token_type: "user" } }],
    ["a lifetime as text", { tokenReply: { expires_in: "3600" } }],
    ["a lifetime of zero", { tokenReply: { expires_in: 0 } }],
    ["nulls", { tokenReply: { refresh_token: null, scope: null, error: null } }],
    ["a list as scope", { tokenReply: { scope: ["a", "b"] } }],
    ["an ID token that it did not ask for", { tokenReply: { id_token: "a.b.c" } }],
    ["further callback parameters", { callback: { scope: "a", locale: "en" } }],
    ["a null sub beside the id", profile({ id: 7, sub: null })],
    ["a claim of the wrong type", profile({ id: 7, name: ["Ada"], picture: 1 })],
    [
      "an error member that says all is well",
      profile({ id: 7, error: { code: "ok", message: "" } }),
    ],
  ])("%s", async (_, wire) => {
    expect((await signIn(wire)).identities).toMatchObject([{ subject: "7" }]);
  });
});

test("an id beyond 2^53 stays exact", async () => {
  const { identities } = await signIn(profile(text('{"id":9007199254740993}')));
  expect(identities).toMatchObject([{ subject: "9007199254740993" }]);
});

describe("a sign-in refuses", () => {
  test.each([
    ["an error inside a 200", { tokenReply: { error: "invalid_grant" } }, "grant_rejected"],
    ["a form-encoded error", { tokenReply: text("error=invalid_client") }, "client_rejected"],
    ["ok: false", { tokenReply: { ok: false } }, "grant_rejected"],
    ["no access token", { tokenReply: { access_token: "" } }, "provider_response_invalid"],
    [
      "a line break in the token",
      { tokenReply: { access_token: "a\nb" } },
      "provider_response_invalid",
    ],
    ["a key-bound token", { tokenReply: { token_type: "DPoP" } }, "provider_response_invalid"],
    ["a web page", { tokenReply: text("<html>") }, "provider_response_invalid"],
    ["an outage", { tokenReply: failWith(503, "Later") }, "provider_unavailable"],
    ["a profile error inside a 200", profile({ id: 7, error: "expired" }), "profile_refused"],
    ["a profile error as an object", profile({ id: 7, error: { code: 5 } }), "profile_refused"],
    ["a list as profile", profile([{ id: 7 }]), "profile_invalid"],
    ["no id", profile({ email: "ada@example.com" }), "profile_invalid"],
    ["a blank id", profile({ id: " " }), "profile_invalid"],
    ["an object as id", profile({ id: {} }), "profile_invalid"],
    [
      "an id that has been rounded",
      profile(text('{"id":9.007199254740993e15}')),
      "profile_invalid",
    ],
    ["two different ids", profile(text('{"id":1,"id":2}')), "provider_response_invalid"],
  ])("%s", async (_, wire, error) => {
    expect(await signIn(wire)).toMatchObject({ error, identities: [] });
  });

  test("a profile that normalize makes nothing of", async () => {
    expect((await signIn({}, { normalize: () => undefined })).error).toBe("profile_invalid");
  });
});

test.each([
  [{}, "https://shop.example.com/any", null],
  [{}, "https://other.example.com", "callback_issuer_mismatch"],
  [{ issuer: BASE }, BASE, null],
  [{ issuer: BASE }, undefined, null],
  [{ issuer: BASE }, `${BASE}/`, "callback_issuer_mismatch"],
  [{ issuer: BASE, requireIss: true }, undefined, "callback_issuer_missing"],
])("with %j, a callback whose iss is %s gives the error %s", async (options, iss, error) => {
  expect((await signIn({ callback: iss ? { iss } : {} }, options)).error).toBe(error);
});
