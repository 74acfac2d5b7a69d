import { describe, expect, test } from "vitest";
import { variableName } from "../../lib/config/variable-name";
import { oauth2, oidc } from "../../lib/protocol";
import { ProviderWatch } from "../../lib/protocol/watch/provider-watch";
import { github } from "../../lib/providers";
import { presets } from "../../lib/providers/by-id";
import { declaredProviders, unknownVariables } from "../../lib/runtime/provider-variables";
import { loadProvider } from "../../lib/runtime/providers";
import { newKey } from "../support/scripted-provider";

const ISSUER = "https://id.example.com";
const client = (prefix: string) => ({ [`${prefix}_ID`]: "shop", [`${prefix}_SECRET`]: "hush" });
const pem = (alg) => newKey(alg).privateKey.export({ type: "pkcs8", format: "pem" });
const appleKey = { AUTH_APPLE_ID: "shop", AUTH_APPLE_PRIVATE_KEY: pem("ES256") };

function load(env, inCode?) {
  const fetch = () => Promise.reject(new Error("Loading contacts nobody"));
  return [...declaredProviders(env, inCode)].map(([id, definition]) =>
    loadProvider(id, definition, env, { fetch, watch: new ProviderWatch({ now: Date.now }) }),
  );
}

describe("variables declare", () => {
  test.each([
    ["nothing, when there are none", {}, []],
    ["a preset", client("AUTH_GITHUB"), ["github"]],
    ["a preset whose id begins with another's", client("AUTH_TWITTER_OAUTH1"), ["twitter-oauth1"]],
    [
      "a Telegram bot, by its token alone",
      { AUTH_TELEGRAM_WIDGET_SECRET: "1:a" },
      ["telegram-widget"],
    ],
    [
      "Entra under Auth.js's names",
      {
        ...client("AUTH_MICROSOFT_ENTRA_ID"),
        AUTH_MICROSOFT_ENTRA_ID_ISSUER: "https://login.microsoftonline.com/common/v2.0",
      },
      ["microsoft-entra-id"],
    ],
    [
      "an OpenID provider, and no second one for its canonical issuer",
      {
        ...client("AUTH_MY_CORP"),
        AUTH_MY_CORP_ISSUER: ISSUER,
        AUTH_MY_CORP_CANONICAL_ISSUER: "c",
      },
      ["my-corp"],
    ],
  ])("%s", (_, env, ids) => {
    expect(load(env).map(({ id, problems }) => problems ?? id)).toEqual(ids);
    expect(unknownVariables(env)).toEqual([]);
  });
});

test("no two options share a variable, and only a client id's ends in _ID", () => {
  const names = Object.entries(presets).flatMap(([id, preset]) =>
    preset().plainOptions.map((option) => variableName(id, option)),
  );
  expect(new Set(names).size).toBe(names.length);
  expect(names.filter((name) => name.endsWith("_ID"))).toHaveLength(Object.keys(presets).length);
});

test("a variable wins over code, which wins over the preset", () => {
  const inCode = { github: github({ name: "Code", registration: false, trustEmail: true }) };
  const env = { ...client("AUTH_GITHUB"), AUTH_GITHUB_TRUST_EMAIL: "false" };
  expect(load(env, inCode)).toMatchObject([
    { name: "Code", options: { registration: false, trustEmail: false } },
  ]);
});

