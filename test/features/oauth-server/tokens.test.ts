import { describe, expect, test, vi } from "vitest";
import { requirePermission, withToken } from "../../../lib/auth";
import { cleanUp } from "../../../lib/runtime/cleanup";
import { asOutage } from "../../../lib/store/outage";
import { rowsOf } from "../../support/accounts";
import { BACKEND_SECRET, OAUTH_CONFIG, oauthSteps, startWithOAuth } from "../../support/oauth";
import { dialects, startApp } from "../../support/test-app";

const DAY = 86_400;
const TABLES = ["foyer_api_tokens", "foyer_oauth_tokens", "foyer_oauth_requests", "spent_values"];
const backend = { client_id: "backend", client_secret: BACKEND_SECRET };

describe.each(dialects)("on %s", (dialect) => {
  test("a client's token tells the handler who calls, costs one query, and is stored only as a hash", async () => {
    const site = await startWithOAuth({ dialect, env: { AUTH_LOG_EVENTS: "true" } });
    const asked = await site.oauth.allow(site.ada, { scope: "notes:read", organization: site.id });
    const first = await site.oauth.post("token", asked);
    expect(first).toMatchObject({
      token_type: "Bearer",
      expires_in: 3600,
      scope: "profile notes:read",
    });
    expect(first.headers.get("cache-control")).toContain("no-store");
    const tokens = await site.oauth.refresh(first);
    await site.ada.post("/api/auth/logout");

    expect(await (await site.call(tokens.access_token)).json()).toMatchObject({
      user: { id: site.ada.id },
      token: { name: "Example CLI", scopes: ["profile", "notes:read"] },
      client: { id: "cli", name: "Example CLI", kind: "declared" },
      organization: { slug: "acme" },
      role: "owner",
    });
    await site.settled();
    expect((await rowsOf(site, "foyer_api_tokens"))[0].last_used_at).toBeGreaterThan(0);
    const kept = JSON.stringify([
      site.logs,
      await Promise.all(TABLES.map((one) => rowsOf(site, one))),
    ]);
    const secrets = [first, tokens].flatMap((one) => [one.access_token, one.refresh_token]);
    for (const part of [asked.code, ...secrets.flatMap((one) => one.slice(9).match(/.{40}/g))])
      expect(kept).not.toContain(part);

    const queries = vi.spyOn(await site.db(), "executeQuery");
    await site.call(tokens.access_token);
    await site.settled();
    expect(queries).toHaveBeenCalledTimes(1);
  });

  test("a code that is redeemed several times at once is spent once, and leaves no token that works", async () => {
    const site = await startWithOAuth({ dialect });
    const asked = await site.oauth.allow(site.ada);
    const answers = await Promise.all([1, 2, 3].map(() => site.oauth.post("token", asked)));
    expect(answers.map(({ error }) => error).sort()).toEqual([
      "invalid_grant",
      "invalid_grant",
      undefined,
    ]);
    expect(await site.oauth.statusOf(answers.find(({ error }) => !error))).toBe(401);
  });

  test("refreshes at once all get the same working pair, and a later reuse ends that grant alone", async () => {
    const site = await startWithOAuth({ dialect });
    const { oauth } = site;
    const [first, other] = [await oauth.connect(site.ada), await oauth.connect(site.ada)];
    const answers = await Promise.all([1, 2, 3, 4].map(() => oauth.refresh(first)));
    expect(new Set(answers.map((one) => one.access_token + one.refresh_token)).size).toBe(1);
    expect(answers[0].refresh_token).not.toBe(first.refresh_token);
    expect([await oauth.statusOf(answers[0]), await oauth.statusOf(first)]).toEqual([200, 200]);

    // A slow process catches up with one that has refreshed again.
    const third = await oauth.refresh(answers[0]);
    site.clock.advance(50);
    expect(await oauth.refresh(first)).toMatchObject({
      refresh_token: third.refresh_token,
      expires_in: 3550,
    });

    site.clock.advance(11);
    expect(await oauth.refresh(first)).toMatchObject({ status: 400, error: "invalid_grant" });
    expect([await oauth.statusOf(third), (await oauth.refresh(third)).error]).toEqual([
      401,
      "invalid_grant",
    ]);
    expect([await oauth.statusOf(other), (await oauth.refresh(other)).status]).toEqual([200, 200]);
    expect((await rowsOf(site, "activity")).map(({ kind }) => kind)).toContain("app_token_reused");
  });

  test("a spent refresh token is known however long ago its row has gone, and rows stay few", async () => {
    const site = await startWithOAuth({ dialect });
    const first = await site.oauth.connect(site.ada);
    let tokens = first;
    for (let count = 0; count < 14; count++) tokens = await site.oauth.refresh(tokens);
    expect(await rowsOf(site, "foyer_oauth_tokens")).toHaveLength(10);
    site.clock.advance(DAY);
    await cleanUp(site.app);
    expect(await rowsOf(site, "foyer_oauth_tokens")).toMatchObject([{ salt: null }]);
    expect(await rowsOf(site, "foyer_oauth_requests")).toEqual([]);

    tokens = await site.oauth.refresh(tokens);
    expect(await site.oauth.statusOf(tokens)).toBe(200);
    await site.oauth.refresh(first);
    expect(await site.oauth.statusOf(tokens)).toBe(401);
    expect(await rowsOf(site, "foyer_oauth_tokens")).toEqual([]);
  });

  test("a refresh that meets a removal from the organization leaves nothing that works", async () => {
    const site = await startWithOAuth({ dialect });
    const ben = await site.person("ben", "member");
    const tokens = await site.oauth.connect(ben, { organization: site.id });
    const [next] = await Promise.all([
      site.oauth.refresh(tokens),
      site.admin.organizations.removeMember(site.id, ben.id),
    ]);
    expect([200, 400]).toContain(next.status);
    expect(await rowsOf(site, "foyer_oauth_tokens")).toEqual([]);
  });
});

