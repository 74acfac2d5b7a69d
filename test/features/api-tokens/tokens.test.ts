import { describe, expect, test, vi } from "vitest";
import { tokenPreflight, withToken } from "../../../lib/auth";
import { issueToken, settingsActions } from "../../../lib/auth/pages";
import { cleanUp } from "../../../lib/runtime/cleanup";
import { rowsOf } from "../../support/accounts";
import { submitAction } from "../../support/forms";
import { FEATURES, outcomeOf, startWithAcme, withAcme } from "../../support/organizations";
import { person } from "../../support/scripted-provider";
import { dialects, startApp, startWithProvider } from "../../support/test-app";

const config = {
  apiTokens: {
    scopes: { "notes:read": "Read", "notes:write": "Write" },
    origins: ["https://tool.example"],
  },
};
const bearer = (token: string) => ({ headers: { authorization: `Bearer ${token}` } });
const statusAt = async (site, token) =>
  (await site.visitor().request("/api/v1/me", bearer(token))).status;
const revoke = async (site, browser, id) =>
  outcomeOf(await submitAction(site, browser, settingsActions.revokeToken, { id }));
const onlyToken = async (site) => (await rowsOf(site, "foyer_api_tokens"))[0];

describe.each(dialects)("on %s", (dialect) => {
  test("a token is stored hashed, costs one query, and outlives a sign-out and a new secret", async () => {
    const site = await startWithAcme({ dialect, config });
    const ben = await site.person("ben", "member", { roles: ["from-provider"] });
    await site.admin.grantRole(ben.id, "granted");
    const token = await site.newToken(ben, {
      scope: "notes:read",
      organization: site.id,
      user: site.ada.id,
      userId: site.ada.id,
    });
    expect(token).toMatch(/^foyer_[A-Za-z\d]{40}$/);
    const download = await (await ben.request("/api/account")).json();
    expect(download.apiTokens).toMatchObject([{ name: "CI", lastUsedAt: null }]);
    await ben.post("/api/auth/logout");

    expect(await (await site.call(token)).json()).toMatchObject({
      user: { id: ben.id, roles: ["granted"] },
      token: { name: "CI", scopes: ["profile", "notes:read"] },
      organization: { slug: "acme" },
      role: "member",
    });
    await site.settled();
    const row = await onlyToken(site);
    expect(row.last_used_at).toBeGreaterThan(0);
    expect(JSON.stringify([row, site.logs, download])).not.toContain(token.slice(6));
    expect(JSON.stringify(download)).not.toContain(row.hash);

    const queries = vi.spyOn(await site.db(), "executeQuery");
    await site.call(token);
    await site.settled();
    expect(queries).toHaveBeenCalledTimes(1);
    const rotated = await startApp({
      env: { ...site.env, AUTH_SECRET: "fedcba9876543210".repeat(4) },
    });
    expect(await statusAt(rotated, token)).toBe(200);
  });

  test("a double click makes one token, and an old form cannot bring it back", async () => {
    const site = await startWithAcme({ dialect });
    const create = () => site.newToken(site.ada, { nonce: "page" });
    const [token, again] = await Promise.all([create(), create()]);
    expect(again).toBe(token);
    expect(await rowsOf(site, "foyer_api_tokens")).toHaveLength(1);

    const { id } = await onlyToken(site);
    await Promise.all([site.call(token), revoke(site, site.ada, id)]);
    await site.settled();
    site.clock.advance(31);
    expect([await create(), await statusAt(site, token)]).toEqual(["already_shown", 401]);
  });
});

test.each([
  [undefined, 401, "Bearer"],
  ["Basic YTpi", 401, "Bearer"],
  ["Bearer", 401, 'Bearer error="invalid_token"'],
  ["Bearer foyer_unknown", 401, 'Bearer error="invalid_token"'],
  ["Bearer TOKEN extra", 401, 'Bearer error="invalid_token"'],
  ["Bearer %E0%A4%A", 401, 'Bearer error="invalid_token"'],
  ["bearer TOKEN", 200, null],
  ["BEARER  TOKEN", 200, null],
])(
  "the header %j gets %i, whatever the cookie and the URL have",
  async (header, status, challenge) => {
    const site = await startWithAcme();
    const token = await site.newToken(site.ada);
    const headers = header ? { authorization: header.replace("TOKEN", token) } : {};
    const response = await site.ada.request(`/api/v1/me?access_token=${token}`, { headers });
    expect([response.status, response.headers.get("www-authenticate")]).toEqual([
      status,
      challenge,
    ]);
    expect(response.headers.get("cache-control")).toContain("no-store");
  },
);