describe("a provider at fault names the variable", () => {
  test.each([
    ["AUTH_GITHUB_SECRET is missing", { AUTH_GITHUB_ID: "shop" }],
    ["AUTH_GITHUB_ID is missing", { AUTH_GITHUB_SECRET: "hush" }],
    ["AUTH_OKTA_ISSUER is missing", client("AUTH_OKTA")],
    ["AUTH_MY_CORP_ID is missing", { AUTH_MY_CORP_ISSUER: ISSUER }],
    ["AUTH_APPLE_PRIVATE_KEY is missing", { AUTH_APPLE_ID: "shop" }],
    ["AUTH_APPLE_TEAM is missing", appleKey],
    ["AUTH_APPLE_KID is missing", { ...appleKey, AUTH_APPLE_TEAM: "T" }],
    [
      "AUTH_APPLE_PRIVATE_KEY is not a P-256 key",
      { ...appleKey, AUTH_APPLE_PRIVATE_KEY: pem("RS256") },
    ],
    [
      "AUTH_APPLE_PRIVATE_KEY is not an unencrypted private key in PEM or JWK form",
      { ...appleKey, AUTH_APPLE_PRIVATE_KEY: "hush" },
    ],
    [
      "AUTH_GITLAB_ISSUER must be HTTPS, or HTTP on loopback. An address that only the app uses goes in AUTH_GITLAB_INTERNAL_URL",
      { ...client("AUTH_GITLAB"), AUTH_GITLAB_ISSUER: "http://git.example.com" },
    ],
    [
      "AUTH_MICROSOFT_TENANT must name a tenant by its GUID, or common, organizations or consumers",
      { ...client("AUTH_MICROSOFT"), AUTH_MICROSOFT_TENANT: "example.com" },
    ],
    [
      "AUTH_MICROSOFT_ALLOWED_TENANTS takes tenant GUIDs",
      { ...client("AUTH_MICROSOFT"), AUTH_MICROSOFT_ALLOWED_TENANTS: "example.com" },
    ],
    [
      "AUTH_GOOGLE_HOSTED_DOMAINS names nothing",
      { ...client("AUTH_GOOGLE"), AUTH_GOOGLE_HOSTED_DOMAINS: "," },
    ],
    [
      "AUTH_MICROSOFT_ALLOWED_TENANTS names nothing",
      { ...client("AUTH_MICROSOFT"), AUTH_MICROSOFT_ALLOWED_TENANTS: "," },
    ],
    [
      "AUTH_X_HEADERS takes names and values in ASCII, as user-agent=Shop&x-version=2",
      { ...client("AUTH_X"), AUTH_X_HEADERS: "User-Agent: Shop" },
    ],
    [
      "AUTH_AZURE_AD_B2C_TENANT must be the tenant's GUID",
      {
        ...client("AUTH_AZURE_AD_B2C"),
        AUTH_AZURE_AD_B2C_HOST: "shop.b2clogin.com",
        AUTH_AZURE_AD_B2C_TENANT: "shop",
        AUTH_AZURE_AD_B2C_USER_FLOW: "B2C_1_sign_in",
      },
    ],
    [
      "AUTH_X_TRUST_EMAIL must be true or false",
      { ...client("AUTH_X"), AUTH_X_TRUST_EMAIL: "perhaps" },
    ],
    [
      "AUTH_TELEGRAM_WIDGET_SECRET is not a bot token, such as 123456:ABC…",
      { AUTH_TELEGRAM_WIDGET_SECRET: "hush" },
    ],
  ])("%s", (problem, env) => {
    expect(load(env).map(({ problems }) => problems)).toEqual([[problem]]);
  });

  test("and leaves the others working", () => {
    const inCode = { "My Corp": oidc(), shop: oauth2({ clientId: "shop" }) };
    expect(load(client("AUTH_X"), inCode).map(({ problems }) => problems)).toEqual([
      ["A provider's id takes lower-case letters, digits and hyphens only"],
      ["AUTH_SHOP_AUTHORIZE_URL is missing", "AUTH_SHOP_TOKEN_URL is missing"],
      undefined,
    ]);
  });
});

describe("a variable that nothing reads", () => {
  test.each([
    ["AUTH_GITHUB_SECERT", "AUTH_GITHUB_SECRET"],
    ["AUTH_GIHTUB_ID", "AUTH_GITHUB_ID"],
    ["AUTH_GITHUB_CLIENT_ID", "AUTH_GITHUB_ID"],
    ["auth_github_id", "AUTH_GITHUB_ID"],
    ["NEXTAUTH_URL", "AUTH_URL"],
    ["AUTH_SECERT", "AUTH_SECRET"],
    ["AUTH_KEYCLOACK_ISSUER", "AUTH_KEYCLOAK_ISSUER"],
    ["AUTH_GOOGLE_HOSTED_DOMAIN", "AUTH_GOOGLE_HOSTED_DOMAINS"],
    ["AUTH_MICROSOFT_TENANT_ID", "AUTH_MICROSOFT_TENANT"],
    ["AUTH_MICROSOFT_ENTRA_ID", "AUTH_MICROSOFT_ENTRA_ID_ID"],
    ["AUTH_APPLE_TEAM_ID", "AUTH_APPLE_TEAM"],
    ["AUTH_APPLE_KEY_ID", "AUTH_APPLE_KID"],
  ])("%s is taken for %s", (name, meant) => {
    expect(unknownVariables({ [name]: "hush" })).toEqual([
      `${name} is not a setting. Did you mean ${meant}?`,
    ]);
  });

  test.each([
    ["AUTH_HR_ID", " belongs to no preset. For an OpenID provider, also set AUTH_HR_ISSUER"],
    ["AUTH_HR_ISSUER", " belongs to no preset. For an OpenID provider, also set AUTH_HR_ID"],
    ["AUTH_COLOUR", " is not a setting"],
  ])("%s gets no wild guess", (name, rest) => {
    expect(unknownVariables({ [name]: "hush" })).toEqual([name + rest]);
  });

  test("may be a misspelt option of a provider in code", () => {
    const env = { AUTH_WORK_SCOPE: "a", AUTH_WORK_SCOPES: "b", PATH: "c" };
    expect(unknownVariables(env, { work: oidc() })).toEqual([
      "AUTH_WORK_SCOPES is not a setting. Did you mean AUTH_WORK_SCOPE?",
    ]);
  });
});
