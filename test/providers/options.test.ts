import { createHmac } from "node:crypto";
import { describe, expect, test } from "vitest";
import { github, google } from "../../lib/providers";
import { presets } from "../../lib/providers/by-id";
import {
  ACCESS_TOKEN,
  BASIC,
  CLIENT,
  codeFlow,
  expectClient,
  standIn,
  type Wire,
} from "../support/stand-in";
import { startApp } from "../support/test-app";
import { errorIn, locationOf } from "../support/visitor";
import { cases, stated } from "./cases";
import { startCase } from "./cases/case";

async function authorizationQuery(id: string, options: Record<string, string>, query = "") {
  const { visitor } = await startCase(id, cases[id], {
    options,
  });
  const url = await visitor().next(`/api/auth/login/${id}${query}`);
  return Object.fromEntries(new URL(url).searchParams);
}

describe("offline access", () => {
  test.each([
    ["okta", { scope: "openid profile email offline_access" }],
    ["microsoft", { scope: "openid profile email offline_access" }],
    ["github", { scope: "read:user user:email offline_access" }],
    ["x", { scope: "users.read tweet.read users.email offline.access" }],
    ["google", { scope: "openid profile email", access_type: "offline" }],
    ["cognito", { scope: "openid profile email" }],
    ["discord", { scope: "identify email" }],
    ...Object.entries(cases).flatMap(([id, { offline }]) => (offline ? [[id, offline]] : [])),
  ])("is asked of %s in its own way", async (id, expected) => {
    expect(await authorizationQuery(id, { offlineAccess: "true" })).toMatchObject(expected);
  });

  test.each([
    ["okta", "email offline_access", true],
    ["x", "users.read offline.access", true],
    ["okta", "email", false],
  ])("at %s, the scope %s implies %s", async (id, scope, offlineAccess) => {
    const { app } = await startCase(id, cases[id], { options: { scope } });
    expect(app.providers.get(id)).toMatchObject({ options: { scope, offlineAccess } });
  });
});

test.each([
  ["microsoft", "login"],
  ["keycloak", "login"],
  ["google", undefined],
  ["apple", undefined],
  ["discord", undefined],
  ["roblox", undefined],
])("prompt=login reaches %s as %s", async (id, sent) => {
  expect((await authorizationQuery(id, {}, "?prompt=login")).prompt).toBe(sent);
});

test.each([
  ["microsoft", "select_account consent", "select_account"],
  ["microsoft", "consent login", "login"],
  ["google", "select_account consent", "select_account consent"],
  ["google", "none consent consent", "consent"],
  ["google", "none", "none"],
])("at %s, the prompt %j is sent as %j", async (id, prompt, sent) => {
  expect((await authorizationQuery(id, {}, `?prompt=${prompt}`)).prompt).toBe(sent);
});

test("after a sign-out, Roblox gets no prompt that it would refuse", async () => {
  const browser = (await startCase("roblox", cases.roblox)).visitor();
  await browser.signIn("roblox");
  await browser.post("/api/auth/logout/roblox");
  const { searchParams } = new URL(await browser.next("/api/auth/login/roblox"));
  expect(searchParams.get("prompt")).toBeNull();
});

describe("overriding a preset", () => {
  test("replaces its scope, client authentication and PKCE", async () => {
    const { visitor } = await startCase("github", cases.github, {
      options: { scope: "read:org", clientAuth: "client_secret_basic", pkce: "false" },
      scope: "read:org",
      clientAuth: "basic",
      pkce: false,
    });
    expect(await visitor().signIn("github")).toBe("/dashboard");
  });

  test("adds to its authorization parameters", async () => {
    expect(
      await authorizationQuery("twitch", { authorizationParams: "force_verify=true" }),
    ).toMatchObject({
      force_verify: "true",
      claims: expect.stringContaining("email_verified"),
    });
  });

  test.each([
    ["example.com", true, null],
    ["example.com", false, "account_not_allowed"],
    ["example.org", true, "account_not_allowed"],
  ])("with hd %s and an own allow of %s, both must agree", async (hd, allowed, error) => {
    const { visitor } = await startCase(
      "google",
      cases.google,
      { params: { hd: "example.com" }, idToken: { sub: "1", hd } },
      { providers: { google: google({ hostedDomains: ["example.com"], allow: () => allowed }) } },
    );
    expect(errorIn(await visitor().signIn("google"))).toBe(error);
  });
});

test("one preset under two ids keeps the same id on two servers apart", async () => {
  const scenario = cases.github.scenarios["awkward: an Enterprise Server's flag is not believed"];
  const { fetch } = await standIn({
    ...codeFlow(cases.github as Wire),
    ...codeFlow({ ...cases.github, ...scenario } as Wire),
  });
  const providers = {
    github: github(CLIENT),
    work: github({ ...CLIENT, name: "Work", issuer: scenario.issuer }),
  };
  const { visitor } = await startApp({ config: { fetch, providers } });
  const [first, second] = [visitor(), visitor()];
  await first.signIn("github");
  await second.signIn("work");

  const [one, other] = [await first.me(), await second.me()];
  expect(other.identities[0].subject).toBe(one.identities[0].subject);
  expect(other.user.id).not.toBe(one.user.id);
});

test("an operator's word on an address does not pass the list of allowed domains", async () => {
  const config = { allowedEmailDomains: ["example.com"] };
  const { visitor } = await startCase("keycloak", cases.keycloak, {}, config);
  expect(errorIn(await visitor().signIn("keycloak"))).toBe("email_domain_not_allowed");
});