test("a route needs its scope, for as long as the app declares it", async () => {
  const site = await startWithAcme({ config: structuredClone(config) });
  const token = await site.newToken(site.ada, { scope: "notes:read" });
  const call = (scope) =>
    site.as(site.visitor(), () =>
      withToken(scope, () => new Response())(new Request(site.url, bearer(token)), {}),
    );
  expect((await call("notes:read")).status).toBe(200);
  const refused = await call("notes:write");
  expect([refused.status, refused.headers.get("www-authenticate")]).toEqual([
    403,
    'Bearer error="insufficient_scope", scope="notes:write"',
  ]);
  site.app.config.apiTokens.scopes = {};
  await expect(call("notes:read")).rejects.toThrow("apiTokens.scopes");
});

test("a response that a handler gives every caller gathers no CORS headers", async () => {
  const site = await startWithAcme({ config });
  const { headers } = bearer(await site.newToken(site.ada));
  const done = new Response(null, { status: 204 });
  const request = new Request(site.url, {
    headers: { ...headers, origin: "https://tool.example" },
  });
  const answer = await site.as(site.visitor(), () => withToken("profile", () => done)(request, {}));
  expect([answer.status, answer.headers.get("vary"), [...done.headers]]).toEqual([
    204,
    "Origin",
    [],
  ]);
});

test("it is no session", async () => {
  const site = await startWithAcme();
  await site.admin.grantRole(site.ada.id, "admin");
  const { headers } = bearer(await site.newToken(site.ada));
  for (const path of ["/api/me", "/api/account", "/api/providers"])
    expect((await site.visitor().request(path, { headers })).status).toBe(401);
  await expect(
    site.as(site.visitor(), () => issueToken(new FormData()), headers),
  ).rejects.toMatchObject({ digest: expect.stringContaining("/login") });
});

test("only the listed sites get CORS headers, also on a refusal", async () => {
  const site = await startWithAcme({ config });
  const allowed = async (origin, method) =>
    (await site.visitor().request("/api/v1/me", { method, headers: { origin } })).headers.get(
      "access-control-allow-origin",
    );
  for (const method of ["OPTIONS", "GET"]) {
    expect(await allowed("https://tool.example", method)).toBe("https://tool.example");
    expect(await allowed("https://tool.example.org", method)).toBeNull();
  }
  const preflight = await site.as(site.visitor(), () =>
    tokenPreflight(new Request(site.url, { headers: { origin: "https://tool.example" } })),
  );
  expect(preflight.headers.get("access-control-allow-headers")).toContain("Authorization");
});

test.each([
  [{ name: " " }, "api_token_name_invalid"],
  [{ name: "a".repeat(101) }, "api_token_name_invalid"],
  [{ days: "" }, "api_token_expiry_invalid"],
  [{ days: "-1" }, "api_token_expiry_invalid"],
  [{ days: "1e30" }, "api_token_expiry_invalid"],
  [{ scope: "admin" }, "scope_unknown"],
  [{ organization: "someone else's" }, "organization_unknown"],
  [{ shownTo: "someone else" }, "user_switched"],
])("asking with %j gives %s", async (fields, error) => {
  const site = await startWithAcme({ config });
  expect(await site.newToken(site.ada, fields)).toBe(error);
  expect(await onlyToken(site)).toBeUndefined();
});

test("creating takes the feature, a membership, room and a recent sign-in", async () => {
  const site = await startWithAcme();
  const ben = await site.person("ben");
  expect(await site.newToken(ben, { organization: site.id })).toBe("organization_unknown");
  const made = await Promise.all(Array.from({ length: 51 }, () => site.newToken(ben)));
  expect(made.filter((one) => !one.startsWith("foyer_"))).toEqual(["too_many_api_tokens"]);
  site.clock.advance(3600);
  expect(await site.newToken(site.ada)).toBe("reauthentication_required");

  const off = await withAcme(await startApp({ env: { ...site.env, AUTH_API_TOKENS: "false" } }));
  expect([await off.newToken(off.ada), await statusAt(off, made[0])]).toEqual(["feature_off", 404]);
});

