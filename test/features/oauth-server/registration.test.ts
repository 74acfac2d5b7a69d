import { describe, expect, test } from "vitest";
import { REGISTRATIONS_IN_ALL } from "../../../lib/features/oauth-server/limits";
import { isRedirectUri, matchesRedirectUri } from "../../../lib/protocol/redirect-uris";
import { takeFromLimit } from "../../../lib/rate-limits/shared-limit";
import { cleanUp } from "../../../lib/runtime/cleanup";
import { rowsOf } from "../../support/accounts";
import { startWithOAuth } from "../../support/oauth";
import { dialects } from "../../support/test-app";

const DAY = 86_400;
const redirect_uri = "https://app.example/back";
const PUBLIC = {
  redirect_uris: [redirect_uri],
  token_endpoint_auth_method: "none",
  grant_types: ["authorization_code", "refresh_token"],
};
const basic = (id, secret) => ({ authorization: `Basic ${btoa(`${id}:${secret}`)}` });

test.each([
  [
    "Cursor, a web client with a scheme of its own",
    { application_type: "web" },
    "cursor://anysphere.cursor-mcp/oauth/callback",
  ],
  ["a program on loopback that names no application type", {}, "http://localhost:8787/callback"],
  [
    "a client that lists a grant which we lack",
    { grant_types: [...PUBLIC.grant_types, "urn:ietf:params:oauth:grant-type:jwt-bearer"] },
    redirect_uri,
  ],
  [
    "a client that sends nulls and a scope of its own",
    { client_name: null, jwks_uri: null, scope: "mcp" },
    redirect_uri,
  ],
])("%s registers and gets in", async (_who, more, uri) => {
  const site = await startWithOAuth();
  const { status, headers, ...answer } = await site.oauth.register({
    ...PUBLIC,
    redirect_uris: [uri],
    ...more,
  });
  expect(status).toBe(201);
  expect(answer).toEqual({
    ...PUBLIC,
    redirect_uris: [uri],
    client_id: expect.any(String),
    client_id_issued_at: expect.any(Number),
    response_types: ["code"],
  });
  const { client_id } = answer;
  const tokens = await site.oauth.connect(site.ada, { client_id, redirect_uri: uri });
  expect(await site.oauth.statusOf(await site.oauth.refresh(tokens, { client_id }))).toBe(200);
});

test.each([
  "javascript:alert(1)",
  "JavaScript://app.example/%0aalert(1)",
  " javascript:alert(1)",
  "java\tscript:alert(1)",
  "data:text/html,hi",
  "file:///notes.txt",
  "vbscript:x",
  "blob:https://app.example/1",
  "https://app.example/back#",
  "myapp://back#x",
  "http://app.example/back",
  "http://localhost.app.example/back",
  "https://trusted.example@app.example/",
  "https://app.example\\@trusted.example/",
  "https:app.example",
  "https://аpp.example/",
  "/back",
  "https://app.example/back?iss=https://other.example",
  "myapp://back?x=1&%73tate=x",
  "x-safari-https://other.example",
  "googlechromes://other.example",
  "ms-word:ofe|u|https://other.example",
  "web+notes:back",
  "https://our_team_has_checked_this,_so_go_on!.example/",
  `https://app.example/${"x".repeat(1000)}`,
])("%j is no redirect", (uri) => {
  expect(isRedirectUri(uri)).toBe(false);
});

test("an unacceptable redirect is dropped, and a client with no other is refused", async () => {
  const site = await startWithOAuth();
  const bad = "javascript:alert(1)";
  const { client_id, redirect_uris } = await site.oauth.register({
    ...PUBLIC,
    redirect_uris: [bad, redirect_uri],
  });
  expect(redirect_uris).toEqual([redirect_uri]);
  expect((await site.oauth.authorize({ client_id, redirect_uri: bad })).response.status).toBe(400);
  const many = Array.from({ length: 21 }, (_, index) => redirect_uri + index);
  for (const uris of [[bad], [], undefined, many])
    expect((await site.oauth.register({ ...PUBLIC, redirect_uris: uris })).error).toBe(
      "invalid_redirect_uri",
    );
});

