import { expect, test } from "vitest";
import { parseSettings } from "../../../lib/config/settings";
import { startWithOAuth } from "../../support/oauth";
import { startWithAcme } from "../../support/organizations";
import { startApp } from "../../support/test-app";

const SERVER = "/.well-known/oauth-authorization-server";
const RESOURCE = "/.well-known/oauth-protected-resource";
const OPENID = "/.well-known/openid-configuration";

test.each(["http://localhost:4100", "https://example.test/shop"])(
  "at %s, a route's challenge leads to its metadata, and that to the server's",
  async (AUTH_URL) => {
    const site = await startWithOAuth({ env: { AUTH_URL } });
    const get = async (path) => (await site.visitor().request(path)).json();
    for (const method of ["GET", "POST"]) {
      const { status, headers } = await site.ada.request("/api/mcp", { method });
      expect([status, headers.get("www-authenticate")]).toEqual([
        401,
        `Bearer scope="profile", resource_metadata="${AUTH_URL}${RESOURCE}/api/mcp"`,
      ]);
    }
    expect((await site.call("foyer_at_wrong")).headers.get("www-authenticate")).toBe(
      `Bearer error="invalid_token", scope="profile", resource_metadata="${AUTH_URL}${RESOURCE}/api/v1/me"`,
    );
    expect(await get(`${RESOURCE}/api/mcp`)).toMatchObject({
      resource: `${AUTH_URL}/api/mcp`,
      authorization_servers: [AUTH_URL],
      scopes_supported: ["profile", "notes:read", "notes:write"],
    });
    expect((await get(RESOURCE)).resource).toBe(AUTH_URL);

    const server = await get(SERVER);
    expect(server).toMatchObject({
      issuer: AUTH_URL,
      token_endpoint: `${AUTH_URL}/api/auth/oauth/token`,
      code_challenge_methods_supported: ["S256"],
      authorization_response_iss_parameter_supported: true,
      client_id_metadata_document_supported: true,
      // Or Claude would register, and not use its document.
      token_endpoint_auth_methods_supported: expect.arrayContaining(["none"]),
      scopes_supported: expect.arrayContaining(["offline_access"]),
    });
    expect(await get(OPENID)).toMatchObject({
      ...server,
      id_token_signing_alg_values_supported: [],
    });
    const tokens = await site.oauth.connect(site.ada, { resource: `${AUTH_URL}/api/v1/me` });
    expect(await site.oauth.statusOf(tokens)).toBe(200);
  },
);

test("a client in a browser may read the metadata and call the endpoints, and no site may read the user's two", async () => {
  const site = await startWithOAuth();
  const headers = { origin: "https://inspector.example" };
  const endpoints = ["token", "register", "device", "revoke"].map(
    (name) => `/api/auth/oauth/${name}`,
  );
  for (const path of [SERVER, OPENID, `${RESOURCE}/api/mcp`, ...endpoints]) {
    const preflight = await site.visitor().request(path, { method: "OPTIONS", headers });
    expect(preflight.status).toBe(204);
    expect(preflight.headers.get("access-control-allow-headers")).toContain("MCP-Protocol-Version");
    const answer = await site
      .visitor()
      .request(path, { method: endpoints.includes(path) ? "POST" : "GET", headers });
    expect(answer.headers.get("access-control-allow-origin")).toBe("*");
    expect(answer.headers.has("access-control-allow-credentials")).toBe(false);
  }
  for (const name of ["authorize", "consent"])
    for (const method of ["GET", "OPTIONS"]) {
      const answer = await site.ada.request(`/api/auth/oauth/${name}`, { method, headers });
      expect(answer.headers.has("access-control-allow-origin")).toBe(false);
    }
});

test("a wrong method, path or body is named", async () => {
  const site = await startWithOAuth();
  expect((await site.visitor().request("/api/auth/oauth/token")).headers.get("allow")).toBe("POST");
  expect((await site.oauth.post("constructor", {})).status).toBe(404);
  for (const [body, cause] of [
    ['{"grant_type":"refresh_token"}', /not JSON/],
    ["grant_type=refresh_token&grant_type=authorization_code", /more than once/],
    [`grant_type=${"x".repeat(5000)}`, /too large/],
    ["x".repeat(70_000), /too large/],
    ["", /grant_type is missing/],
  ] as const)
    expect(await site.oauth.post("token", body)).toMatchObject({
      status: 400,
      error: "invalid_request",
      error_description: expect.stringMatching(cause),
    });
});

test("while it is off there is nothing to find, the MCP example included, and the challenge is the plain one", async () => {
  const site = await startWithAcme();
  const headers = { authorization: `Bearer ${await site.newToken(site.ada)}` };
  for (const path of [SERVER, OPENID, RESOURCE, "/api/auth/oauth/authorize", "/api/mcp"])
    for (const init of [{}, { headers }])
      expect((await site.visitor().request(path, init)).status).toBe(404);
  expect((await site.visitor().request("/api/v1/me")).headers.get("www-authenticate")).toBe(
    "Bearer",
  );
});

test("it needs API tokens", () => {
  const env = { AUTH_URL: "http://localhost", AUTH_SECRET: "0123456789abcdef".repeat(4) };
  expect(() => parseSettings({ ...env, AUTH_OAUTH_SERVER: "true" })).toThrow(
    "AUTH_OAUTH_SERVER needs AUTH_API_TOKENS=true",
  );
});

test.each([
  [{ "my cli": { name: "CLI" } }, "must have an id of"],
  [{ cli: {} }, "needs a name"],
  [
    { cli: { name: "CLI", redirectUris: ["http://cli.example/back"] } },
    'has the redirect "http://cli.example/back"',
  ],
  [{ cli: { name: "CLI", secret: "short" } }, "secret of 32 characters"],
  [{ cli: { name: "CLI", resource: "search.example" } }, "HTTPS URL as its resource"],
])("the app does not start with the client %j", async (clients, problem) => {
  await expect(startApp({ config: { oauthServer: { clients } } as never })).rejects.toThrow(
    problem,
  );
});

test("the app does not start with a scope that implies an unknown one", async () => {
  const apiTokens = { scopes: { write: "Write" }, implies: { write: ["raed"] } };
  await expect(startApp({ config: { apiTokens } })).rejects.toThrow(
    'apiTokens.implies in auth.config.ts has "raed"',
  );
});