test("a code without its verifier, its redirect or its client is refused, and harms nothing", async () => {
  const site = await startWithOAuth();
  const asked = await site.oauth.allow(site.ada);
  const tryWrongly = async () => {
    for (const [wrong, error] of [
      [{ code_verifier: undefined }, "invalid_request"],
      [{ code_verifier: "x".repeat(43) }, "invalid_grant"],
      [{ redirect_uri: "http://127.0.0.1:1/callback" }, "invalid_grant"],
      [backend, "invalid_grant"],
      [{ grant_type: "password" }, "unsupported_grant_type"],
    ] as const)
      expect((await site.oauth.post("token", { ...asked, ...wrong })).error).toBe(error);
    expect((await site.oauth.poll({ device_code: asked.code })).error).toBe("invalid_grant");
  };
  await tryWrongly();
  const tokens = await site.oauth.post("token", asked);
  await tryWrongly();
  expect(await site.oauth.statusOf(tokens)).toBe(200);
});

test("a code lasts five minutes, an access token an hour, and a grant 90 days from its last refresh", async () => {
  const site = await startWithOAuth();
  const [late, first] = [await site.oauth.allow(site.ada), await site.oauth.connect(site.ada)];
  site.clock.advance(301);
  expect((await site.oauth.post("token", late)).error).toBe("invalid_grant");
  site.clock.advance(3300);
  expect(await site.oauth.statusOf(first)).toBe(401);
  let tokens = first;
  for (const _ of [1, 2]) {
    site.clock.advance(89 * DAY);
    tokens = await site.oauth.refresh(tokens);
    expect(await site.oauth.statusOf(tokens)).toBe(200);
  }
  site.clock.advance(90 * DAY);
  expect((await site.oauth.refresh(tokens)).error).toBe("invalid_grant");
});

