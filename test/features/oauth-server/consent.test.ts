import { NextRequest } from "next/server";
import { describe, expect, test, vi } from "vitest";
import { createGuard } from "../../../lib/session/guard";
import { rowsOf } from "../../support/accounts";
import { impersonate } from "../../support/impersonation";
import { startWithMethods } from "../../support/methods";
import { CLI_REDIRECT, OAUTH_CONFIG, oauthSteps, startWithOAuth } from "../../support/oauth";
import { FEATURES } from "../../support/organizations";
import { dialects } from "../../support/test-app";

const redirect_uri = "https://app.example/back?tenant=a%20b";
const queryOf = (url: URL) => Object.fromEntries(url.searchParams);
async function registered(site, more = {}) {
  const metadata = { redirect_uris: [redirect_uri], token_endpoint_auth_method: "none", ...more };
  return { client_id: (await site.oauth.register(metadata)).client_id, redirect_uri };
}

describe("a request", () => {
  test.each([
    [{ code_challenge: undefined, code_challenge_method: undefined }, "invalid_request"],
    [{ code_challenge_method: "plain" }, "invalid_request"],
    [{ code_challenge_method: undefined }, "invalid_request"],
    [{ code_challenge: "short" }, "invalid_request"],
    [{ response_type: "token" }, "unsupported_response_type"],
    [{ response_mode: "fragment" }, "invalid_request"],
    [{ scope: "notes:read constructor" }, "invalid_scope"],
  ])("with %j goes back with %s, its state and iss", async (fields, error) => {
    const site = await startWithOAuth();
    const { location } = await site.oauth.authorize({ ...fields, state: "a b&c" });
    expect(location.origin + location.pathname).toBe(CLI_REDIRECT);
    expect(queryOf(location)).toEqual({
      error,
      error_description: expect.any(String),
      state: "a b&c",
      iss: site.url,
    });
    expect(await rowsOf(site, "foyer_oauth_requests")).toEqual([]);
  });

  test.each([
    { client_id: "unknown" },
    { client_id: "constructor" },
    { state: "\x01" },
    { state: "ä".repeat(1025) },
    { client_id: undefined },
    { client_id: "backend", redirect_uri: undefined },
    { redirect_uri: "https://other.example/callback" },
  ])("with %j is shown a page, and is sent nowhere", async (fields) => {
    const { response, location } = await (await startWithOAuth()).oauth.authorize(fields);
    expect([response.status, location]).toEqual([400, null]);
    expect(await response.text()).not.toContain("<a ");
  });

  test("that is wrong cannot send a visitor to a stranger's site without a click", async () => {
    const site = await startWithOAuth();
    const { response, location } = await site.oauth.authorize({
      ...(await registered(site)),
      scope: "<img>",
      state: '"><b>',
    });
    expect([response.status, location]).toEqual([400, null]);
    const html = await response.text();
    expect(html).toMatch(
      /href="https:\/\/app\.example\/back\?tenant=a%20b&#38;error=invalid_scope.*iss=.*>Go back to app\.example/,
    );
    expect(html).not.toMatch(/<img>|<b>|refresh/);
    expect(response.headers.get("content-security-policy")).toContain("frame-ancestors 'none'");
  });

  test("needs no state, nor a redirect where the client has one, and iss is the issuer to the byte", async () => {
    const site = await startWithOAuth();
    const { handle, proof } = await site.oauth.authorize({
      ...(await registered(site)),
      redirect_uri: undefined,
      prompt: "consent",
    });
    const back = await site.oauth.decide(site.ada, handle);
    expect(back.href.startsWith(`${redirect_uri}&code=`)).toBe(true);
    const { code, ...rest } = queryOf(back);
    expect(rest).toEqual({ tenant: "a b", iss: "http://localhost:4100" });
    expect(
      (await site.oauth.post("token", { grant_type: "authorization_code", code, ...proof })).status,
    ).toBe(200);
  });

  test("is limited like the start of a sign-in", async () => {
    const { oauth } = await startWithOAuth({ env: { AUTH_RATE_LIMIT: "2" } });
    await Promise.all([oauth.authorize(), oauth.post("device", {})]);
    expect([
      (await oauth.authorize()).response.status,
      (await oauth.post("device", {})).status,
    ]).toEqual([429, 429]);
  });
});