test.each([
  ["it expires", (site) => site.clock.advance(30 * 86_400)],
  ["its user revokes it", (site, ben, id) => revoke(site, ben, id)],
  ["an admin revokes it", (site, ben, id) => site.admin.revokeApiToken(ben.id, id)],
  ["its user is disabled", (site, ben) => site.admin.disableUser(ben.id)],
  ["its user is deleted", (site, ben) => site.admin.deleteUser(ben.id)],
  [
    "its user leaves and comes back",
    (site, ben) =>
      site.send(ben, "leave").then(() => site.admin.organizations.addMember(site.id, ben.id)),
  ],
  ["its organization is deleted", (site) => site.admin.organizations.delete(site.id)],
  [
    "organizations are turned off",
    (site) => Object.assign(site.app.settings, { organizations: false }),
  ],
  [
    "a second factor becomes required",
    (site) => Object.assign(site.app.settings, { twoFactorRequired: true }),
  ],
  [
    "its user's domain is no longer allowed",
    (site) => Object.assign(site.app.config, { allowedEmailDomains: ["work.example"] }),
  ],
])("it stops when %s", async (_, end) => {
  const site = await startWithAcme();
  const ben = await site.person("ben", "member");
  const token = await site.newToken(ben, { organization: site.id });
  const { id } = await onlyToken(site);
  expect(await revoke(site, site.ada, id)).toBe("api_token_unknown");
  expect(await statusAt(site, token)).toBe(200);
  await end(site, ben, id);
  expect(await statusAt(site, token)).toBe(401);
});

test("cleanup keeps one with no expiry, and removes one that expired long ago", async () => {
  const site = await startWithAcme();
  const lasting = await site.newToken(site.ada, { days: "never" });
  await site.newToken(site.ada);
  site.clock.advance(61 * 86_400);
  await cleanUp(site.app);
  expect([await statusAt(site, lasting), (await rowsOf(site, "foyer_api_tokens")).length]).toEqual([
    200, 1,
  ]);
});

describe("for someone who signed in at a provider", () => {
  async function withBen(acme = {}) {
    const site = await withAcme(await startWithProvider({ acme, env: FEATURES }));
    const ben = site.visitor();
    site.provider.account = person("ben");
    await ben.signIn("acme");
    return { ...site, ben };
  }

  test.each([
    [{ ALLOW_PASSKEYS: "false" }, 401],
    [{ ALLOW_EMAIL: "false" }, 401],
    [{ ALLOW_API_TOKENS: "false" }, 401],
    [{ ALLOW_EMAIL: "false", ALLOW_API_TOKENS: "true" }, 200],
  ])("%j gives their token %i", async (rules, status) => {
    const site = await withBen();
    const token = await site.newToken(site.ben);
    const env = Object.fromEntries(
      Object.entries(rules).map(([name, value]) => [`AUTH_ACME_${name}`, value]),
    );
    const strict = await withAcme(await startApp({ env: { ...site.env, ...env } }));
    expect(await statusAt(strict, token)).toBe(status);
    expect(await strict.newToken(site.ben)).toMatch(
      status === 200 ? "foyer_" : "api_tokens_not_allowed",
    );
  });

  test("a recheck goes on after they sign out, and stops the token when the provider refuses", async () => {
    const site = await withBen({ recheckSeconds: "300" });
    const token = await site.newToken(site.ben);
    await site.ben.post("/api/auth/logout");
    site.clock.advance(3600);
    expect(await statusAt(site, token)).toBe(200);
    expect(site.provider.calls("token")).toHaveLength(2);

    site.provider.override.token = () => Response.json({ error: "invalid_grant" }, { status: 400 });
    site.clock.advance(3600);
    expect([await statusAt(site, token), (await onlyToken(site)).refused_at]).toEqual([
      401,
      expect.any(Number),
    ]);
  });
});

test.each([
  [{ organizations: { roles: ["two words"] } }, "organizations.roles"],
  [{ apiTokens: { scopes: { 'a"b': "" } } }, "apiTokens.scopes"],
  [{ apiTokens: { origins: ["https://tool.example/"] } }, "no final slash"],
])("%j stops the start", async (config, cause) => {
  await expect(startApp({ config })).rejects.toThrow(cause);
});