test("Apple's cross-site post signs in, and the name outlasts the first time", async () => {
  const { visitor } = await startCase("apple", cases.apple);
  for (const isFirst of [true, false]) {
    const browser = visitor();
    const callback = new URL(await browser.toCallback("/api/auth/login/apple"));
    if (!isFirst) callback.searchParams.delete("user");
    const posted = await browser.post(
      callback.pathname,
      Object.fromEntries(callback.searchParams),
      {
        origin: "https://appleid.apple.com",
        cookie: "",
      },
    );

    expect(await browser.follow(locationOf(posted))).toBe("/dashboard");
    expect((await browser.me()).user.name).toBe("Ada Example");
  }
});

test("Cognito's logout gets logout_uri, and no ID token", async () => {
  const { visitor, url } = await startCase("cognito", cases.cognito);
  const browser = visitor();
  await browser.signIn("cognito");

  const query = new URLSearchParams({ client_id: CLIENT.clientId, logout_uri: `${url}/` });
  expect(locationOf(await browser.post("/api/auth/logout/cognito"))).toBe(
    `https://shop.auth.eu-west-1.amazoncognito.com/logout?${query}`,
  );
});

describe("a refresh", () => {
  async function refreshAt(id: string) {
    const wire = cases[id] as Wire;
    const { app, routes } = await startCase(id, cases[id]);
    routes[`POST ${wire.token}`] = async (call) => {
      await expectClient(wire, call);
      expect(call.headers).toMatchObject({ ...wire.tokenHeaders });
      expect(call.form).toMatchObject({ grant_type: "refresh_token", refresh_token: "refresh-1" });
      return { access_token: "access-2" };
    };
    const tokens = await app.providers.get(id).strategy.refresh({ refreshToken: "refresh-1" });
    return { ...tokens, secondsLeft: Math.round((tokens.expiresAt - app.now()) / 60_000) * 60 };
  }

  test.each(["atlassian", "figma", "notion", "tiktok"])("goes to %s in its own way", async (id) => {
    expect(await refreshAt(id)).toMatchObject({
      accessToken: "access-2",
      refreshToken: "refresh-1",
    });
  });

  test("goes to the refresh URL, where one is set", async () => {
    const refreshUrl = "https://api.figma.com/v1/oauth/refresh";
    const routes = { [`POST ${refreshUrl}`]: () => ({ access_token: "access-2" }) };
    const { app } = await startCase("figma", cases.figma, { options: { refreshUrl }, routes });
    const tokens = await app.providers.get("figma").strategy.refresh({ refreshToken: "refresh-1" });
    expect(tokens.accessToken).toBe("access-2");
  });

  test("comes due at Salesforce, which states no lifetime", async () => {
    expect(await refreshAt("salesforce")).toMatchObject({ secondsLeft: 900 });
  });
});

test("an owner's headers go with each call, but replace none that a call needs", async () => {
  const options = { headers: "User-Agent=Shop&Authorization=other" };
  const { visitor, calls } = await startCase("figma", cases.figma, { options });
  expect(await visitor().signIn("figma")).toBe("/dashboard");
  expect(calls.slice(-2).map(({ headers }) => headers["user-agent"])).toEqual(["Shop", "Shop"]);
});

describe("revocation", () => {
  const { clientId: client_id, clientSecret: client_secret } = CLIENT;
  const [token, access_token] = [ACCESS_TOKEN, ACCESS_TOKEN];
  const basic = { authorization: BASIC };
  const bearer = { authorization: `Bearer ${token}` };
  const appsecret_proof = createHmac("sha256", client_secret).update(token).digest("hex");

  test.each([
    ["apple", "POST https://appleid.apple.com/auth/revoke", { form: { client_id, token } }],
    [
      "digitalocean",
      "POST https://cloud.digitalocean.com/v1/oauth/revoke",
      { headers: bearer, form: { token } },
    ],
    [
      "discord",
      "POST https://discord.com/api/oauth2/token/revoke",
      { headers: basic, form: { token } },
    ],
    [
      "facebook",
      "DELETE https://graph.facebook.com/v26.0/me/permissions",
      { headers: bearer, query: { appsecret_proof } },
    ],
    [
      "github",
      "DELETE https://api.github.com/applications/shop-web/grant",
      { headers: basic, body: JSON.stringify({ access_token }) },
    ],
    [
      "line",
      "POST https://api.line.me/oauth2/v2.1/revoke",
      { form: { client_id, client_secret, access_token } },
    ],
    ["strava", "POST https://www.strava.com/oauth/revoke", { headers: basic, form: { token } }],
    ["twitch", "POST https://id.twitch.tv/oauth2/revoke", { form: { client_id, token } }],
    ["vk", "POST https://id.vk.ru/oauth2/revoke", { form: { client_id, access_token } }],
    ["x", "POST https://api.x.com/2/oauth2/revoke", { headers: basic, form: { token } }],
    ...stated("revocation"),
  ])("at %s is %s", async (id, route, expected) => {
    const routes = { [route]: () => new Response() };
    const { app, calls } = await startCase(id, cases[id], { routes });
    await app.providers.get(id).strategy.revoke({ accessToken: token }, "1");
    expect(calls.at(-1)).toMatchObject({ url: route.split(" ")[1], ...expected });
  });
});

test.each(Object.keys(presets))("%s has a name and a mark for its button", (id) => {
  expect(presets[id]().label).toMatchObject({
    name: expect.any(String),
    mark: { path: expect.stringMatching(/^m/i) },
  });
});