test("no kind of token passes as another, and none is read from a URL", async () => {
  const site = await startWithOAuth();
  const { access_token, refresh_token } = await site.oauth.connect(site.ada);
  for (const token of [refresh_token, refresh_token.slice(9, 49), access_token.replace("at_", "")])
    expect(await site.oauth.statusOf({ access_token: token })).toBe(401);
  for (const token of [access_token, await site.newToken(site.ada), refresh_token.slice(0, -1)])
    expect((await site.oauth.refresh({ refresh_token: token })).error).toBe("invalid_grant");
  expect((await site.oauth.refresh({ refresh_token }, backend)).error).toBe("invalid_grant");
  const inQuery = await site.oauth.post(`token?refresh_token=${refresh_token}`, {
    grant_type: "refresh_token",
  });
  expect(inQuery.error).toBe("invalid_request");
  expect((await site.visitor().request(`/api/v1/me?access_token=${access_token}`)).status).toBe(
    401,
  );
  expect((await site.oauth.refresh({ refresh_token })).status).toBe(200);
});

test("a disabled user is refused at the next call, at a refresh and for a code in hand", async () => {
  const site = await startWithOAuth();
  const ben = await site.person("ben");
  const [tokens, asked] = [await site.oauth.connect(ben), await site.oauth.allow(ben)];
  await site.admin.disableUser(ben.id);
  expect(await site.oauth.statusOf(tokens)).toBe(401);
  expect((await site.oauth.refresh(tokens)).error).toBe("invalid_grant");
  expect((await site.oauth.post("token", asked)).error).toBe("invalid_grant");
  await site.admin.enableUser(ben.id);
  expect(await site.oauth.statusOf(await site.oauth.refresh(tokens))).toBe(200);
});

test("a grant is suspended while the server is off or its client is not declared, and a personal token is not", async () => {
  const site = await startWithOAuth();
  const [tokens, access_token] = [
    await site.oauth.connect(site.ada),
    await site.newToken(site.ada),
  ];
  const off = await startApp({
    env: { ...site.env, AUTH_OAUTH_SERVER: "false" },
    config: OAUTH_CONFIG,
  });
  for (const other of [off, await startApp({ env: site.env })]) {
    expect(await oauthSteps(other).statusOf(tokens)).toBe(401);
    expect(await oauthSteps(other).statusOf({ access_token })).toBe(200);
    await other.settled();
  }
  const rotated = await startApp({
    env: { ...site.env, AUTH_SECRET: "fedcba9876543210".repeat(4) },
    config: OAUTH_CONFIG,
  });
  expect(await site.oauth.statusOf(await oauthSteps(rotated).refresh(tokens))).toBe(200);
});

test("while the database is down, a client is told to try again, and not that its grant is dead", async () => {
  const site = await startWithOAuth();
  const tokens = await site.oauth.connect(site.ada);
  const outage = asOutage(new Error("connect ECONNREFUSED"));
  vi.spyOn(await site.db(), "executeQuery").mockRejectedValueOnce(outage);
  expect(await site.oauth.refresh(tokens)).toMatchObject({
    status: 503,
    error: "temporarily_unavailable",
  });
  expect((await site.oauth.refresh(tokens)).status).toBe(200);
});

