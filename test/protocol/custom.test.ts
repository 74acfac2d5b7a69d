import { describe, expect, test } from "vitest";
import { AuthError, custom, field, oauth1, oauth2, oidc } from "../../lib/protocol";
import { cases } from "../providers/cases";
import { startCase } from "../providers/cases/case";
import { standIn } from "../support/stand-in";
import { startApp } from "../support/test-app";
import { errorIn } from "../support/visitor";

describe("an owner's provider, with its own normalize and variables", () => {
  const baseUrl = "https://api.x.com";

  test.each([
    [
      "OpenID Connect",
      cases.keycloak,
      oidc({ normalize: (claims) => ({ sub: claims.sub, nickname: "mapped" }) }),
      "u-1",
    ],
    [
      "OAuth 2.0",
      cases.spotify,
      oauth2({
        baseUrl: "https://accounts.spotify.com",
        authorizeUrl: "/authorize",
        tokenUrl: "/api/token",
        profileUrl: "https://api.spotify.com/v1/me",
        scope: "user-read-email",
        normalize: (user) => ({ sub: user.id, nickname: "mapped" }),
      }),
      "ada",
    ],
    [
      "OAuth 1.0a",
      cases["twitter-oauth1"],
      oauth1({
        baseUrl,
        requestTokenUrl: "/oauth/request_token",
        authorizeUrl: "/oauth/authenticate",
        tokenUrl: "/oauth/access_token",
        profileUrl: "/1.1/account/verify_credentials.json?include_email=true",
        normalize: (user) => ({ sub: user.screen_name, nickname: "mapped" }),
      }),
      "ada",
    ],
  ])("signs in on %s", async (_, wire, own, sub) => {
    const browser = (await startCase("own", wire, {}, { providers: { own } })).visitor();
    await browser.signIn("own");
    expect((await browser.me()).identities).toEqual([
      { provider: "own", subject: sub, claims: { sub, nickname: "mapped" } },
    ]);
  });

  test("may be a preset, whose settings get variables", async () => {
    const realm = oidc.preset({
      settings: { realm: field.text },
      derive: ({ realm }) => ({ issuer: `https://id.example.com/realms/${realm}` }),
    });
    const options = { issuer: undefined, realm: "shop" };
    const config = { providers: { own: realm() } };
    const { visitor } = await startCase("own", cases.keycloak, { options }, config);
    expect(await visitor().signIn("own")).toBe("/dashboard");
  });
});

describe("a custom strategy", () => {
  const SERVER = "https://tickets.example.com";

  async function start(person: object, options = {}) {
    const { fetch } = await standIn({
      [`GET ${SERVER}/login`]: ({ query }) =>
        Response.redirect(`${query.back}?state=${query.state}&ticket=t-1`),
      [`GET ${SERVER}/check`]: ({ query }) => {
        expect(query).toEqual({ ticket: "t-1", desk: "4" });
        return person;
      },
    });
    const tickets = custom({
      canonicalIssuer: SERVER,
      authorize: ({ redirectUri, state }) => ({
        url: `${SERVER}/login?${new URLSearchParams({ back: redirectUri, state })}`,
        remember: { desk: "4" },
      }),
      async callback({ params, remembered }, { request }) {
        const ticket = params.get("ticket");
        const claims = await request(`${SERVER}/check?ticket=${ticket}&desk=${remembered.desk}`);
        return { claims, oneTime: { key: ticket, expiresAt: Date.now() + 60_000 } };
      },
      ...options,
    });
    return startApp({ config: { fetch, providers: { tickets } } });
  }

  test("signs in with checked claims, once for each ticket", async () => {
    const { visitor } = await start({ sub: 7, name: " Ada\n", picture: "javascript:1" });
    const browser = visitor();

    expect(await browser.signIn("tickets")).toBe("/dashboard");
    expect((await browser.me()).identities[0].claims).toEqual({ sub: "7", name: "Ada" });
    expect(errorIn(await visitor().signIn("tickets"))).toBe("token_replayed");
  });

  test.each([
    ["profile_invalid", { name: "Ada" }, {}],
    ["grant_rejected", { error: "unknown_ticket" }, {}],
    [
      "account_not_allowed",
      {},
      { callback: () => Promise.reject(new AuthError("account_not_allowed")) },
    ],
    ["internal_error", {}, { callback: () => Promise.reject(new Error("A bug")) }],
    ["provider_misconfigured", {}, { callback: undefined }],
  ])("can end in %s", async (code, person, options) => {
    const browser = (await start(person, options)).visitor();
    expect(errorIn(await browser.signIn("tickets"))).toBe(code);
    expect(await browser.me()).toBeNull();
  });

  test("is not called for a sign-in that another browser began", async () => {
    const { visitor } = await start({ sub: 7 });
    const callback = await visitor().toCallback("/api/auth/login/tickets");
    expect(errorIn(await visitor().follow(callback))).toBe("attempt_missing");
  });
});