test.each([
  ["http://localhost/callback", "http://localhost:51004/callback", true],
  ["http://127.0.0.1:33418", "http://127.0.0.1:50000", true],
  ["http://127.0.0.1:33418/", "http://127.0.0.1:50000/", true],
  ["http://[::1]/cb", "http://[::1]:9/cb", true],
  ["http://localhost/callback", "http://127.0.0.1:5/callback", false],
  ["http://localhost/callback", "http://localhost:5/callback/", false],
  ["http://localhost/callback", "http://localhost:5/callback?x", false],
  ["http://localhost/callback", "http://localhost:99999/callback", false],
  ["http://localhost", "http://localhost:5@app.example", false],
  ["http://localhost", "http://localhost.app.example", false],
  ["https://app.example/back", "https://app.example:8443/back", false],
  ["https://app.example/back", "https://app.example/back/../other", false],
  ["https://app.example/back", "https://APP.example/back", false],
])("a client that lists %s and asks for %s: %s", (listed, asked, matches) => {
  expect(matchesRedirectUri(listed, asked)).toBe(matches);
});

test.each([undefined, "client_secret_post", "client_secret_basic"])(
  "a client with the method %s gets a secret, and does nothing without it",
  async (token_endpoint_auth_method) => {
    const site = await startWithOAuth();
    const answer = await site.oauth.register({ ...PUBLIC, token_endpoint_auth_method });
    const { client_id, client_secret } = answer;
    expect(answer.token_endpoint_auth_method).toBe(
      token_endpoint_auth_method ?? "client_secret_basic",
    );
    expect(JSON.stringify(await rowsOf(site, "foyer_oauth_clients"))).not.toContain(client_secret);

    const asked = await site.oauth.allow(site.ada, { client_id, redirect_uri });
    expect(await site.oauth.post("token", asked)).toMatchObject({
      status: 401,
      error: "invalid_client",
    });
    const tokens = await site.oauth.post(
      "token",
      { ...asked, client_id: undefined },
      basic(client_id, client_secret),
    );
    for (const wrong of [undefined, "", "wrong"])
      expect((await site.oauth.refresh(tokens, { client_id, client_secret: wrong })).error).toBe(
        "invalid_client",
      );
    expect((await site.oauth.post("token", asked, basic("cli", client_secret))).error).toBe(
      "invalid_request",
    );
    expect((await site.oauth.refresh(tokens, { client_id, client_secret })).status).toBe(200);
    expect(JSON.stringify(site.logs)).not.toContain(client_secret);
  },
);

test("a declared client whose secret's variable is not set is refused, and never taken for a public one", async () => {
  const clients = { cli: { name: "CLI", device: true, secret: undefined } };
  const site = await startWithOAuth({ config: { oauthServer: { clients } } });
  for (const client_secret of [undefined, "undefined"])
    expect((await site.oauth.post("device", { client_secret })).error).toBe("invalid_client");
});

test("a refresh token comes to a client that lists that grant or asks for offline_access, with no prompt", async () => {
  const site = await startWithOAuth();
  const connect = async (grant_types, scope?) => {
    const { client_id } = await site.oauth.register({ ...PUBLIC, grant_types });
    return {
      client_id,
      ...(await site.oauth.connect(site.ada, { client_id, redirect_uri, scope })),
    };
  };
  for (const tokens of [
    await connect(PUBLIC.grant_types),
    await connect(undefined, "offline_access"),
  ])
    expect((await site.oauth.refresh(tokens, { client_id: tokens.client_id })).status).toBe(200);

  const brief = await connect(["authorization_code"]);
  expect([brief.refresh_token, await site.oauth.statusOf(brief)]).toEqual([undefined, 200]);
  await site.oauth.post("revoke", { client_id: brief.client_id, token: brief.access_token });
  expect(await rowsOf(site, "foyer_api_tokens")).toHaveLength(2);
});

