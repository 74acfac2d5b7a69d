import { expect } from "vitest";
import { ACCESS_TOKEN, BEARER, CLIENT_FORM, failWith } from "../../support/stand-in";
import { ADA, EMAIL, type PresetCase, UNVERIFIED, VERIFIED } from "./case";

const KAKAO_ME = "GET https://kapi.kakao.com/v2/user/me";
const kakaoUser = (is_email_valid, is_email_verified) => ({
  [KAKAO_ME]: {
    id: 123456789,
    kakao_account: {
      profile: { nickname: "Ada" },
      email: EMAIL,
      is_email_valid,
      is_email_verified,
    },
  },
});

export const kakao: PresetCase = {
  issuer: "https://kauth.kakao.com",
  authorize: "https://kauth.kakao.com/oauth/authorize",
  token: "https://kauth.kakao.com/oauth/token",
  clientAuth: "post",
  pkce: true,
  routes: kakaoUser(true, true),
  revocation: [
    "POST https://kapi.kakao.com/v1/user/logout",
    { headers: { authorization: BEARER } },
  ],
  wrongSecret: [401, { error: "invalid_client", error_code: "KOE010" }],
  scenarios: {
    ordinary: { claims: { sub: "123456789", name: "Ada", ...VERIFIED } },
    "awkward: a verified email address that another account has taken": {
      routes: kakaoUser(false, true),
      claims: { sub: "123456789", name: "Ada", ...UNVERIFIED },
    },
    "awkward: a valid one that was never verified": {
      routes: kakaoUser(true, false),
      claims: { sub: "123456789", name: "Ada", ...UNVERIFIED },
    },
    "awkward: no consent to anything, and an id beyond 2^53": {
      routes: { [KAKAO_ME]: failWith(200, '{"id":1376016924429759243}') },
      claims: { sub: "1376016924429759243" },
    },
    "failing: an unknown token": {
      routes: { [KAKAO_ME]: failWith(401, { msg: "no such token", code: -401 }) },
      error: "profile_refused",
    },
  },
};

const NAVER_ME = "GET https://openapi.naver.com/v1/nid/me";
const naverSays = (resultcode, response) => ({ [NAVER_ME]: { resultcode, response } });

export const naver: PresetCase = {
  issuer: "https://nid.naver.com",
  authorize: "https://nid.naver.com/oauth2.0/authorize",
  token: "https://nid.naver.com/oauth2.0/token",
  clientAuth: "post",
  pkce: false,
  tokenReply(usual, { form }) {
    expect(form.state).toMatch(/^\w{32,}$/);
    return { ...usual, token_type: "bearer", expires_in: "3600" };
  },
  routes: naverSays("00", { id: "x-Yz_32", name: ADA.name, email: EMAIL }),
  revocation: [
    "POST https://nid.naver.com/oauth2.0/revoke",
    { form: { ...CLIENT_FORM, token: ACCESS_TOKEN } },
  ],
  deadGrant: [200, { error: "invalid_request", error_description: "invalid refresh_token" }],
  wrongSecret: [
    200,
    { error: "invalid_request", error_description: "wrong client id / client secret pair" },
  ],
  scenarios: {
    ordinary: { claims: { sub: "x-Yz_32", name: ADA.name, ...UNVERIFIED } },
    "awkward: only a nickname is shared": {
      routes: naverSays("00", { id: "x-Yz_32", nickname: "ada" }),
      claims: { sub: "x-Yz_32", name: "ada", nickname: "ada" },
    },
    "failing: another result code": {
      routes: naverSays("024", { id: "x-Yz_32" }),
      error: "profile_invalid",
    },
    "failing: a token error inside a 200": {
      tokenReply: failWith(200, { error: "invalid_request" }),
      error: "grant_rejected",
    },
  },
};

const yandexSays = (answer) => ({
  "GET https://login.yandex.ru/info": ({ headers }) => {
    expect(headers.authorization).toBe(`OAuth ${ACCESS_TOKEN}`);
    return answer;
  },
});
const account = { id: "1000034426", login: "ada", default_avatar_id: "131652443/abc" };

export const yandex: PresetCase = {
  issuer: "https://oauth.yandex.ru",
  authorize: "https://oauth.yandex.ru/authorize",
  token: "https://oauth.yandex.ru/token",
  scope: "login:info login:email login:avatar",
  clientAuth: "basic",
  pkce: true,
  routes: yandexSays({
    ...account,
    real_name: ADA.name,
    default_email: EMAIL,
    is_avatar_empty: false,
  }),
  scenarios: {
    ordinary: {
      claims: {
        sub: "1000034426",
        name: ADA.name,
        preferred_username: "ada",
        picture: "https://avatars.yandex.net/get-yapic/131652443/abc/islands-200",
        ...UNVERIFIED,
      },
    },
    "awkward: a placeholder picture, and no real name": {
      routes: yandexSays({ ...account, real_name: "", display_name: "Ada", is_avatar_empty: true }),
      claims: { sub: "1000034426", name: "Ada", preferred_username: "ada" },
    },
    "failing: a login is no subject": {
      routes: yandexSays({ login: "ada" }),
      error: "profile_invalid",
    },
  },
};