describe("resources", () => {
  test("a token works at its resource and below, and a refresh that names none keeps it", async () => {
    const site = await startWithOAuth();
    const forMcp = await site.oauth.refresh(
      await site.oauth.connect(site.ada, { resource: `${site.url}/api/mcp` }),
    );
    // The MCP server has no stream to GET, which it says only to a caller who is let in.
    expect([
      await site.oauth.statusOf(forMcp, "/api/mcp"),
      await site.oauth.statusOf(forMcp),
    ]).toEqual([405, 401]);
    for (const [path, status] of [
      ["/api/v1", 200],
      ["/api/v1/m", 401],
      ["/api/v1/me/more", 401],
    ] as const)
      expect(
        await site.oauth.statusOf(
          await site.oauth.connect(site.ada, { resource: site.url + path }),
        ),
      ).toBe(status);
  });

  test("with none named, it is for the whole app, and a token request can narrow that", async () => {
    const site = await startWithOAuth();
    const whole = await site.oauth.connect(site.ada);
    expect([
      await site.oauth.statusOf(whole, "/api/mcp"),
      await site.oauth.statusOf(whole),
    ]).toEqual([405, 200]);
    const narrow = await site.oauth.refresh(whole, { resource: `${site.url}/api/mcp` });
    expect(await site.oauth.statusOf(narrow)).toBe(401);
    expect(await site.oauth.statusOf(await site.oauth.refresh(narrow))).toBe(200);
  });

  test("a final slash and capitals in the host match, and any other resource is invalid_target", async () => {
    const site = await startWithOAuth();
    const asked = await site.oauth.allow(site.ada, { resource: "http://LOCALHOST:4100/api/mcp/" });
    const others = [
      site.url,
      `${site.url}/api/v1/me`,
      `${site.url}/api/mcp/../v1`,
      "https://other.example/api/mcp",
      `${site.url}/api/mcp#x`,
    ];
    for (const resource of others)
      expect((await site.oauth.post("token", { ...asked, resource })).error).toBe("invalid_target");
    const tokens = await site.oauth.post("token", { ...asked, resource: `${site.url}/api/mcp` });
    expect((await site.oauth.refresh(tokens, { resource: site.url })).error).toBe("invalid_target");
    expect(
      (await site.oauth.refresh(tokens, { resource: "http://Localhost:4100/api/mcp/" })).status,
    ).toBe(200);

    for (const resource of ["https://other.example", "http://localhost:41000", "api/mcp"])
      expect((await site.oauth.authorize({ resource })).location.searchParams.get("error")).toBe(
        "invalid_target",
      );
  });
});

test("after a change of AUTH_URL, a client is told to start over", async () => {
  const site = await startWithOAuth();
  const moved = await startApp({
    env: { ...site.env, AUTH_URL: "https://new.example" },
    config: OAUTH_CONFIG,
  });
  expect((await oauthSteps(moved).refresh(await site.oauth.connect(site.ada))).error).toBe(
    "invalid_grant",
  );
});

describe("scopes", () => {
  const call = (site, scope, { access_token }, handler = () => Response.json({})) =>
    site.as(site.visitor(), () =>
      withToken(scope, handler)(
        new Request(`${site.url}/api/v1/notes`, {
          headers: { authorization: `Bearer ${access_token}` },
        }),
        {},
      ),
    );

  test("a lacking scope gets the challenge for a step-up, and a wider one satisfies those that it implies", async () => {
    const apiTokens = { ...OAUTH_CONFIG.apiTokens, implies: { "notes:write": ["notes:read"] } };
    const site = await startWithOAuth({ config: { apiTokens } });
    const refused = await call(
      site,
      "notes:write",
      await site.oauth.connect(site.ada, { scope: "notes:read" }),
    );
    expect([refused.status, refused.headers.get("www-authenticate")]).toEqual([
      403,
      `Bearer error="insufficient_scope", scope="notes:write", resource_metadata="${site.url}/.well-known/oauth-protected-resource/api/v1/notes"`,
    ]);
    const wider = await site.oauth.connect(site.ada, { scope: "notes:write" });
    const personal = { access_token: await site.newToken(site.ada, { scope: "notes:write" }) };
    for (const tokens of [wider, personal])
      expect((await call(site, "notes:read", tokens)).status).toBe(200);
  });

  test("a refresh can ask for less, and never for more", async () => {
    const site = await startWithOAuth();
    const first = await site.oauth.connect(site.ada, { scope: "notes:read offline_access" });
    expect((await site.oauth.refresh(first, { scope: "notes:write" })).error).toBe("invalid_scope");
    const less = await site.oauth.refresh(first, { scope: "profile" });
    expect([less.scope, (await call(site, "notes:read", less)).status]).toEqual(["profile", 403]);
    expect((await site.oauth.refresh(less, { scope: "offline_access" })).scope).toBe(
      "profile notes:read",
    );
  });

  test("a lacking role is a plain 403, since more consent cannot help", async () => {
    const site = await startWithOAuth({
      config: { organizations: { permissions: { "notes:purge": ["owner"] } } },
    });
    const tokens = await site.oauth.connect(await site.person("ben", "member"), {
      organization: site.id,
    });

    const response = await call(site, "profile", tokens, async () =>
      Response.json(await requirePermission("acme", "notes:purge" as never)),
    );
    expect([response.status, response.headers.get("www-authenticate")]).toEqual([403, null]);
  });
});

