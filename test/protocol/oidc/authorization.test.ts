import { describe, expect, test } from "vitest";
import {
  expectOutcome,
  expectSignIn,
  postFromOtherSite,
  problemsOf,
  startOpenId,
} from "../../support/openid";

async function paramsSent(options, query = {}) {
  const site = await startOpenId(options);
  await site.signIn(query);
  return Object.fromEntries(site.provider.calls("authorize")[0].params);
}

describe("the authorization request", () => {
  test("has a new state, nonce and PKCE challenge each time", async () => {
    const site = await startOpenId();
    await site.signIn();
    await site.signIn();
    const [first, second] = site.provider
      .calls("authorize")
      .map(({ params }) => Object.fromEntries(params));
    expect(first).toEqual({
      response_type: "code",
      client_id: "shop-web",
      redirect_uri: `${site.url}/api/auth/callback/acme`,
      scope: "openid profile email",
      state: expect.stringMatching(/^\w{40}$/),
      nonce: expect.stringMatching(/^\w{40}$/),
      code_challenge: expect.stringMatching(/^[\w-]{43}$/),
      code_challenge_method: "S256",
    });
    for (const name of ["state", "nonce", "code_challenge"])
      expect(second[name]).not.toBe(first[name]);
  });

  test.each([
    [{ scope: "email" }, "scope", "openid email"],
    [{ scope: "email,openid" }, "scope", "openid email"],
    [{ scope: "email", defaultScope: "oidc" }, "scope", "oidc email"],
    [{ scope: "email", defaultScope: "" }, "scope", "email"],
    [{ maxAgeSeconds: 0 }, "max_age", "0"],
    [{ acrValues: ["key", "mfa"] }, "acr_values", "key mfa"],
    [{ authorizationParams: { audience: "a b" } }, "audience", "a b"],
  ])("with %j has %s=%s", async (options, name, value) => {
    expect((await paramsSent(options))[name]).toBe(value);
  });

  test.each([
    ["with no nonce", { nonce: false }, "nonce", null],
    ["with the owner's nonce", { nonce: async () => "from-owner" }, "nonce", "from-owner"],
    ["with no PKCE", { pkce: false }, "code_challenge", null],
  ])("can be made %s", async (_name, options, name, value) => {
    const site = await startOpenId(options);
    await expectSignIn(site);
    expect(site.provider.calls("authorize")[0].params.get(name)).toBe(value);
  });

  test("is not made with a fixed nonce, as from a misspelt false", async () => {
    const site = await startOpenId({}, { env: { AUTH_ACME_NONCE: "flase" } });
    expect(problemsOf(site)).toBe("AUTH_ACME_NONCE must be true, false or a function");
    await expectSignIn(site, "provider_misconfigured");
  });

  test("is not made when the owner's function gives no nonce", async () => {
    await expectSignIn(await startOpenId({ nonce: () => "" }), "provider_misconfigured");
  });

  test("takes extra parameters per sign-in", async () => {
    const authorizationParams = async ({ query }) => ({ ui_locales: query.get("lang") });
    expect(await paramsSent({ authorizationParams }, { lang: "mi" })).toMatchObject({
      ui_locales: "mi",
    });
  });

  test("lets neither the owner's extras nor the visitor set a protocol parameter", async () => {
    const names =
      `response_type response_mode client_id client_secret redirect_uri scope state nonce
      code_challenge code_challenge_method request request_uri max_age acr_values`.split(/\s+/);
    const extras = Object.fromEntries(names.map((name) => [name, "extra"]));
    const sent = await paramsSent({ authorizationParams: extras, nonce: false }, extras);
    expect(Object.values(sent)).not.toContain("extra");
  });

  test("passes on a login hint, and only the prompts that the provider knows", async () => {
    const sent = await paramsSent({}, { login_hint: "ben", prompt: "login unheard-of" });
    expect(sent).toMatchObject({ login_hint: "ben", prompt: "login" });
  });
});

