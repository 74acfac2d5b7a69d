import { failWith } from "../../support/stand-in";
import { ADA, EMAIL, PICTURE, type PresetCase, TRUSTED, UNVERIFIED, VERIFIED } from "./case";

const lineUser = { sub: "U1234abcd", name: ADA.name, picture: PICTURE };
const lineServer = {
  issuer: "https://access.line.me",
  keys: "https://api.line.me/oauth2/v2.1/certs",
  metadata: { id_token_signing_alg_values_supported: ["ES256"] },
};

export const line: PresetCase = {
  issuer: "https://access.line.me",
  authorize: "https://access.line.me/oauth2/v2.1/authorize",
  token: "https://api.line.me/oauth2/v2.1/token",
  scope: "openid profile email",
  clientAuth: "post",
  pkce: true,
  openid: { ...lineServer, alg: "HS256" },
  idToken: { ...lineUser, email: EMAIL },
  scenarios: {
    ordinary: { claims: { ...lineUser, ...UNVERIFIED } },
    "awkward: no permission for the address": {
      callback: { friendship_status_changed: "false" },
      idToken: lineUser,
      claims: lineUser,
    },
    "failing: an upper-case refusal": {
      callback: { error: "ACCESS_DENIED" },
      error: "access_denied",
    },
    "failing: any algorithm but HS256": {
      openid: { ...lineServer, alg: undefined },
      error: "token_algorithm_refused",
    },
  },
};

const linkedinUser = { sub: "782bbtaQ", ...ADA, ...VERIFIED };

export const linkedin: PresetCase = {
  issuer: "https://www.linkedin.com/oauth",
  authorize: "https://www.linkedin.com/oauth/v2/authorization",
  token: "https://www.linkedin.com/oauth/v2/accessToken",
  scope: "openid profile email",
  clientAuth: "post",
  pkce: false,
  openid: {
    issuer: "https://www.linkedin.com/oauth",
    keys: "https://www.linkedin.com/oauth/openid/jwks",
    metadata: { userinfo_endpoint: "https://api.linkedin.com/v2/userinfo" },
    nonce: "not sent",
  },
  idToken: { ...linkedinUser, email_verified: "true", locale: "en_US" },
  scenarios: {
    ordinary: { claims: { ...linkedinUser, locale: "en-US" } },
    "awkward: no token type, and the locale as an object": {
      tokenReply: { token_type: undefined },
      idToken: { sub: "782bbtaQ" },
      routes: {
        "GET https://api.linkedin.com/v2/userinfo": {
          ...linkedinUser,
          locale: { country: "US", language: "en" },
        },
      },
      claims: { ...linkedinUser, locale: "en-US" },
    },
    failing: { callback: { error: "user_cancelled_login" }, error: "access_denied" },
  },
};

const slackUser = { sub: "U0R7JM", name: ADA.name };
const workspace = { options: { team: "T0R7GR", ...TRUSTED }, params: { team: "T0R7GR" } };

export const slack: PresetCase = {
  issuer: "https://slack.com",
  authorize: "https://slack.com/openid/connect/authorize",
  token: "https://slack.com/api/openid.connect.token",
  scope: "openid profile email",
  clientAuth: "post",
  pkce: false,
  openid: { issuer: "https://slack.com", keys: "https://slack.com/openid/connect/keys" },
  tokenReply: { ok: true },
  idToken: { ...slackUser, ...VERIFIED, family_name: "", "https://slack.com/team_id": "T0R7GR" },
  scenarios: {
    ordinary: { claims: { ...slackUser, ...UNVERIFIED } },
    "awkward: one trusted workspace": { ...workspace, claims: { ...slackUser, ...VERIFIED } },
    "failing: another workspace": {
      ...workspace,
      idToken: { ...slackUser, "https://slack.com/team_id": "T999" },
      error: "account_not_allowed",
    },
    "failing: an error inside a 200": {
      tokenReply: () => ({ ok: false, error: "invalid_code" }),
      error: "grant_rejected",
    },
  },
};

const telegramUser = { sub: "987654321", name: ADA.name, preferred_username: "ada" };

export const telegram: PresetCase = {
  issuer: "https://oauth.telegram.org",
  authorize: "https://oauth.telegram.org/auth",
  token: "https://oauth.telegram.org/token",
  scope: "openid profile",
  clientAuth: "basic",
  pkce: true,
  openid: {
    issuer: "https://oauth.telegram.org",
    keys: "https://oauth.telegram.org/.well-known/jwks.json",
    nonce: "not echoed",
  },
  idToken: { ...telegramUser, sub: "1234123412341234123", id: 987654321 },
  scenarios: {
    ordinary: { claims: telegramUser },
    "awkward: the id as a string": {
      idToken: { sub: "1234123412341234123", id: "987654321" },
      claims: { sub: "987654321" },
    },
    "failing: no user id": { idToken: { sub: "1234123412341234123" }, error: "profile_invalid" },
    "failing: another sign-in's nonce": {
      idToken: { sub: "1", id: 1, nonce: "other" },
      error: "nonce_mismatch",
    },
    "failing: an error inside a 200": {
      tokenReply: () => ({ error: "invalid_grant" }),
      error: "grant_rejected",
    },
  },
};

const twitchUser = { sub: "713936733", preferred_username: "AdaPlays", picture: PICTURE };

export const twitch: PresetCase = {
  issuer: "https://id.twitch.tv/oauth2",
  authorize: "https://id.twitch.tv/oauth2/authorize",
  token: "https://id.twitch.tv/oauth2/token",
  scope: "openid user:read:email",
  params: {
    claims:
      '{"id_token":{"email":null,"email_verified":null,"picture":null,"preferred_username":null}}',
  },
  clientAuth: "post",
  pkce: false,
  openid: { issuer: "https://id.twitch.tv/oauth2", keys: "https://id.twitch.tv/oauth2/keys" },
  tokenReply: { scope: ["openid", "user:read:email"] },
  idToken: { ...twitchUser, ...VERIFIED },
  scenarios: {
    ordinary: { claims: { ...twitchUser, name: "AdaPlays", ...VERIFIED } },
    "awkward: a null address, and a date as text": {
      idToken: { ...twitchUser, email: null, updated_at: "2026-01-01T00:00:00Z" },
      claims: { ...twitchUser, name: "AdaPlays", updated_at: 1767225600 },
    },
    "failing: an error with only a message": {
      tokenReply: failWith(400, { status: 400, message: "Invalid authorization code" }),
      error: "grant_rejected",
    },
  },
};
