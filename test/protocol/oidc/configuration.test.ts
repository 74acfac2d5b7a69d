import { describe, expect, test } from "vitest";
import { oidc } from "../../../lib/protocol";
import { expectSignIn, problemsOf, startOpenId, withBrowser } from "../../support/openid";
import { startWithProvider } from "../../support/test-app";

const WELL_KNOWN = "/.well-known/openid-configuration";

const staticOptions = ({ issuer, keys }) => ({
  configuration: {
    authorization_endpoint: `${issuer}/authorize`,
    token_endpoint: `${issuer}/token`,
  },
  jwks: { keys: keys.map((key) => key.jwk) },
});

describe("discovery", () => {
  test.each([
    ["below an issuer with a path", () => ({}), `/realm${WELL_KNOWN}`],
    [
      "at a relative URL",
      () => ({ discoveryUrl: "v2/openid-configuration?p=1" }),
      "/realm/v2/openid-configuration?p=1",
    ],
    [
      "at an absolute URL",
      ({ server }) => ({ discoveryUrl: `${server.url}/other/openid-configuration` }),
      "/other/openid-configuration",
    ],
    [
      "at a URL pasted as the issuer",
      ({ issuer }) => ({ issuer: issuer + WELL_KNOWN }),
      `/realm${WELL_KNOWN}`,
    ],
  ])("is fetched %s", async (_name, optionsFor, path) => {
    const site = await startOpenId((provider) => {
      provider.issuer += "/realm";
      return optionsFor(provider);
    });
    const asked = [];
    site.provider.override.discovery = (usual, { url }) => asked.push(url) && usual();
    await expectSignIn(site);
    expect(asked).toEqual([site.provider.server.url + path]);
  });

  test.each([
    [{ token_endpoint: undefined }, "provider_response_invalid"],
    [{ jwks_uri: "http://keys.example/" }, "provider_response_invalid"],
    [{ authorization_endpoint: "javascript:alert(1)" }, "provider_response_invalid"],
    [{ end_session_endpoint: 7, id_token_signing_alg_values_supported: "RS256" }],
  ])("with %j gives %s", async (metadata, code) => {
    const site = await startOpenId();
    site.provider.metadata = metadata;
    await expectSignIn(site, code);
  });

  test("of a remote provider may name no endpoint on this machine", async () => {
    const issuer = "https://id.example";
    const reroute = (url, init) => fetch(url.replace(issuer, site.provider.issuer), init);
    const site = await startOpenId({ issuer }, { config: { fetch: reroute } });
    site.provider.metadata = { issuer };
    await expectSignIn(site, "provider_response_invalid");
    expect(site.provider.calls("jwks")).toEqual([]);
  });

  test("and the keys are not fetched at all with a static configuration", async () => {
    const site = await startOpenId(staticOptions);
    await expectSignIn(site);
    expect(site.provider.requests.map(({ endpoint }) => endpoint)).toEqual(["authorize", "token"]);
  });

  test("can be static while the keys are fetched", async () => {
    const site = await startOpenId((provider) => ({
      configuration: {
        ...staticOptions(provider).configuration,
        jwks_uri: `${provider.issuer}/jwks`,
      },
    }));
    await expectSignIn(site);
    expect(site.provider.requests[0].endpoint).toBe("jwks");
  });
});

describe("settings", () => {
  test.each([
    [{ issuer: "http://id.example" }, "ISSUER must be HTTPS"],
    [{ discoveryUrl: "http://id.example/meta" }, "DISCOVERY_URL must be HTTPS"],
    [{ clientSecret: undefined }, "SECRET is missing"],
    [{ clientAuth: "private_key_jwt" }, "PRIVATE_KEY is missing"],
    [{ clientAuth: "none", pkce: false }, "PKCE must be on"],
    [{ clientAuth: "none", clientSecret: undefined, idTokenAlg: "HS256" }, "HS256 needs it"],
    [{ idTokenAlg: "none" }, "ID_TOKEN_ALG cannot be none"],
    [{ userinfoAlg: "None" }, "USERINFO_ALG cannot be none"],
    [{ jwks: { keys: [] } }, "JWKS has no signing key"],
  ])("%j are refused by name, and nobody is contacted", async (options, problem) => {
    const site = await startOpenId(options);
    expect(problemsOf(site)).toContain(problem);
    await expectSignIn(site, "provider_misconfigured");
    expect(site.provider.requests).toEqual([]);
  });

  test("that are plain values all have a variable", () => {
    const plain =
      `issuer discoveryUrl configuration jwks clientId clientSecret clientAuth privateKey
      kid assertionAlg assertionAudience idTokenAlg idTokenMaxAgeSeconds clockToleranceSeconds
      trustedAudiences nonce maxAgeSeconds acrValues scope defaultScope authorizationParams
      responseMode requireIss par pkce userinfo userinfoAlg logout postLogoutRedirectUri
      offlineAccess`.split(/\s+/);
    expect(oidc().plainOptions).toEqual(expect.arrayContaining(plain));
  });

  test("are read from variables as text", async () => {
    const acme = {
      clientAuth: "client_secret_post",
      nonce: "off",
      maxAgeSeconds: "600",
      acrValues: "key, mfa",
      trustedAudiences: "a b",
      authorizationParams: "audience=api&display=popup",
    };
    const site = withBrowser(await startWithProvider({ acme }));
    const { provider } = site;
    provider.idTokenClaims = { aud: ["shop-web", "b"], acr: "mfa", auth_time: Date.now() / 1000 };
    await expectSignIn(site);

    const sent = Object.fromEntries(provider.calls("authorize")[0].params);
    expect(sent).toMatchObject({ max_age: "600", acr_values: "key mfa", display: "popup" });
    expect(sent).not.toHaveProperty("nonce");
    expect(provider.calls("token")[0].params.get("client_secret")).toBe(provider.clientSecret);
  });
});

describe("seams", () => {
  test("the id, secret and trusted audiences can come from async functions, at each use", async () => {
    const site = await startOpenId((provider) => ({
      clientId: async () => provider.clientId,
      clientSecret: async () => provider.clientSecret,
      trustedAudiences: async () => ["shop-api"],
    }));
    site.provider.idTokenClaims = { aud: ["shop-web", "shop-api"] };
    await expectSignIn(site);
    site.provider.clientSecret = "rotated";
    await expectSignIn(site);
  });

  test("a wrong secret is client_rejected", async () => {
    await expectSignIn(await startOpenId({ clientSecret: "wrong" }), "client_rejected");
  });

  test("every call goes through the owner's fetch", async () => {
    const paths = [];
    const own = (url, init) => paths.push(new URL(url).pathname) && fetch(url, init);
    await expectSignIn(await startOpenId({ userinfo: "always" }, { config: { fetch: own } }));
    expect(paths).toEqual([WELL_KNOWN, "/jwks", "/authorize", "/token", "/userinfo"]);
  });
});
