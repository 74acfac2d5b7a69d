import { createMcpHandler, McpServer } from "@modelcontextprotocol/server";
import { describe, expect, test } from "vitest";
import { requireMember, requirePermission, signJwt, withToken, withUser } from "../../../lib/auth";
import { rowsOf } from "../../support/accounts";
import { AUDIENCE, KEY_SET, verify } from "../../support/backend-jwts";
import { submitAction } from "../../support/forms";
import { impersonate } from "../../support/impersonation";
import { BACKEND_SECRET, startWithOAuth } from "../../support/oauth";
import { startWithAcme } from "../../support/organizations";
import { dialects } from "../../support/test-app";

const lifeOf = ({ iat, exp }) => exp - iat;

describe.each(dialects)("on %s", (dialect) => {
  async function start(options = {}) {
    const site = await startWithOAuth({ dialect, ...options });
    const requestWith = (token: string, browser) =>
      new Request(`${site.url}/api/search`, {
        headers: { authorization: `Bearer ${token}`, cookie: browser.cookieHeader() },
      });
    const answering = (work) =>
      withToken("profile", async (_, caller) => new Response(await work(caller)));
    return {
      ...site,
      requestWith,
      answering,
      claimsAs: async (browser, work = () => signJwt(AUDIENCE)) =>
        verify(site, await site.as(browser, work)),
      /** Runs `work` within `withToken`, in a request that also has this browser's cookie. */
      async byToken(token: string, work = (_caller) => signJwt(AUDIENCE), browser = site.ada) {
        const request = requestWith(token, browser);
        return (await site.as(browser, () => answering(work)(request, {}))).text();
      },
    };
  }

  test("a signed-in user's JWT has their claims, and lasts five minutes", async () => {
    const site = await start();
    await site.admin.grantRole(site.ada.id, "support");
    const jwt = await site.as(site.ada, () => signJwt(AUDIENCE));
    const claims = await verify(site, jwt);
    expect(claims).toEqual({
      iss: site.url,
      aud: AUDIENCE,
      sub: site.ada.id,
      iat: expect.any(Number),
      exp: claims.iat + 300,
      jti: expect.any(String),
      roles: ["support"],
      email: "ada@example.com",
      email_verified: true,
    });
    expect((await site.claimsAs(site.ada)).jti).not.toBe(claims.jti);
    site.clock.advance(301);
    await expect(verify(site, jwt)).rejects.toThrow('"exp"');
  });

  test("an address that is not verified says so, and with no address there is no flag", async () => {
    const site = await start();
    const change = async (columns) => (await site.db()).updateTable("users").set(columns).execute();
    await change({ email_verified: 0 });
    expect(await site.claimsAs(site.ada)).toMatchObject({ email_verified: false });
    await change({ email: null });
    expect(Object.keys(await site.claimsAs(site.ada)).join()).not.toContain("email");
  });

  test("nobody who is signed out or disabled gets one", async () => {
    const site = await start();
    await site.admin.disableUser(site.ada.id);
    for (const browser of [site.visitor(), site.ada])
      expect(await submitAction(site, browser, () => signJwt(AUDIENCE))).toMatch(/^\/login/);
  });

  test("a life or an audience that cannot be is refused", async () => {
    const site = await start();
    const sign = (audience, options?) => site.as(site.ada, () => signJwt(audience, options));
    expect(lifeOf(await verify(site, await sign(AUDIENCE, { seconds: 3600 })))).toBe(3600);
    for (const seconds of [0, -1, 1.5, 3601, Number.NaN, Infinity, "60", null])
      await expect(sign(AUDIENCE, { seconds })).rejects.toThrow("from 1 to 3600");
    for (const audience of [undefined, "", "a b", "a\n", [AUDIENCE], "a".repeat(1001)])
      await expect(sign(audience)).rejects.toThrow("needs an audience");
  });

  test("within withUser it signs without the store, once it has a key", async () => {
    const site = await start();
    const { store } = site.app;
    const handler = withUser(async () => {
      const { open } = store;
      store.open = () => Promise.reject(new Error("The store was asked"));
      return new Response(await signJwt(AUDIENCE).finally(() => Object.assign(store, { open })));
    });
    // The clock stands still, or a slow machine would come to read the key again.
    const now = site.app.now();
    site.app.now = () => now;
    await site.claimsAs(site.ada);
    const response = await site.as(site.ada, () => handler(site.requestWith("", site.ada), {}));
    expect((await verify(site, await response.text())).sub).toBe(site.ada.id);
  });

  test("a membership adds its organization, as Foyer has read it", async () => {
    const site = await start();
    const ben = await site.person("ben", "member");
    const claims = await site.claimsAs(ben, async () => {
      const membership = await requireMember("acme");
      const user = { ...membership.user, id: site.ada.id };
      membership.organization.id = "another";
      return signJwt(AUDIENCE, { for: { ...membership, user, roles: ["owner"] } });
    });
    expect(claims).toMatchObject({
      sub: ben.id,
      org_id: site.id,
      org_slug: "acme",
      org_roles: ["member"],
    });
  });

  test("what Foyer has not checked in this request cannot stand in", async () => {
    const site = await start();
    const sign = (given) => site.as(site.ada, () => signJwt(AUDIENCE, { for: given }));
    const kept = await site.as(site.ada, () => requireMember("acme"));
    for (const given of [null, site.ada.id, kept.user, { user: kept.user }, structuredClone(kept)])
      await expect(sign(given)).rejects.toThrow("takes what requireMember()");
    await expect(sign(kept)).rejects.toThrow("from another request");

    let caller: unknown;
    await site.byToken(await site.newToken(site.ada, { organization: site.id }), async (one) => {
      caller = one;
      return "";
    });
    await expect(sign(caller)).rejects.toThrow("from another request");
  });

  test("within withToken it is for the caller, whoever's cookie has come", async () => {
    const site = await start();
    const ben = await site.person("ben", "member");
    const token = await site.newToken(ben);
    for (const work of [undefined, (caller) => signJwt(AUDIENCE, { for: caller })]) {
      const claims = await verify(site, await site.byToken(token, work));
      expect(claims).toMatchObject({ sub: ben.id, scope: "profile" });
      expect([claims.client_id, claims.org_id, lifeOf(claims)]).toEqual([
        undefined,
        undefined,
        300,
      ]);
    }
    for (const given of [
      () => requireMember("acme"),
      (caller) => ({ ...caller, organization: { id: site.id } }),
    ])
      await expect(
        site.byToken(token, async (caller) => signJwt(AUDIENCE, { for: await given(caller) })),
      ).rejects.toThrow("only for the token's caller");

    const wrapped = async () => {
      await site.answering(() => "")(site.requestWith(token, site.ada), {});
      return signJwt(AUDIENCE);
    };
    await expect(site.as(site.ada, wrapped)).rejects.toThrow("within the handler");
  });

  test("two callers in one request are kept apart", async () => {
    const site = await start();
    const people = [await site.person("ben"), await site.person("cam")];
    const tokens = [await site.newToken(people[0]), await site.newToken(people[1])];
    const handler = site.answering(() => signJwt(AUDIENCE));
    const responses = await site.as(site.ada, () =>
      Promise.all(tokens.map((token) => handler(site.requestWith(token, site.ada), {}))),
    );
    for (const [index, response] of responses.entries())
      expect((await verify(site, await response.text())).sub).toBe(people[index].id);
  });

  test("an MCP tool signs for its caller", async () => {
    const site = await start();
    const ben = await site.person("ben");
    const server = new McpServer({ name: "Example", version: "1.0.0" });
    server.registerTool("sign", {}, async () => ({
      content: [{ type: "text", text: await signJwt(AUDIENCE) }],
    }));
    const handler = withToken("profile", (request) =>
      createMcpHandler(() => server).fetch(request),
    );
    const request = new Request(`${site.url}/api/mcp`, {
      method: "POST",
      headers: {
        authorization: `Bearer ${await site.newToken(ben)}`,
        accept: "application/json, text/event-stream",
        "content-type": "application/json",
      },
      body: JSON.stringify({
        jsonrpc: "2.0",
        id: 1,
        method: "tools/call",
        params: { name: "sign" },
      }),
    });
    const answer = await (await site.as(site.ada, () => handler(request, {}))).text();
    expect((await verify(site, /eyJ[\w.-]+/.exec(answer)?.[0] ?? answer)).sub).toBe(ben.id);
  });

  test("an OAuth client's JWT agrees with introspection, and does not outlast its token", async () => {
    const site = await start({
      config: { organizations: { permissions: { "notes:search": ["owner"] } } },
    });
    const { access_token: token } = await site.oauth.connect(site.ada, {
      scope: "notes:read",
      organization: site.id,
    });
    const asked = { token, client_id: "backend", client_secret: BACKEND_SECRET };
    const { sub, exp, scope, roles } = await site.oauth.post("introspect", asked);
    site.clock.advance(exp - site.clock.now() / 1000 - 120);
    const jwt = await site.byToken(token, async () =>
      signJwt(AUDIENCE, { for: await requirePermission("acme", "notes:search") }),
    );
    expect(await verify(site, jwt)).toMatchObject({
      sub,
      exp,
      scope,
      roles,
      client_id: "cli",
      org_id: site.id,
      org_slug: "acme",
      org_roles: ["owner"],
    });

    const late = () => {
      site.clock.advance(121);
      return signJwt(AUDIENCE);
    };
    await expect(site.byToken(token, late)).rejects.toThrow("token expired");
  });

  test("nor does it outlast a personal token", async () => {
    const site = await start();
    const token = await site.newToken(site.ada);
    const [{ expires_at }] = await rowsOf(site, "foyer_api_tokens");
    site.clock.advance((expires_at - site.clock.now()) / 1000 - 120);
    expect((await verify(site, await site.byToken(token))).exp).toBe(Math.floor(expires_at / 1000));
  });

  test("an impersonator is named, and gets five minutes at most", async () => {
    const site = await start({ env: { AUTH_IMPERSONATION: "true" } });
    const sam = await site.person("sam");
    await site.admin.grantRole(sam.id, "admin");
    await impersonate(sam, site.ada.id);
    for (const given of [() => undefined, () => requireMember("acme")]) {
      const claims = await site.claimsAs(sam, async () =>
        signJwt(AUDIENCE, { for: await given(), seconds: 3600 }),
      );
      expect(claims).toMatchObject({ sub: site.ada.id, act: { sub: sam.id }, roles: [] });
      expect(lifeOf(claims)).toBe(300);
    }
  });

  test("it opens nothing in Foyer, even with the app as its audience", async () => {
    const site = await start();
    const jwt = await site.as(site.ada, () => signJwt(site.url));
    expect((await site.call(jwt)).status).toBe(401);
    const browser = site.visitor({ authorization: `Bearer ${jwt}` });
    for (const [name] of site.ada.cookies()) browser.cookies().set(name, jwt);
    expect(await browser.me()).toBeNull();
    const asked = { token: jwt, client_id: "backend", client_secret: BACKEND_SECRET };
    expect((await site.oauth.post("introspect", asked)).active).toBe(false);
    expect((await site.oauth.refresh({ refresh_token: jwt })).error).toBe("invalid_grant");
  });

  test("while it is off, the error names the variable, and there is no key", async () => {
    const site = await startWithAcme({ dialect });
    await expect(site.as(site.ada, () => signJwt(AUDIENCE))).rejects.toThrow("AUTH_OAUTH_SERVER");
    expect((await site.visitor().request(KEY_SET)).status).toBe(404);
    expect(await rowsOf(site, "foyer_signing_keys")).toEqual([]);
  });
});