describe("the authorization response", () => {
  const set = (name, value) => (params) => params.set(name, value);
  const asError = (error) => (params) => {
    params.delete("code");
    params.set("error", error);
  };

  async function answerChanged(change, { options = {}, metadata = {}, byPost = false } = {}) {
    const site = await startOpenId(options);
    site.provider.metadata = metadata;
    const url = new URL(await site.browser.toCallback("/api/auth/login/acme"));
    change(url.searchParams, site.provider);
    const path = byPost
      ? await postFromOtherSite(site, url.origin + url.pathname, url.searchParams)
      : await site.browser.follow(url.href);
    return { site, path };
  }

  describe.each([false, true])("by POST: %s", (byPost) => {
    test.each([
      ["another state", set("state", "another"), "attempt_missing"],
      ["no state", (params) => params.delete("state"), "callback_invalid"],
      ["no code", (params) => params.delete("code"), "callback_invalid"],
      ["two codes", (params) => params.append("code", "second"), "callback_invalid"],
      ["another issuer", set("iss", "https://other.example"), "callback_issuer_mismatch"],
      ["access_denied", asError("access_denied"), "access_denied"],
      ["login_required", asError("login_required"), "interaction_required"],
      ["temporarily_unavailable", asError("temporarily_unavailable"), "provider_unavailable"],
      ["invalid_scope", asError("invalid_scope"), "provider_error"],
      ["both an error and a code", set("error", "<b>"), "provider_error"],
    ])("with %s is refused, and no code is redeemed", async (_name, change, code) => {
      const { site, path } = await answerChanged(change, { byPost });
      await expectOutcome(site, path, code);
      expect(site.provider.calls("token")).toEqual([]);
    });
  });

  test("with the code of another attempt is stopped by PKCE, or else by the nonce", async () => {
    for (const [pkce, code] of [
      [true, "grant_rejected"],
      [false, "nonce_mismatch"],
    ]) {
      const site = await startOpenId({ pkce });
      const theirs = new URL(await site.visitor().toCallback("/api/auth/login/acme"));
      const ours = new URL(await site.browser.toCallback("/api/auth/login/acme"));
      ours.searchParams.set("code", theirs.searchParams.get("code"));
      await expectOutcome(site, await site.browser.follow(ours.href), code);
    }
  });

  const announced = { metadata: { authorization_response_iss_parameter_supported: true } };
  const ownIssuer = (params, { issuer }) => params.set("iss", issuer);

  test.each([
    ["present and announced", ownIssuer, announced],
    ["present, though not announced", ownIssuer, {}],
    ["announced but absent", () => {}, announced, "callback_issuer_missing"],
    ["required but absent", () => {}, { options: { requireIss: true } }, "callback_issuer_missing"],
    ["absent from an error", asError("access_denied"), announced, "callback_issuer_missing"],
    [
      "a slash longer",
      (params, { issuer }) => params.set("iss", `${issuer}/`),
      announced,
      "callback_issuer_mismatch",
    ],
  ])("with the iss parameter %s follows RFC 9207", async (_name, change, setup, code) => {
    const { site, path } = await answerChanged(change, setup);
    await expectOutcome(site, path, code);
  });
});

describe("a pushed authorization request", () => {
  async function startPushing(answer) {
    const site = await startOpenId({ par: true });
    const { provider } = site;
    provider.metadata = { pushed_authorization_request_endpoint: `${provider.issuer}/par` };
    provider.override.par = answer;
    return site;
  }

  test("carries the parameters and our credentials, and the browser only a reference", async () => {
    const site = await startPushing(() => Response.json({ request_uri: "urn:1" }, { status: 201 }));
    const url = new URL(await site.browser.next("/api/auth/login/acme"));
    expect(Object.fromEntries(url.searchParams)).toEqual({
      client_id: "shop-web",
      request_uri: "urn:1",
    });
    const [{ params, headers }] = site.provider.calls("par");
    expect([...params.keys()]).toEqual(
      expect.arrayContaining(["client_id", "redirect_uri", "state", "nonce", "code_challenge"]),
    );
    expect(headers.get("authorization")).toMatch(/^Basic /);
  });

  test.each([
    [{ error: "invalid_request" }, 400, "provider_error"],
    [{ error: "invalid_client" }, 401, "client_rejected"],
    [{ expires_in: 60 }, 201, "provider_response_invalid"],
    [{}, 503, "provider_unavailable"],
  ])("answered with %j, HTTP %i, gives %s and no plain request", async (body, status, code) => {
    const site = await startPushing(() => Response.json(body, { status }));
    await expectSignIn(site, code);
    expect(site.provider.calls("authorize")).toEqual([]);
  });

  test("needs an endpoint", async () => {
    await expectSignIn(await startOpenId({ par: true }), "provider_misconfigured");
  });
});
