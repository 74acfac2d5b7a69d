import { decodeProtectedHeader } from "jose";
import { describe, expect, onTestFinished, test } from "vitest";
import { startDemo } from "../../../scripts/demo/provider";
import { expectOutcome, postFromOtherSite, withBrowser } from "../../support/openid";
import { person } from "../../support/scripted-provider";
import { keyOf } from "../../support/signing-keys";
import { startApp } from "../../support/test-app";
import { locationOf } from "../../support/visitor";

const APP = "http://localhost:4100";
const KEY_FOR = {
  RS256: "RSA",
  RS384: "RSA",
  RS512: "RSA",
  PS256: "RSA",
  PS384: "RSA",
  PS512: "RSA",
  ES256: "P-256",
  ES384: "P-384",
  ES512: "P-521",
  EdDSA: "Ed25519",
  Ed25519: "Ed25519",
};
const HMAC = ["HS256", "HS384", "HS512"];
const ALGORITHMS = [...HMAC, ...Object.keys(KEY_FOR)];
const keys = [...new Set(Object.values(KEY_FOR))].map((kind) => keyOf(kind).privateJwk);

/** The app and a real oidc-provider. `env` holds the ends of acme's variable names. */
async function startReal({ client = {}, features = {}, env = {}, ...configuration } = {}) {
  const demo = await startDemo({
    id: "acme",
    name: "Acme",
    accounts: [person("ada", { roles: [] })],
    appUrl: APP,
    client,
    configuration: {
      jwks: { keys },
      enabledJWA: {
        idTokenSigningAlgValues: ALGORITHMS,
        userinfoSigningAlgValues: ALGORITHMS,
        clientAuthSigningAlgValues: ALGORITHMS,
      },
      // Its logout notices go to the app's routes in this process, and nowhere else.
      fetch: (url, { method, headers, body }) =>
        new URL(url).origin === APP
          ? site.handle(new Request(url, { method, headers, body }))
          : Promise.reject(new Error(`${url} is not the app`)),
      features,
      ...configuration,
    },
  });
  onTestFinished(demo.stop);
  const own = Object.entries(env).map(([name, value]) => [`AUTH_ACME_${name}`, value]);
  const site = withBrowser(await startApp({ env: { ...demo.env, ...Object.fromEntries(own) } }));
  const { browser } = site;

  /** From the app to the provider, where Ada is chosen. Returns the URL that resumes the request. */
  async function approve() {
    const chooser = await browser.next(await browser.next("/api/auth/login/acme"));
    return locationOf(await browser.post(chooser, { account: "ada" }), chooser);
  }
  const signIn = async () => expectOutcome(site, await browser.follow(await approve()));
  const formAt = async (url) => {
    const html = await (await browser.request(url)).text();
    const fields = [...html.matchAll(/type="hidden" name="(\w+)" value="([^"]*)"/g)];
    const form = Object.fromEntries(fields.map(([, name, value]) => [name, value]));
    return { action: /action="([^"]+)"/.exec(html)[1], form };
  };
  const confirmLogout = async (url) => {
    const { action, form } = await formAt(url);
    return locationOf(await browser.post(action, { ...form, logout: "yes" }), action);
  };
  const userinfoStatus = async (token) =>
    (await fetch(`${demo.issuer}/me`, { headers: { authorization: `Bearer ${token}` } })).status;
  const stored = async () => site.app.vault.open((await site.rows("provider_tokens"))[0].sealed);
  return { ...site, demo, approve, signIn, formAt, confirmLogout, userinfoStatus, stored };
}

function authenticatingBy(method, alg?) {
  const key = KEY_FOR[alg] && keyOf(KEY_FOR[alg]);
  return {
    client: {
      token_endpoint_auth_method: method,
      token_endpoint_auth_signing_alg: alg,
      jwks: key && { keys: [key.jwk] },
    },
    env: {
      CLIENT_AUTH: method,
      ASSERTION_ALG: alg,
      PRIVATE_KEY: key?.pem.replaceAll("\n", "\\n"),
      KID: key?.jwk.kid,
      ...((key || method === "none") && { SECRET: undefined }),
    },
  };
}