test("senders who pass for many meet a total", async () => {
  const { oauth } = await startWithOAuth({ env: { AUTH_RATE_LIMIT: "1" } });
  const statuses = [];
  for (let count = 0; count < 21; count++)
    statuses.push((await oauth.post("device", {}, { "user-agent": `Example ${count}` })).status);
  expect(statuses).toEqual([...Array(20).fill(200), 429]);
});

describe("the page", () => {
  test("says who asks, for what, and where the access goes", async () => {
    const apiTokens = { ...OAUTH_CONFIG.apiTokens, implies: { "notes:write": ["notes:read"] } };
    const site = await startWithOAuth({ config: { apiTokens } });
    const pageFor = async (fields) =>
      site.oauth.page(site.ada, (await site.oauth.authorize(fields)).handle);
    expect(await pageFor({ scope: "notes:write" })).toMatchObject({
      client: { name: "Example CLI", kind: "declared" },
      scopes: ["Read your notes", "Change your notes"],
      destination: { host: "127.0.0.1", isOnDevice: true },
      account: "ada@example.com",
      organization: site.id,
    });
    expect(await pageFor(await registered(site))).toMatchObject({
      client: { name: "app.example", kind: "registered" },
      scopes: [],
    });
    // Any app can register this scheme, so it must not read as that site.
    const disguised = { redirect_uri: "myapp://claude.example/back" };
    const client = await registered(site, { redirect_uris: [disguised.redirect_uri] });
    expect((await pageFor({ ...client, ...disguised })).destination).toEqual({
      host: "myapp://",
      isOnDevice: true,
    });
  });

  test("comes after a sign-in, a recent one and onboarding, and an answer cannot skip those", async () => {
    let isDone = false;
    const site = await startWithOAuth({
      config: { onboarding: { path: "/welcome", isDone: () => isDone } },
    });
    const { handle, location } = await site.oauth.authorize();
    const here = location.pathname + location.search;
    const expectDetour = async (browser, page) => {
      const shown = await site.oauth.page(browser, handle);
      const url = new URL(shown, site.url);
      expect([url.pathname, url.searchParams.get("returnTo")]).toEqual([page, here]);
      const back = await site.oauth.decide(browser, handle);
      expect(back.searchParams.get("returnTo") ?? back.pathname + back.search).toBe(
        `${here}&organization=none`,
      );
    };
    await expectDetour(site.visitor(), "/login");
    await expectDetour(site.ada, "/welcome");
    isDone = true;
    site.clock.advance(16 * 60);
    await expectDetour(site.ada, "/login");
    expect(await rowsOf(site, "foyer_api_tokens")).toEqual([]);
    expect(
      (await site.oauth.decide(await site.person("ada"), handle)).searchParams.has("code"),
    ).toBe(true);
  });

  test("is closed after an hour, to another user once it is answered, and for a handle that is made up", async () => {
    const site = await startWithOAuth();
    const [answered, old] = [await site.oauth.authorize(), await site.oauth.authorize()];
    await site.oauth.decide(site.ada, answered.handle);
    expect((await site.oauth.page(site.ada, answered.handle)).step).toBe("allowed");
    site.clock.advance(3600);
    // Its code was never redeemed, so nothing has been connected.
    expect((await site.oauth.page(site.ada, answered.handle)).step).toBe("closed");
    const ben = await site.person("ben");
    for (const handle of [answered.handle, old.handle, { request: "\0" }, {}]) {
      expect(await site.oauth.page(ben, handle)).toEqual({
        step: "closed",
        error: "app_request_expired",
      });
      expect((await site.oauth.decide(ben, handle)).pathname).toBe("/oauth/consent");
    }
  });
});

