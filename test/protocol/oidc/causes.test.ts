import { expect, test } from "vitest";
import { parseDiscovery } from "../../../lib/protocol/oidc/discovery";
import { expectSignIn, startOpenId } from "../../support/openid";
import { failWith } from "../../support/stand-in";

function refuseAtAuthorization({ provider }, answer: Record<string, string>) {
  provider.override.authorize = (_, { url }) => {
    const asked = new URL(url).searchParams;
    const query = new URLSearchParams({ ...answer, state: asked.get("state") });
    return Response.redirect(`${asked.get("redirect_uri")}?${query}`);
  };
}

test("the provider's reason for a refusal is logged on one line, capped, and not shown", async () => {
  const site = await startOpenId();
  const error_description = `Please verify\r\nyour email first ${"and so on ".repeat(99)}`;
  refuseAtAuthorization(site, { error: "access_denied", error_description });
  expect(await site.signIn()).not.toContain("verify");
  const { code, cause } = site.logs.at(-1);
  expect(code).toBe("access_denied");
  expect(cause).toMatch(/^"access_denied: Please verify your email first and/);
  expect(cause.length).toBeLessThanOrEqual(200);
});

test.each([
  ["client_secret_basic", "open sesame+now/="],
  ["client_secret_post", "open sesame+now/="],
  ["client_secret_post", "hunter"],
  ["client_secret_basic", "correcthorsebatterystaple"],
])("with %s, an echo of the secret %j is left out of the log", async (clientAuth, clientSecret) => {
  const site = await startOpenId({ clientAuth, clientSecret });
  const echoes = [clientSecret, encodeURIComponent(clientSecret), clientSecret.slice(0, 14)];
  site.provider.override.token = (_, { headers }) => {
    const [{ params }] = site.provider.calls("token");
    echoes.push(params.get("code"), params.get("code_verifier"));
    echoes.push(headers.get("authorization")?.slice(6) ?? `${params}`);
    const error_description = `Wrong: ${echoes.map((echo) => `<${echo}>`).join(" ")} sorry`;
    return Response.json({ error: "invalid_client", error_description }, { status: 401 });
  };
  await expectSignIn(site, "client_rejected");
  expect(site.logs.at(-1).cause).toMatch(/"invalid_client: Wrong:( …)+ sorry"/);
  expect(site.app.providers.get("acme").watch.status().problems).toEqual([
    expect.stringMatching(/HTTP 401, "invalid_client"$/),
  ]);
});

test("an echo of a short access token is left out of the log", async () => {
  const site = await startOpenId({ userinfo: "always" });
  site.provider.tokenReply = { access_token: "tiny" };
  site.provider.override.userinfo = failWith(401, { message: "Bearer tiny has expired" });
  await expectSignIn(site, "profile_refused");
  expect(site.logs.at(-1).cause).toContain('"Bearer … has expired"');
});

test.each([
  [undefined, true],
  [["S256"], false],
])("with challenge methods %j, invalid_request points to PKCE: %s", async (methods, points) => {
  const site = await startOpenId();
  site.provider.metadata = { code_challenge_methods_supported: methods };
  refuseAtAuthorization(site, { error: "invalid_request" });
  for (const _ of [1, 2]) await expectSignIn(site, "provider_error");
  expect(site.logs.at(-1).cause.includes("AUTH_ACME_PKCE=false")).toBe(points);
  expect(site.provider.calls("authorize")[1].params.has("code_challenge")).toBe(true);
});

test.each([
  [{ clientSecret: "abc+def/ghi=" }, true],
  [{ clientSecret: "abc-def_ghi" }, false],
  [{ clientSecret: "abc+def/ghi=", clientAuth: "client_secret_post" }, false],
])("a rejected client with %j is pointed to client_secret_post: %s", async (options, points) => {
  const site = await startOpenId(options);
  await expectSignIn(site, "client_rejected");
  expect(site.logs.at(-1).cause.includes("AUTH_ACME_CLIENT_AUTH=client_secret_post")).toBe(points);
});

test.each([
  [{ aud: ["shop-web", "shop-api"] }, "token_audience_untrusted", "AUTH_ACME_TRUSTED_AUDIENCES"],
  [{ nonce: undefined }, "nonce_mismatch", "AUTH_ACME_REQUIRE_NONCE"],
  [{ nbf: 4e9 }, "token_not_yet_valid", "AUTH_ACME_CLOCK_TOLERANCE_SECONDS"],
])("an ID token with %j is refused as %s, and the log names %s", async (claims, code, variable) => {
  const site = await startOpenId();
  site.provider.idTokenClaims = claims;
  await expectSignIn(site, code);
  expect(site.logs.at(-1).fix).toContain(variable);
});

test("Keycloak's expired login page means that it took too long, and is no outage", async () => {
  const site = await startOpenId();
  const answer = { error: "temporarily_unavailable", error_description: "authentication_expired" };
  refuseAtAuthorization(site, answer);
  await expectSignIn(site, "attempt_expired");
});

test.each([
  ["unauthorized_client", "provider_misconfigured"],
  ["invalid_client", "provider_misconfigured"],
  ["unsupported_response_type", "provider_misconfigured"],
  ["redirect_uri_mismatch", "provider_misconfigured"],
  ["application_suspended", "provider_misconfigured"],
  ["unauthorized", "access_denied"],
  ["OAUTH_AUTHORIZATION_BLOCKED", "access_denied"],
])("the visitor is not told to try again after %s, which is %s", async (error, code) => {
  const site = await startOpenId();
  refuseAtAuthorization(site, { error });
  await expectSignIn(site, code);
  expect(site.app.providers.get("acme").watch.state()).toBe("operational");
});

test.each(["redirect_uri_mismatch", "unsupported_grant_type"])(
  "%s at the token endpoint is blamed on the app's registration",
  async (error) => {
    const site = await startOpenId();
    site.provider.override.token = failWith(400, { error });
    await expectSignIn(site, "provider_misconfigured");
    expect(site.app.providers.get("acme").watch.state()).toBe("operational");
  },
);

test.each([
  ["endpoints", "https://id.example.test", "http://id.example.test"],
  ["issuer", "http://id.example.test", "https://id.example.test"],
  ["issuer and endpoints", "http://id.example.test", "http://id.example.test"],
  ["loopback address", "http://localhost:8080", "http://localhost:8080"],
])("a provider behind a TLS proxy is told of its plain HTTP %s", (_, issuer, base) => {
  const urls = { authorization_endpoint: base, token_endpoint: base, jwks_uri: base };
  const parse = () =>
    parseDiscovery(JSON.stringify({ issuer, ...urls }), ["https://id.example.test"]);
  expect(parse).toThrow(
    expect.objectContaining({
      detail: expect.stringMatching(/plain HTTP.*proxy.*X-Forwarded-Proto/),
    }),
  );
});