test.each([
  ["client_secret_basic"],
  ["client_secret_post"],
  ["client_secret_jwt", "HS256"],
  ["private_key_jwt", "RS256"],
  ["none"],
])("%s works for PAR, the code, a refresh and revocation", async (method, alg) => {
  const site = await startReal({
    ...authenticatingBy(method, alg),
    features: { pushedAuthorizationRequests: { requirePushedAuthorizationRequests: true } },
    rotateRefreshToken: true,
  });
  await site.signIn();
  const first = await site.stored();

  const { strategy } = site.app.providers.get("acme");
  const fresh = await strategy.refresh(first);
  expect(fresh.refreshToken).not.toBe(first.refreshToken);
  expect(await site.userinfoStatus(fresh.accessToken)).toBe(200);

  await strategy.revoke(fresh, "ada");
  expect(await site.userinfoStatus(fresh.accessToken)).toBe(401);
  await expect(strategy.refresh(fresh)).rejects.toMatchObject({ code: "grant_rejected" });
});

test.each(ALGORITHMS)("%s works for assertions, ID tokens and signed userinfo", async (alg) => {
  const method = HMAC.includes(alg) ? "client_secret_jwt" : "private_key_jwt";
  const { client, env } = authenticatingBy(method, alg);
  const site = await startReal({
    client: { ...client, id_token_signed_response_alg: alg, userinfo_signed_response_alg: alg },
    env: { ...env, ID_TOKEN_ALG: alg, USERINFO_ALG: alg },
    features: { jwtUserinfo: { enabled: true } },
    // The email is then in userinfo alone.
    conformIdTokenClaims: true,
  });
  await site.signIn();
  expect((await site.browser.me()).user.email).toBe("ada@example.com");
  const [{ sealed_id_token }] = await site.rows("sessions");
  expect(decodeProtectedHeader(await site.app.vault.openIdToken(sealed_id_token)).alg).toBe(alg);
});

test("PAR can be turned on where it is not required", async () => {
  const site = await startReal({ env: { PAR: "true" } });
  const url = new URL(await site.browser.next("/api/auth/login/acme"));
  expect([...url.searchParams.keys()]).toEqual(["client_id", "request_uri"]);
  await site.signIn();
});

test("form_post works", async () => {
  const site = await startReal({ env: { RESPONSE_MODE: "form_post" } });
  const { action, form } = await site.formAt(await site.approve());
  expect(Object.keys(form)).toEqual(["code", "state", "iss"]);
  await expectOutcome(site, await postFromOtherSite(site, action, new URLSearchParams(form)));
});

test("max_age works", async () => {
  await (await startReal({ env: { MAX_AGE_SECONDS: "60" } })).signIn();
});

test("getAccessToken refreshes once, where a second use of the token would end the grant", async () => {
  const site = await startReal({ rotateRefreshToken: true });
  await site.signIn();
  const { accessToken: old } = await site.accessToken();
  site.clock.advance(3580);

  const results = await Promise.all([1, 2, 3, 4].map(() => site.accessToken()));
  const tokens = [...new Set(results.map(({ accessToken }) => accessToken))];
  expect(tokens).toHaveLength(1);
  expect(tokens).not.toContain(old);
  expect(await site.userinfoStatus(tokens[0])).toBe(200);
});

describe("logout", () => {
  const withBackChannel = (backchannel_logout_session_required) => ({
    client: {
      backchannel_logout_uri: `${APP}/api/auth/backchannel-logout/acme`,
      backchannel_logout_session_required,
    },
    features: { backchannelLogout: { enabled: true } },
  });

  test("from the app ends the provider's session too, and comes back", async () => {
    const site = await startReal(withBackChannel(true));
    const notices = [];
    site.demo.provider.on("backchannel.success", () => notices.push("accepted"));
    await site.signIn();
    expect(await site.browser.signIn("acme", { prompt: "none" })).toBe("/dashboard");

    const url = locationOf(await site.browser.post("/api/auth/logout/acme"));
    expect(await site.confirmLogout(url)).toBe(`${APP}/`);
    expect(notices).toEqual(["accepted"]);
    expect(await site.browser.signIn("acme", { prompt: "none" })).toContain("interaction_required");
    expect(await site.browser.me()).toBeNull();
  });

  test.each([true, false])("at the provider ends ours by back channel (sid: %s)", async (sid) => {
    const site = await startReal(withBackChannel(sid));
    await site.signIn();
    await site.confirmLogout(`${site.demo.issuer}/session/end`);
    expect(await site.browser.me()).toBeNull();
    expect(await site.rows("provider_tokens")).toEqual([]);
  });
});