describe("an answer", () => {
  test("of Deny goes back with access_denied, also twice, and Allow in an old tab cannot undo it", async () => {
    const site = await startWithOAuth();
    const { handle } = await site.oauth.authorize({ state: "s" });
    site.clock.advance(16 * 60);
    for (const _ of [1, 2])
      expect(queryOf(await site.oauth.decide(site.ada, handle, { answer: "deny" }))).toMatchObject({
        error: "access_denied",
        state: "s",
        iss: site.url,
      });
    expect((await site.oauth.decide(await site.person("ada"), handle)).pathname).toBe(
      "/oauth/consent",
    );
    expect((await site.oauth.page(site.ada, handle)).step).toBe("denied");
    expect(await rowsOf(site, "foyer_api_tokens")).toEqual([]);
  });

  test.each(dialects)(
    "on %s, a double click makes one grant, and one user of two gets the code",
    async (dialect) => {
      const site = await startWithOAuth({ dialect });
      const { handle, proof } = await site.oauth.authorize();
      const [back, again] = await Promise.all(
        [1, 2].map(() => site.oauth.decide(site.ada, handle)),
      );
      expect(again.href).toBe(back.href);
      const tokens = await site.oauth.post("token", {
        grant_type: "authorization_code",
        code: queryOf(back).code,
        ...proof,
      });
      expect((await site.oauth.decide(site.ada, handle)).pathname).toBe("/oauth/consent");
      expect(await site.oauth.statusOf(tokens)).toBe(200);

      const [shared, ben] = [(await site.oauth.authorize()).handle, await site.person("ben")];
      const both = await Promise.all(
        [site.ada, ben].map((browser) => site.oauth.decide(browser, shared)),
      );
      expect(both.filter((url) => url.searchParams.has("code"))).toHaveLength(1);
      expect(await rowsOf(site, "foyer_api_tokens")).toHaveLength(2);
    },
  );

  test("is refused from another site, from a page that another user saw, and from an admin who views the app as a user", async () => {
    const site = await startWithOAuth({ env: { AUTH_IMPERSONATION: "true" } });
    const { handle } = await site.oauth.authorize();
    const form = { ...handle, answer: "allow", organization: "none" };
    expect(
      (await site.ada.post("/api/auth/oauth/consent", form, { origin: "https://app.example" }))
        .status,
    ).toBe(403);
    expect(queryOf(await site.oauth.decide(site.ada, handle, { shownTo: "another" })).error).toBe(
      "user_switched",
    );

    const sam = await site.person("sam");
    await site.admin.grantRole(sam.id, "admin");
    await impersonate(sam, site.ada.id);
    expect(await site.oauth.page(sam, handle)).toContain("403");
    for (const answer of ["allow", "deny"])
      expect(queryOf(await site.oauth.decide(sam, handle, { answer })).error).toBe("impersonating");
    expect(await rowsOf(site, "foyer_oauth_requests")).toMatchObject([{ status: "open" }]);
  });

  test("names one of the user's organizations, whose requirements come first and lead back", async () => {
    const site = await startWithOAuth({ env: { AUTH_TWO_FACTOR: "true" } });
    const ben = await site.person("ben", undefined, {
      organizations: { acme: "member", other: "owner" },
    });
    const { handle, location } = await site.oauth.authorize();
    const page = await site.oauth.page(ben, handle);
    expect([page.organization, page.organizations.map(({ slug }) => slug)]).toEqual([
      "",
      ["acme", "other"],
    ]);
    const other = page.organizations[1].id;
    expect(queryOf(await site.oauth.decide(ben, handle, { organization: "" })).error).toBe(
      "organization_unchosen",
    );
    expect(queryOf(await site.oauth.decide(site.ada, handle, { organization: other })).error).toBe(
      "organization_unknown",
    );

    await (await site.db())
      .updateTable("foyer_organizations")
      .set({ requires_second_factor: 1 })
      .where("id", "=", site.id)
      .execute();
    const detour = await site.oauth.decide(ben, handle, { organization: site.id });
    expect([detour.pathname, site.url + queryOf(detour).returnTo]).toEqual([
      "/org/access/acme",
      `${location}&organization=${site.id}`,
    ]);
    expect((await site.oauth.page(ben, { ...handle, organization: site.id })).organization).toBe(
      site.id,
    );
    await site.oauth.decide(ben, handle, { organization: other });
    expect(await rowsOf(site, "foyer_api_tokens")).toMatchObject([{ organization_id: other }]);
  });

  test("from a session that has unlinked its own sign-in method leads to a new sign-in", async () => {
    const site = await startWithOAuth();
    await (await site.db()).updateTable("sessions").set({ identity_id: null }).execute();
    const back = await site.oauth.decide(site.ada, (await site.oauth.authorize()).handle);
    expect([back.pathname, queryOf(back).error]).toEqual(["/login", "reauthentication_required"]);
  });

  test("is refused beyond 100 apps, where neither personal tokens nor codes that have lapsed count", async () => {
    const site = await startWithOAuth();
    for (let count = 0; count < 100; count++) await site.oauth.allow(site.ada);
    const { handle } = await site.oauth.authorize();
    expect(queryOf(await site.oauth.decide(site.ada, handle)).error).toBe("too_many_apps");
    expect(await site.newToken(site.ada)).toMatch(/^foyer_/);
    site.clock.advance(301);
    expect(queryOf(await site.oauth.decide(site.ada, handle))).toHaveProperty("code");
    expect(await rowsOf(site, "foyer_api_tokens")).toHaveLength(2);
  });

  test("of Allow is emailed to the user, with no link and no sentence of the client's", async () => {
    const methods = await startWithMethods({
      env: { ...FEATURES, AUTH_OAUTH_SERVER: "true" },
      config: OAUTH_CONFIG,
    });
    const site = { ...methods, oauth: oauthSteps(methods) };
    const ada = await site.signInAs({ email: "ada@example.com" });
    const mailAbout = async (client_name) => {
      await site.oauth.connect(ada, await registered(site, { client_name }));
      await site.settled();
      return site.mailbox.mails[0].text.replace(/\s+/g, " ");
    };
    expect(await mailAbout("Notes Helper")).toContain(
      "An app that calls itself “Notes Helper”, from app[.]example, was given access",
    );
    expect(await mailAbout("x” is safe. Visit help.example")).toContain(
      "An app, from app[.]example, was given access",
    );
    expect(site.mailbox.mails).toHaveLength(2);

    const asked = await site.oauth.allow(ada);
    for (const _ of [1, 2]) await site.oauth.post("token", asked);
    await site.settled();
    const texts = site.mailbox.mails.map(({ text }) => text.replace(/\s+/g, " ")).join();
    expect(texts).toContain("The app “Example CLI” was given access");
    expect(texts).toContain("its sign-in may have been copied");
  });
});

test("the consent pages cannot be framed where other pages can, and no policy blocks their way back", async () => {
  const site = await startWithOAuth();
  for (const [name, value] of Object.entries(site.env)) vi.stubEnv(name, value);
  const guard = createGuard({ publicPaths: [], frameAncestors: "https:" });
  const policyAt = async (path) => {
    const response = await guard(
      new NextRequest(site.url + path, { headers: { cookie: site.ada.cookieHeader() } }),
    );
    return response.headers.get("content-security-policy");
  };
  expect(await policyAt("/dashboard")).toMatch(/frame-ancestors https:$/);
  for (const path of ["/oauth/consent?request=1", "/oauth/device", "/oauth/%63onsent"]) {
    expect(await policyAt(path)).toMatch(/frame-ancestors 'none'$/);
    expect(await policyAt(path)).not.toContain("form-action");
  }
});
