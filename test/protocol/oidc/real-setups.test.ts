import { createHash, X509Certificate } from "node:crypto";
import { jwtVerify } from "jose";
import { describe, expect, test } from "vitest";
import { cases } from "../../providers/cases";
import { startCase } from "../../providers/cases/case";
import { throwawayCertificate } from "../../support/certificate";
import { newKeyPair } from "../../support/key-pair";
import {
  expectSignIn,
  logoutToken,
  problemsOf,
  sendLogoutToken,
  startOpenId,
  withBrowser,
} from "../../support/openid";
import { CLIENT, failWith } from "../../support/stand-in";
import { startApp, startProvider } from "../../support/test-app";

const moved = (location: string) => new Response(null, { status: 301, headers: { location } });

describe("where userinfo is refused, as at ADFS", () => {
  async function startAdfs(options = {}) {
    const site = await startOpenId(options);
    site.provider.idTokenClaims = { email_verified: undefined };
    site.provider.override.userinfo = () => new Response(null, { status: 401 });
    return site;
  }

  test("people sign in unverified, and the log says so once", async () => {
    const site = await startAdfs();
    await expectSignIn(site);
    await site.visitor().signIn("acme");
    expect((await site.browser.me()).user).toMatchObject({
      email: "ada@example.com",
      emailVerified: false,
    });
    expect(site.logs.filter(({ event }) => event === "claims incomplete")).toMatchObject([
      { cause: expect.stringMatching(/without email_verified\. AUTH_ACME_USERINFO=never/) },
    ]);
  });

  test.each([
    [{ rolesClaim: "roles" }],
    [{ scope: "email groups" }],
    [{ claimNames: { groups: "memberOf" } }],
  ])("nobody signs in if access is decided by what %j would fetch", async (options) => {
    await expectSignIn(await startAdfs(options), "profile_refused");
  });

  test.each([
    ["a gateway's 403", 403, {}],
    ["a 400", 400, {}],
    ["a 401 when more than the flag is lacking", 401, { name: undefined }],
  ])("%s fails the sign-in, and the log names the way out", async (_name, status, claims) => {
    const site = await startAdfs();
    Object.assign(site.provider.idTokenClaims, claims);
    site.provider.override.userinfo = failWith(status, { message: "Forbidden" });
    await expectSignIn(site, "profile_refused");
    expect(JSON.stringify(site.logs)).toContain("set AUTH_ACME_USERINFO=never");
  });

  test.each([401, 403])("a %i does not admit someone whom a hook has refused", async (status) => {
    const hooks = { beforeSignIn: ({ additionalClaims }) => !additionalClaims.suspended };
    const site = await startOpenId({}, { config: { hooks } });
    site.provider.idTokenClaims = { email_verified: undefined };
    site.provider.override.userinfo = () => Response.json({ sub: "ada", suspended: true });
    expect(await site.visitor().signIn("acme")).toContain("error=");
    site.provider.override.userinfo = failWith(status, { message: "Forbidden" });
    await expectSignIn(site, "profile_refused");
  });

  test("an outage of userinfo is still an outage", async () => {
    const site = await startAdfs();
    site.provider.override.userinfo = failWith(503, "Later");
    await expectSignIn(site, "provider_unavailable");
  });
});

test("an ID token alone signs in, as at Azure AD B2C, and nothing is sent without a token", async () => {
  const site = await startOpenId();
  site.provider.tokenReply = { access_token: undefined, refresh_token: undefined };
  site.provider.idTokenClaims = { email_verified: undefined };
  await expectSignIn(site);
  expect(await site.accessToken()).toEqual({ ok: false, reason: "sign_in_again" });
  await sendLogoutToken(site, await logoutToken(site.provider));
  await site.settled();
  expect([site.provider.calls("userinfo"), site.provider.calls("revoke")]).toEqual([[], []]);
});

test("an ID token alone does not sign in if roles were to come from userinfo", async () => {
  const site = await startOpenId({ rolesClaim: "roles" });
  site.provider.tokenReply = { access_token: undefined };
  await expectSignIn(site, "profile_refused");
});

describe("a redirect", () => {
  test.each(["discovery", "jwks"])("of %s is followed within its origin", async (endpoint) => {
    const site = await startOpenId();
    site.provider.override[endpoint] = (usual, { url }) =>
      url.includes("/index.php/") ? usual() : moved(`/index.php${new URL(url).pathname}`);
    await expectSignIn(site);
  });

  test("to another origin is not followed, and the log names it", async () => {
    const [site, other] = [await startOpenId(), await startProvider()];
    site.provider.override.jwks = () => moved(`${other.issuer}/jwks`);
    await expectSignIn(site, "provider_unavailable");
    expect(other.requests).toEqual([]);
    expect(site.logs.at(-1).cause).toContain(`a redirect to "${other.issuer}"`);
  });

  test("in a circle is given up after three hops", async () => {
    const site = await startOpenId();
    site.provider.override.discovery = (_, { url }) => moved(url);
    await expectSignIn(site, "provider_unavailable");
    expect(site.provider.calls("discovery")).toHaveLength(4);
  });

  test.each(["token", "userinfo"])("of %s is never followed", async (endpoint) => {
    const site = await startOpenId({ userinfo: "always" });
    site.provider.override[endpoint] = (_, { url }) => moved(url);
    await expectSignIn(site, "provider_unavailable");
    expect(site.provider.calls(endpoint)).toHaveLength(1);
  });
});