test("a client revokes one access token, or with its refresh token the grant, and nobody else's", async () => {
  const site = await startWithOAuth();
  const { oauth } = site;
  const first = await oauth.connect(site.ada);
  const personal = await site.newToken(site.ada);
  expect((await oauth.post("revoke", { ...backend, token: first.refresh_token })).error).toBe(
    "invalid_grant",
  );
  for (const token of ["unknown", personal, first.access_token])
    expect((await oauth.post("revoke", { token })).status).toBe(200);
  expect([await oauth.statusOf(first), await oauth.statusOf({ access_token: personal })]).toEqual([
    401, 200,
  ]);

  const tokens = await oauth.refresh(first);
  expect(await oauth.statusOf(tokens)).toBe(200);
  for (const _ of [1, 2])
    expect((await oauth.post("revoke", { token: tokens.refresh_token })).status).toBe(200);
  expect([await oauth.statusOf(tokens), (await oauth.refresh(tokens)).error]).toEqual([
    401,
    "invalid_grant",
  ]);
});

describe("introspection", () => {
  test("a declared client with a secret learns what the judge says now", async () => {
    const site = await startWithOAuth();
    const ben = await site.person("ben", "member");
    const tokens = await site.oauth.connect(ben, { scope: "notes:read", organization: site.id });
    const ask = (token, client: object = backend) =>
      site.oauth.post("introspect", { ...client, token });
    expect(await ask(tokens.access_token)).toMatchObject({
      active: true,
      iss: site.url,
      aud: site.url,
      sub: ben.id,
      client_id: "cli",
      scope: "profile notes:read",
      org_id: site.id,
      org_roles: ["member"],
    });
    expect(await ask(await site.newToken(ben))).toMatchObject({ active: true, sub: ben.id });
    expect((await ask(tokens.refresh_token)).active).toBe(false);

    const { client_id, client_secret } = await site.oauth.register({
      redirect_uris: ["https://app.example/back"],
    });
    for (const client of [{}, { client_id, client_secret }, { ...backend, client_secret: "wrong" }])
      expect(await ask(tokens.access_token, client)).toMatchObject({
        status: 401,
        error: "invalid_client",
      });
    await site.admin.disableUser(ben.id);
    expect(await ask(tokens.access_token)).toEqual({
      active: false,
      status: 200,
      headers: expect.anything(),
    });
  });

  test("a backend with a resource of its own is told only of tokens for that, which open nothing here", async () => {
    const resource = "https://search.example/api";
    const clients = {
      ...OAUTH_CONFIG.oauthServer.clients,
      search: { name: "Search", secret: BACKEND_SECRET, resource },
    };
    const site = await startWithOAuth({ config: { oauthServer: { clients } } });
    const [theirs, ours] = [
      await site.oauth.connect(site.ada, { resource }),
      await site.oauth.connect(site.ada),
    ];
    const isActive = async (client_id, { access_token: token }) =>
      (await site.oauth.post("introspect", { ...backend, client_id, token })).active;
    expect([
      await isActive("search", theirs),
      await isActive("search", ours),
      await isActive("backend", theirs),
    ]).toEqual([true, false, false]);
    expect(await site.oauth.statusOf(theirs)).toBe(401);
    expect(
      await isActive(
        "backend",
        await site.oauth.connect(site.ada, { resource: `${site.url}/api/mcp` }),
      ),
    ).toBe(false);
    expect(
      (await site.oauth.page(site.ada, (await site.oauth.authorize({ resource })).handle)).backend,
    ).toBe("search.example");
  });
});
