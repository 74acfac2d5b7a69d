import { describe, expect, test } from "vitest";
import { corrupted, expectSignIn, startOpenId } from "../../support/openid";
import { newKey, person } from "../../support/scripted-provider";

const noEmail = { email: undefined, email_verified: undefined };

test.each([
  ["the ID token has all that the scope asked for", {}, {}, 0],
  ["the ID token lacks the email", {}, noEmail, 1],
  ["the scope did not ask for the missing email", { scope: "profile" }, noEmail, 0],
  ["the ID token lacks the roles", { rolesClaim: "roles" }, {}, 1],
  ["it is set to always", { userinfo: "always" }, {}, 1],
  ["it is set to never", { userinfo: "never" }, noEmail, 0],
])("userinfo is called as it should be when %s", async (_name, options, claims, calls) => {
  const site = await startOpenId(options);
  site.provider.idTokenClaims = claims;
  await expectSignIn(site);
  expect(site.provider.calls("userinfo")).toHaveLength(calls);
});

test.each([
  ["when_needed", undefined],
  ["always", "provider_misconfigured"],
])("with no userinfo endpoint, %s gives %s", async (userinfo, code) => {
  const site = await startOpenId({ userinfo });
  site.provider.metadata = { userinfo_endpoint: undefined };
  site.provider.idTokenClaims = noEmail;
  await expectSignIn(site, code);
});

test.each([
  [{ name: "No Subject" }, 200, "userinfo_subject_mismatch"],
  [{ error: "invalid_token" }, 401, "profile_refused"],
  [["ada"], 200, "provider_response_invalid"],
  [{}, 502, "provider_unavailable"],
])("userinfo of %j with HTTP %i gives %s", async (body, status, code) => {
  const site = await startOpenId({ userinfo: "always" });
  site.provider.override.userinfo = () => Response.json(body, { status });
  await expectSignIn(site, code);
});

test.each([
  ["the same address", "ada@example.com", true],
  ["another address", "other@example.com", false],
])("the ID token wins, and userinfo about %s (%s) verifies it: %s", async (_name, email, is) => {
  const site = await startOpenId();
  site.provider.idTokenClaims = { email_verified: undefined };
  site.provider.override.userinfo = () => Response.json(person("ada", { email, name: "Other" }));
  await site.signIn();
  expect((await site.browser.me()).user).toMatchObject({
    name: "ada Example",
    email: "ada@example.com",
    emailVerified: is,
  });
});

describe("signed userinfo", () => {
  const ecKey = newKey("ES256");
  const signed = (claims, key?) => (provider) => provider.sign({ sub: "ada", ...claims }, key);

  test.each([
    ["with the ID token's algorithm", {}, signed({})],
    ["with an algorithm of its own", { userinfoAlg: "ES256" }, signed({}, ecKey)],
    ["with no issuer or audience", {}, signed({ iss: undefined, aud: undefined })],
    ["with an algorithm that is not pinned", {}, signed({}, ecKey), "token_algorithm_refused"],
    ["from another issuer", {}, signed({ iss: "https://other.example" }), "token_issuer_mismatch"],
    ["for another client", {}, signed({ aud: "other-app" }), "token_audience_mismatch"],
    ["about another person", {}, signed({ sub: "ben" }), "userinfo_subject_mismatch"],
    [
      "with a bad signature",
      {},
      async (provider) => corrupted(await signed({})(provider)),
      "token_signature_invalid",
    ],
  ])("%s is checked", async (_name, options, tokenFrom, code) => {
    const site = await startOpenId({ userinfo: "always", ...options });
    const headers = { "content-type": "application/jwt; charset=utf-8" };
    site.provider.keys = [...site.provider.keys, ecKey];
    site.provider.override.userinfo = async () =>
      new Response(await tokenFrom(site.provider), { headers });
    await expectSignIn(site, code);
  });

  test("cannot be replaced by plain JSON once it is expected", async () => {
    const site = await startOpenId({ userinfo: "always", userinfoAlg: "RS256" });
    await expectSignIn(site, "token_algorithm_refused");
  });
});