test.each([
  [["client_secret_post"], undefined, "form"],
  [["client_secret_post", "client_secret_basic"], undefined, "header"],
  [["none"], undefined, "header"],
  [undefined, undefined, "header"],
  [["client_secret_post"], "client_secret_basic", "header"],
])(
  "with %j on offer and clientAuth %s, the secret is in the %s",
  async (offer, clientAuth, place) => {
    const site = await startOpenId({ clientAuth });
    site.provider.metadata = { token_endpoint_auth_methods_supported: offer };
    await expectSignIn(site);
    const [{ params, headers }] = site.provider.calls("token");
    expect({ form: params.has("client_secret"), header: headers.has("authorization") }).toEqual({
      form: place === "form",
      header: place === "header",
    });
  },
);

test("a logout token with no expiry works once, and only while it is young", async () => {
  const site = await startOpenId();
  await site.signIn();
  const old = await logoutToken(site.provider, { exp: undefined, iat: Date.now() / 1000 - 4000 });
  expect((await sendLogoutToken(site, old)).error).toBe("token_too_old");

  const token = await logoutToken(site.provider, { exp: undefined });
  expect((await sendLogoutToken(site, token)).status).toBe(200);
  expect(await site.browser.me()).toBeNull();
  site.clock.advance(3600);
  expect((await sendLogoutToken(site, token)).error).toBe("token_replayed");
});

describe("a provider that the app reaches by another name, as in Docker Compose", () => {
  const [PUBLIC, INTERNAL] = ["http://localhost:8080", "http://idp:8080"];

  async function startCompose(options, backChannel = PUBLIC) {
    const provider = await startProvider();
    provider.issuer = PUBLIC;
    provider.metadata = {
      authorization_endpoint: `${PUBLIC}/authorize`,
      token_endpoint: `${backChannel}/token`,
      jwks_uri: `${backChannel}/jwks`,
      userinfo_endpoint: `${backChannel}/userinfo`,
    };
    const asked: string[] = [];
    const send = (url, init) => {
      const { origin, pathname, search } = new URL(url);
      asked.push(origin + pathname);
      return fetch(provider.server.url + pathname + search, init);
    };
    const env = provider.env("acme", { userinfo: "always", ...options });
    return withBrowser({ ...(await startApp({ env, config: { fetch: send } })), asked });
  }

  test.each([PUBLIC, INTERNAL])("is called there, if it names endpoints at %s", async (named) => {
    const site = await startCompose({ internalUrl: INTERNAL }, named);
    await expectSignIn(site);
    expect(site.asked).toEqual([
      `${INTERNAL}/.well-known/openid-configuration`,
      `${INTERNAL}/jwks`,
      `${PUBLIC}/authorize`,
      `${INTERNAL}/token`,
      `${INTERNAL}/userinfo`,
    ]);
    expect(await site.rows("identities")).toMatchObject([{ issuer: PUBLIC }]);
  });

  test.each([
    ["without the option", {}, INTERNAL],
    ["at any other host", { internalUrl: INTERNAL }, "http://other:8080"],
  ])("gets no plain HTTP %s", async (_name, options, named) => {
    await expectSignIn(await startCompose(options, named), "provider_response_invalid");
  });

  test("is told of the option when its issuer is plain HTTP", async () => {
    const site = await startCompose({ issuer: INTERNAL });
    expect(problemsOf(site)).toMatch(/must be HTTPS.*AUTH_ACME_INTERNAL_URL/);
  });
});

describe("an Entra certificate credential", () => {
  const { privateKey, publicKey } = newKeyPair("rsa", { modulusLength: 2048 });
  const { cert } = throwawayCertificate();
  const options = (certificate: string) => ({
    clientSecret: undefined,
    privateKey: privateKey.export({ type: "pkcs8", format: "pem" }),
    certificate,
  });

  test("signs in with a PS256 assertion that names the certificate", async () => {
    const { visitor } = await startCase("microsoft", cases.microsoft, {
      options: options(cert.replaceAll("\n", "\\n")),
      async clientAuth({ form }) {
        const { protectedHeader } = await jwtVerify(form.client_assertion, publicKey, {
          issuer: CLIENT.clientId,
          audience: cases.microsoft.token,
          requiredClaims: ["nbf", "jti"],
        });
        const digest = createHash("sha256").update(new X509Certificate(cert).raw);
        expect(protectedHeader).toEqual({
          alg: "PS256",
          typ: "JWT",
          "x5t#S256": digest.digest("base64url"),
        });
      },
    });
    expect(await visitor().signIn("microsoft")).toBe("/dashboard");
  });

  test("that cannot be read is named", async () => {
    const { app } = await startCase("microsoft", cases.microsoft, { options: options("AB12") });
    expect(app.providers.get("microsoft").problems).toEqual([
      "AUTH_MICROSOFT_CERTIFICATE is not a certificate in PEM form",
    ]);
  });
});
