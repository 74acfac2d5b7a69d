import { CLIENT, failWith } from "../../support/stand-in";
import { ADA, type PresetCase, TRUSTED, UNVERIFIED, VERIFIED } from "./case";

// The owner gives the issuer of each of these, and their email flag counts only with trustEmail.

const user = { sub: "u-1", name: ADA.name, ...VERIFIED };
const ordinary = { claims: { ...user, ...UNVERIFIED } };

function server(issuer: string, base: string, [authorize, token, keys, userinfo]: string[]) {
  return {
    issuer,
    options: { issuer },
    authorize: base + authorize,
    token: base + token,
    openid: { issuer, keys: base + keys, metadata: { userinfo_endpoint: base + userinfo } },
    scope: "openid profile email",
    clientAuth: "basic" as const,
    pkce: true,
    idToken: user,
  };
}

const AUTH0 = "https://shop.eu.auth0.com/";

export const auth0: PresetCase = {
  ...server(AUTH0, AUTH0, ["authorize", "oauth/token", ".well-known/jwks.json", "userinfo"]),
  clientAuth: "post",
  scenarios: {
    ordinary,
    "awkward: an issuer with no slash, a nickname, and a date as text": {
      options: { issuer: "https://shop.eu.auth0.com", ...TRUSTED },
      idToken: {
        ...user,
        sub: "auth0|5f7c",
        nickname: "ada",
        updated_at: "2026-01-01T00:00:00.000Z",
      },
      claims: {
        ...user,
        sub: "auth0|5f7c",
        nickname: "ada",
        preferred_username: "ada",
        updated_at: 1767225600,
      },
    },
    "failing: an application set to HS256": {
      openid: { issuer: AUTH0, keys: `${AUTH0}.well-known/jwks.json`, alg: "HS256" },
      error: "token_algorithm_refused",
    },
  },
};

const APPLICATIONS = "https://id.example.com/application/o/";
const authentikPaths = ["authorize/", "token/", "shop/jwks/", "userinfo/"];
const discovery = `${APPLICATIONS}shop/.well-known/openid-configuration`;

export const authentik: PresetCase = {
  ...server(`${APPLICATIONS}shop/`, APPLICATIONS, authentikPaths),
  idToken: { ...user, given_name: ADA.name },
  scenarios: {
    ordinary,
    "awkward: an issuer with no slash": { options: { issuer: `${APPLICATIONS}shop` }, ...ordinary },
    "awkward: the global issuer mode": {
      issuer: "https://id.example.com/",
      options: { issuer: "https://id.example.com/", discoveryUrl: discovery, ...TRUSTED },
      openid: { issuer: "https://id.example.com/", keys: `${APPLICATIONS}shop/jwks/`, discovery },
      claims: user,
    },
    "failing: an encrypted ID token": {
      tokenReply: { id_token: "a.b.c.d.e" },
      error: "token_malformed",
    },
  },
};

const POOL = "cognito-idp.eu-west-1.amazonaws.com/eu-west-1_Example";
const pool = (issuer: string) => ({
  ...server(issuer, "https://shop.auth.eu-west-1.amazoncognito.com/oauth2/", [
    "authorize",
    "token",
  ]),
  issuer: `https://${POOL}`,
  openid: {
    issuer,
    keys: `${issuer}/.well-known/jwks.json`,
    metadata: { end_session_endpoint: "https://shop.auth.eu-west-1.amazoncognito.com/logout" },
  },
});

export const cognito: PresetCase = {
  ...pool(`https://${POOL}`),
  scenarios: {
    ordinary,
    "awkward: the newer form of issuer, and the flag as text": {
      ...pool(`https://issuer-${POOL}`),
      options: { issuer: `https://issuer-${POOL}`, ...TRUSTED },
      idToken: { ...user, email_verified: "true", "cognito:username": "ada" },
      claims: user,
    },
    "failing: an error with no state": {
      callback: { error: "invalid_scope", state: "" },
      error: "provider_error",
    },
  },
};

const REALM = "https://id.example.com/realms/shop";

export const keycloak: PresetCase = {
  ...server(REALM, `${REALM}/protocol/openid-connect/`, ["auth", "token", "certs", "userinfo"]),
  callback: { iss: REALM, session_state: "s-1" },
  scenarios: {
    ordinary,
    "awkward: a pasted discovery URL, and further token members": {
      options: { issuer: `${REALM}/.well-known/openid-configuration`, ...TRUSTED },
      tokenReply: { token_type: "bearer", refresh_expires_in: 0, "not-before-policy": 0 },
      claims: user,
    },
    "failing: another realm's callback": {
      callback: { iss: "https://id.example.com/realms/master" },
      error: "callback_issuer_mismatch",
    },
  },
};

const oktaAt = (issuer: string, base: string) => ({
  ...server(issuer, base, ["authorize", "token", "keys", "userinfo"]),
  idToken: { sub: user.sub, name: user.name, email: user.email },
  routes: { [`GET ${base}userinfo`]: { ...user, ...ADA } },
});
const CUSTOM_SERVER = "https://shop.okta.com/oauth2/default";

export const okta: PresetCase = {
  ...oktaAt("https://shop.okta.com", "https://shop.okta.com/oauth2/v1/"),
  scenarios: {
    ordinary: { claims: { ...user, ...ADA, ...UNVERIFIED } },
    "awkward: a custom authorization server": {
      ...oktaAt(CUSTOM_SERVER, `${CUSTOM_SERVER}/v1/`),
      options: { issuer: `${CUSTOM_SERVER}/`, ...TRUSTED },
      claims: { ...user, ...ADA },
    },
    failing: { tokenReply: failWith(401, { error: "invalid_client" }), error: "client_rejected" },
  },
};

const ZITADEL = "https://shop.zitadel.cloud";
const zitadelPaths = [
  "/oauth/v2/authorize",
  "/oauth/v2/token",
  "/oauth/v2/keys",
  "/oidc/v1/userinfo",
];
const project = { sub: "231965491734773762", aud: ["project-1", CLIENT.clientId, "other-app"] };

export const zitadel: PresetCase = {
  ...server(ZITADEL, ZITADEL, zitadelPaths),
  scenarios: {
    ordinary,
    "awkward: the project's audiences, and no profile in the token": {
      options: { issuer: `${ZITADEL}/`, ...TRUSTED },
      idToken: { ...project, azp: CLIENT.clientId },
      routes: { [`GET ${ZITADEL}/oidc/v1/userinfo`]: { ...user, sub: project.sub } },
      claims: { ...user, sub: project.sub },
    },
    "failing: a token for another app of the project": {
      idToken: { ...project, azp: "other-app" },
      error: "token_azp_mismatch",
    },
  },
};
