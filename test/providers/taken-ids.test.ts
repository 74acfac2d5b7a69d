import { expect, test } from "vitest";
import { variableName } from "../../lib/config/variable-name";
import { oidc } from "../../lib/protocol";
import { presets } from "../../lib/providers/by-id";
import { declaredProviders, unknownVariables } from "../../lib/runtime/provider-variables";
import { ADA, type PresetCase, startCase, VERIFIED } from "./cases/case";

const person = { sub: "person-1", ...ADA, ...VERIFIED };

const plainAt = (issuer: string): PresetCase => ({
  issuer,
  options: { issuer },
  authorize: `${issuer}/oidc/authorize`,
  token: `${issuer}/oidc/token`,
  scope: "openid profile email",
  clientAuth: "basic",
  pkce: true,
  openid: { issuer, keys: `${issuer}/oidc/keys` },
  idToken: person,
  scenarios: {},
});

test.each([
  ["salesforce", "https://login.salesforce.com"],
  ["salesforce", "https://shop.my.salesforce.com"],
  ["kakao", "https://kauth.kakao.com"],
  ["dropbox", "https://www.dropbox.com"],
  ["paypal", "https://www.paypal.com"],
  ["vercel", "https://vercel.com"],
  ["azure-ad-b2c", "https://shop.b2clogin.com/tfp/shop/flow/v2.0"],
  ["box", "https://id.example.com"],
])(
  "%s with the issuer %s stays a plain OpenID provider, with the same people",
  async (id, issuer) => {
    const { visitor, db } = await startCase(id, plainAt(issuer));
    expect(await visitor().signIn(id)).toBe("/dashboard");

    const stored = (await db())
      .selectFrom("identities")
      .select(["issuer", "subject", "verified_email"]);
    expect(await stored.execute()).toEqual([
      { issuer, subject: person.sub, verified_email: person.email },
    ]);
  },
);

test("only the presets that always took an issuer keep their id beside one", () => {
  const keepers = Object.keys(presets).filter((id) => {
    const env = {
      [variableName(id, "issuer")]: "https://example.com",
      [variableName(id, "clientId")]: "shop",
    };
    return declaredProviders(env).get(id).label.name;
  });
  expect(keepers.sort().join(" ")).toBe(
    "apple auth0 authentik basecamp bitbucket cognito digitalocean discord facebook github gitlab " +
      "google instagram keycloak line linkedin microsoft microsoft-entra-id okta slack spotify " +
      "strava stripe telegram telegram-mini-app telegram-widget twitch twitter " +
      "twitter-oauth1 vk x zitadel",
  );
});

test("a provider in code keeps a preset's id too", () => {
  const zoom = oidc({ issuer: "https://id.example.com" });
  expect([...declaredProviders({ AUTH_ZOOM_ID: "shop" }, { zoom })]).toEqual([["zoom", zoom]]);
});

test("a preset's own variable is reported where a plain provider has its id", () => {
  const env = { AUTH_PAYPAL_ID: "shop", AUTH_PAYPAL_SANDBOX: "true" };
  expect(unknownVariables(env)).toEqual([]);
  expect(unknownVariables({ ...env, AUTH_PAYPAL_ISSUER: "https://www.paypal.com" })).toEqual([
    expect.stringContaining("AUTH_PAYPAL_SANDBOX is not a setting"),
  ]);
});