test.each([
  ["[]", /JSON/],
  ["not JSON", /JSON/],
  [JSON.stringify({ ...PUBLIC, client_name: 7 }), /client_name/],
  [JSON.stringify({ ...PUBLIC, jwks: { keys: [{ kty: "EC", d: "private" }] } }), /public keys/],
  [JSON.stringify({ ...PUBLIC, grant_types: ["client_credentials"] }), /grant_types/],
  [
    JSON.stringify({ ...PUBLIC, token_endpoint_auth_method: "tls_client_auth" }),
    /token_endpoint_auth_method/,
  ],
  [JSON.stringify({ ...PUBLIC, token_endpoint_auth_method: "private_key_jwt" }), /needs jwks/],
  [JSON.stringify({ ...PUBLIC, client_name: "x".repeat(17_000) }), /16384 bytes/],
])("a bad registration is told its fault, case %#", async (body, cause) => {
  const site = await startWithOAuth();
  expect(await site.oauth.post("register", body)).toMatchObject({
    status: 400,
    error: "invalid_client_metadata",
    error_description: expect.stringMatching(cause),
  });
});

test("a client cannot choose its id, and its name stays short, visible and on one line", async () => {
  const site = await startWithOAuth();
  const nameOf = async (client_name) =>
    (await site.oauth.register({ ...PUBLIC, client_name })).client_name;
  expect((await site.oauth.register({ ...PUBLIC, client_id: "cli" })).client_id).not.toBe("cli");
  expect(await nameOf("Cl\u200baude\u202e\n\0Code")).toBe("Claude Code");
  expect(await nameOf("x".repeat(5000))).toHaveLength(60);
  expect(await nameOf(`a${"\u0301".repeat(100)}`)).toHaveLength(4);
  expect(await nameOf("\u200b \u2800")).toBeUndefined();
});

test("registrations are limited for each sender, and in all", async () => {
  const site = await startWithOAuth({ env: { AUTH_TRUSTED_PROXIES: "1" } });
  const from = (address) =>
    site.oauth.post("register", JSON.stringify(PUBLIC), { "x-forwarded-for": address });
  await Promise.all(Array.from({ length: 200 }, () => from("192.0.2.1")));
  const refused = await from("192.0.2.1");
  expect(refused).toMatchObject({ status: 429, error: "too_many_requests" });
  expect(Number(refused.headers.get("retry-after"))).toBeGreaterThan(0);

  await site.app.store.write(async (db) => {
    for (let count = 200; count < 1999; count++)
      await takeFromLimit(db, ["registration"], REGISTRATIONS_IN_ALL, site.app.now());
  });
  expect([(await from("192.0.2.2")).status, (await from("192.0.2.3")).status]).toEqual([201, 429]);
  site.clock.advance(3600);
  expect((await from("192.0.2.1")).status).toBe(201);
});

describe.each(dialects)("on %s", (dialect) => {
  test("a client that nobody has allowed goes after a day, and one in use stays", async () => {
    const site = await startWithOAuth({ dialect });
    const [unused, { client_id }] = [
      await site.oauth.register(PUBLIC),
      await site.oauth.register(PUBLIC),
    ];
    let tokens = await site.oauth.connect(site.ada, { client_id, redirect_uri });
    for (const days of [1.1, 89, 89, 89]) {
      site.clock.advance(days * DAY);
      await cleanUp(site.app);
      tokens = await site.oauth.refresh(tokens, { client_id });
      expect(await rowsOf(site, "foyer_oauth_clients")).toMatchObject([{ id: client_id }]);
    }
    // On this, a client registers again.
    for (const id of [unused.client_id, "\0", "x".repeat(600)])
      expect((await site.oauth.refresh(tokens, { client_id: id })).error).toBe("invalid_client");
    site.clock.advance(181 * DAY);
    await cleanUp(site.app);
    for (const table of ["foyer_oauth_clients", "foyer_oauth_tokens", "foyer_api_tokens"])
      expect(await rowsOf(site, table)).toEqual([]);
  });
});
