import { exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from "jose";
import { describe, expect, onTestFinished, test } from "vitest";
import { cleanUp } from "../../../lib/runtime/cleanup";
import { rowsOf } from "../../support/accounts";
import { serve } from "../../support/loopback-server";
import { DEVICE_GRANT, oauthSteps, startWithOAuth } from "../../support/oauth";
import { startApp } from "../../support/test-app";

const DAY = 86_400;
const redirect_uri = "https://app.example/back";
const USUAL = {
  client_name: "Example",
  redirect_uris: [redirect_uri],
  grant_types: ["authorization_code", "refresh_token"],
};

/** The app, and a client's own host. That is on loopback, so the app has to list it. */
async function startWithHost(document: object = {}, { isListed = true } = {}) {
  const host = {
    asked: [] as string[],
    answers: new Map<string, () => Response | Promise<Response>>(),
  };
  const server = await serve(({ url }) => {
    const { pathname } = new URL(url);
    host.asked.push(pathname);
    return host.answers.get(pathname)?.() ?? new Response(null, { status: 404 });
  });
  onTestFinished(server.stop);
  const client_id = `${server.url}/client.json`;
  const publish = (more: object, headers = {}) =>
    host.answers.set("/client.json", () =>
      Response.json({ client_id, ...USUAL, ...more }, { headers }),
    );
  publish(document);
  const env = isListed ? { AUTH_SSO_PRIVATE_HOSTS: new URL(server.url).host } : {};
  const site = await startWithOAuth({ env });
  const begin = (fields = {}) => site.oauth.authorize({ client_id, redirect_uri, ...fields });
  return { ...site, ...host, server, client_id, publish, begin };
}

test.each([
  [
    "hosted Claude",
    {
      grant_types: [...USUAL.grant_types, "urn:ietf:params:oauth:grant-type:jwt-bearer"],
      token_endpoint_auth_method: "none",
    },
    redirect_uri,
  ],
  [
    "Claude Code",
    { redirect_uris: ["http://localhost/callback", "http://127.0.0.1/callback"] },
    "http://localhost:51004/callback",
  ],
  [
    "ChatGPT",
    {
      token_endpoint_auth_method: "private_key_jwt",
      token_endpoint_auth_methods_supported: ["none", "private_key_jwt"],
      jwks_uri: "https://127.0.0.1:1/keys",
    },
    redirect_uri,
  ],
  [
    "Codex",
    { application_type: "native", redirect_uris: ["http://127.0.0.1/callback"] },
    "http://127.0.0.1:40123/callback",
  ],
  [
    "Cursor",
    {
      redirect_uris: [redirect_uri, "https://other.example/back", "http://localhost:8787/callback"],
    },
    "http://localhost:8787/callback",
  ],
  [
    "VS Code",
    {
      grant_types: [...USUAL.grant_types, DEVICE_GRANT],
      redirect_uris: ["http://127.0.0.1:33418/", redirect_uri],
    },
    "http://127.0.0.1:50211/",
  ],
])("a document in the shape of that of %s gets in, with one fetch", async (_who, document, uri) => {
  const site = await startWithHost(document);
  const { client_id } = site;
  const tokens = await site.oauth.connect(site.ada, {
    client_id,
    redirect_uri: uri,
    scope: "offline_access",
  });
  const { access_token } = await site.oauth.refresh(tokens, { client_id });
  expect((await (await site.call(access_token)).json()).client).toEqual({
    id: client_id,
    name: "Example",
    kind: "document",
    host: "127.0.0.1",
  });
  expect(site.asked).toEqual(["/client.json"]);
});

test("a document that lists the device grant can use it", async () => {
  const site = await startWithHost({ grant_types: [DEVICE_GRANT], redirect_uris: undefined });
  const { client_id } = site;
  const device = await site.oauth.post("device", { client_id });
  await site.oauth.decide(site.ada, { user_code: device.user_code });
  expect(await site.oauth.statusOf(await site.oauth.poll(device, { client_id }))).toBe(200);
});

test("a document that calls itself Claude is shown with both its hosts, and its logo is never fetched or shown", async () => {
  const site = await startWithHost();
  site.publish({
    client_name: "Claude",
    logo_uri: `${site.server.url}/logo.png`,
    client_uri: "https://claude.example",
  });
  const page = await site.oauth.page(site.ada, (await site.begin()).handle);
  expect(page).toMatchObject({
    client: { name: "Claude", kind: "document", host: "127.0.0.1" },
    destination: { host: "app.example", isOnDevice: false },
  });
  expect(JSON.stringify(page)).not.toMatch(/logo|claude\.example/);
  expect(site.asked).toEqual(["/client.json"]);
});

test("a document on a private address is never asked for, and the page does not say why", async () => {
  const site = await startWithHost({}, { isListed: false });
  const { response } = await site.begin();
  expect([response.status, site.asked]).toEqual([400, []]);
  expect(await response.text()).not.toContain("AUTH_SSO_PRIVATE_HOSTS");
  expect(JSON.stringify(site.logs)).toContain("AUTH_SSO_PRIVATE_HOSTS");
});

test("a document that is wrong is refused with its fault, and is not kept", async () => {
  const site = await startWithHost();
  const faultOf = async (fields = {}) => {
    const { response } = await site.begin(fields);
    expect(response.status).toBe(400);
    return /<code>(.*)<\/code>/.exec(await response.text())[1];
  };
  for (const [document, fault] of [
    [{ client_id: "https://app.example/client.json" }, "its own URL"],
    [{ client_name: undefined }, "client_name"],
    [{ redirect_uris: [] }, "redirect_uris"],
    [{ client_secret: "shared" }, "secret"],
    [{ token_endpoint_auth_method: "client_secret_post" }, "token_endpoint_auth_method"],
    [{ padding: "x".repeat(17_000) }, "16384 bytes"],
  ] as const) {
    site.publish(document);
    expect(await faultOf()).toContain(fault);
  }
  site.answers.set("/client.json", () => new Response("<html>"));
  expect(await faultOf()).toContain("JSON");
  site.answers.set("/client.json", () => Response.redirect(`${site.server.url}/moved.json`));
  expect(await faultOf()).toContain("answered 302");
  for (const path of ["", "/", "/a/../client.json", "/client.json#x"])
    expect(await faultOf({ client_id: site.server.url + path })).toContain("usual form");
  expect(new Set(site.asked)).toEqual(new Set(["/client.json"]));
  expect(await rowsOf(site, "foyer_oauth_clients")).toEqual([]);

  site.publish({});
  expect((await site.begin()).response.status).toBe(303);
});

test("a copy is kept for as long as its host says, from five minutes to a day", async () => {
  const site = await startWithHost();
  for (const [cacheControl, seconds] of [
    ["no-store", 300],
    ["max-age=7200", 7200],
    ["max-age=31536000", DAY],
  ] as const) {
    site.publish({}, { "cache-control": cacheControl });
    await Promise.all([site.begin(), site.begin(), site.begin()]);
    site.clock.advance(seconds - 5);
    await site.begin();
    expect(site.asked.splice(0)).toHaveLength(1);
    site.clock.advance(5);
  }
  site.publish({ redirect_uris: ["https://new.example/back"] });
  expect((await site.begin()).response.status).toBe(400);
});

test("while its host is down, grants go on refreshing for a week, and none is called dead", async () => {
  const site = await startWithHost();
  const { client_id } = site;
  let tokens = await site.oauth.connect(site.ada, { client_id, redirect_uri });
  await site.server.stop();
  site.clock.advance(6 * DAY);
  tokens = await site.oauth.refresh(tokens, { client_id });
  expect(await site.oauth.statusOf(tokens)).toBe(200);
  expect((await site.begin()).response.status).toBe(503);
  site.clock.advance(2 * DAY);
  expect((await site.oauth.refresh(tokens, { client_id })).error).toBe("temporarily_unavailable");

  await site.server.resume();
  tokens = await site.oauth.refresh(tokens, { client_id });
  expect(tokens.status).toBe(200);
  // A document that has been taken down is no outage.
  site.answers.clear();
  site.clock.advance(DAY);
  expect((await site.oauth.refresh(tokens, { client_id })).error).toBe("invalid_client");
  // Nor does an outage bring it back.
  await site.server.stop();
  expect((await site.oauth.refresh(tokens, { client_id })).error).toBe("temporarily_unavailable");
});

test("a document is kept while a request of its client is open, and soon goes if nobody allows it", async () => {
  const site = await startWithHost();
  await site.begin();
  for (const [hours, count] of [
    [1.9, 1],
    [0.9, 1],
    [2.1, 0],
  ]) {
    site.clock.advance(hours * 3600);
    await cleanUp(site.app);
    expect(await rowsOf(site, "foyer_oauth_clients")).toHaveLength(count);
    await site.begin();
  }
});

test("a host that never answers is given up on", { timeout: 20_000 }, async () => {
  const site = await startWithHost();
  site.answers.set("/client.json", () => new Promise(() => {}));
  expect(await (await site.begin()).response.text()).toContain("answers in 4 seconds");
});

test("strangers' fetches are bounded, lock no known client out, and a token request fetches no unknown document", async () => {
  const site = await startWithHost();
  await site.begin();
  site.clock.advance(DAY);
  await site.oauth.refresh(
    { refresh_token: "x" },
    { client_id: `${site.server.url}/unknown.json` },
  );
  for (let count = 0; count < 70; count++)
    await site.begin({ client_id: `${site.client_id}?${count}` });
  expect(site.asked).toHaveLength(61);
  expect((await site.begin()).response.status).toBe(303);
});

describe("a client that allows only private_key_jwt", () => {
  async function startWithKeys() {
    const site = await startWithHost();
    const { client_id } = site;
    site.publish({
      token_endpoint_auth_method: "private_key_jwt",
      jwks_uri: `${site.server.url}/keys`,
    });
    async function newKey(kid: string, isPublished = true) {
      const { publicKey, privateKey } = await generateKeyPair("ES256");
      const jwk = { ...(await exportJWK(publicKey)), kid };
      if (isPublished) site.answers.set("/keys", () => Response.json({ keys: [jwk] }));
      const sign = async (claims = {}) =>
        asserting(
          await new SignJWT(claimsWith(claims))
            .setProtectedHeader({ alg: "ES256", kid })
            .sign(privateKey),
        );
      return Object.assign(sign, { jwk });
    }
    const claimsWith = (more) => ({
      iss: client_id,
      sub: client_id,
      aud: site.url,
      jti: crypto.randomUUID(),
      exp: site.app.now() / 1000 + 60,
      ...more,
    });
    const asserting = (client_assertion) => ({
      client_id: undefined,
      client_assertion_type: "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
      client_assertion,
    });
    return { ...site, newKey, claimsWith, asserting };
  }

  test("is verified against its keys, and each assertion works once", async () => {
    const site = await startWithKeys();
    const [sign, forge] = [await site.newKey("one"), await site.newKey("one", false)];
    const asked = await site.oauth.allow(site.ada, { client_id: site.client_id, redirect_uri });
    const now = site.app.now() / 1000;
    const wrong = [
      {},
      await forge(),
      site.asserting("not a JWT"),
      site.asserting(new UnsecuredJWT(site.claimsWith({})).encode()),
      { ...(await sign()), client_assertion_type: "other" },
      ...(await Promise.all(
        [
          { aud: "https://other.example" },
          { aud: [site.url, "https://other.example"] },
          { iss: "cli" },
          { exp: now - 120 },
          { exp: now + DAY },
          { exp: undefined },
          { jti: undefined },
        ].map((claims) => sign(claims)),
      )),
    ];
    for (const proof of wrong)
      expect((await site.oauth.post("token", { ...asked, ...proof })).error).toBe("invalid_client");

    const proof = await sign({ aud: `${site.url}/api/auth/oauth/token` });
    const tokens = await site.oauth.post("token", { ...asked, ...proof });
    expect((await site.oauth.refresh(tokens, proof)).error_description).toContain("used before");
    expect((await site.oauth.refresh(tokens, await sign())).status).toBe(200);
    expect(site.asked.filter((path) => path === "/keys")).toHaveLength(1);
  });

  test("can change its key, and goes on while its host is down, also on another instance", async () => {
    const site = await startWithKeys();
    const old = await site.newKey("old");
    const asked = await site.oauth.allow(site.ada, { client_id: site.client_id, redirect_uri });
    let tokens = await site.oauth.post("token", { ...asked, ...(await old()) });
    const sign = await site.newKey("new");
    tokens = await site.oauth.refresh(tokens, await sign());
    expect((await site.oauth.refresh(tokens, await old())).error).toBe("invalid_client");
    await site.server.stop();
    site.clock.advance(DAY);
    await cleanUp(site.app);
    const other = await startApp({ env: site.env, clock: site.clock });
    expect((await oauthSteps(other).refresh(tokens, await sign())).status).toBe(200);
  });

  test("is stopped by taking its keys down, however often it tries", async () => {
    const site = await startWithKeys();
    const sign = await site.newKey("one");
    const asked = await site.oauth.allow(site.ada, { client_id: site.client_id, redirect_uri });
    const tokens = await site.oauth.post("token", { ...asked, ...(await sign()) });
    site.answers.delete("/keys");
    site.clock.advance(3600);
    const statuses = new Set();
    for (let count = 0; count < 8; count++)
      statuses.add((await site.oauth.refresh(tokens, await sign())).status);
    expect([...statuses]).toEqual([401, 503]);
  });

  test("counts as a stranger until a user has allowed it", async () => {
    const site = await startWithKeys();
    const sign = await site.newKey("one");
    await site.begin();
    const limited = oauthSteps(await startApp({ env: { ...site.env, AUTH_RATE_LIMIT: "1" } }));
    const revoke = async () =>
      (await limited.post("revoke", { token: "x", ...(await sign()) })).status;
    expect([await revoke(), await revoke()]).toEqual([200, 429]);
    await site.oauth.allow(site.ada, { client_id: site.client_id, redirect_uri });
    expect(await revoke()).toBe(200);
  });

  test("has its keys fetched as carefully as its document", async () => {
    const site = await startWithKeys();
    const sign = await site.newKey("one");
    let calls = 0;
    const unlisted = await serve(() => Response.json({ keys: [sign.jwk], calls: ++calls }));
    onTestFinished(unlisted.stop);
    site.publish({
      token_endpoint_auth_method: "private_key_jwt",
      jwks_uri: `${unlisted.url}/keys`,
    });
    const asked = await site.oauth.allow(site.ada, { client_id: site.client_id, redirect_uri });
    expect([
      (await site.oauth.post("token", { ...asked, ...(await sign()) })).error,
      calls,
    ]).toEqual(["invalid_client", 0]);
  });

  test("can also register, with its keys in the registration", async () => {
    const site = await startWithKeys();
    const sign = await site.newKey("one", false);
    const { client_id } = await site.oauth.register({
      ...USUAL,
      token_endpoint_auth_method: "private_key_jwt",
      jwks: { keys: [sign.jwk] },
    });
    const asked = await site.oauth.allow(site.ada, { client_id, redirect_uri });
    expect(
      (
        await site.oauth.post("token", {
          ...asked,
          ...(await sign({ iss: client_id, sub: client_id })),
        })
      ).status,
    ).toBe(200);
  });
});
