import { ACCESS_TOKEN, CLIENT_FORM } from "../../support/stand-in";
import { ADA, EMAIL, PICTURE, type PresetCase, TRUSTED, UNVERIFIED, VERIFIED } from "./case";

const HF_USERINFO = "https://huggingface.co/oauth/userinfo";
const hubUser = { sub: "62f4", name: ADA.name, preferred_username: "ada" };

export const huggingface: PresetCase = {
  issuer: "https://huggingface.co",
  authorize: "https://huggingface.co/oauth/authorize",
  token: "https://huggingface.co/oauth/token",
  scope: "openid profile email",
  clientAuth: "basic",
  pkce: true,
  openid: {
    issuer: "https://huggingface.co",
    keys: "https://huggingface.co/oauth/jwks",
    metadata: { userinfo_endpoint: HF_USERINFO },
  },
  idToken: { ...hubUser, ...VERIFIED },
  offline: { scope: "openid profile email" },
  scenarios: {
    "ordinary: verified is only an organization's word": { claims: { ...hubUser, ...UNVERIFIED } },
    "ordinary: verified counts with trust": {
      options: TRUSTED,
      claims: { ...hubUser, ...VERIFIED },
    },
    "awkward: the app was not given the email scope": {
      idToken: { sub: "62f4" },
      routes: { [`GET ${HF_USERINFO}`]: { ...hubUser, isPro: false, orgs: [{ sub: "org-1" }] } },
      claims: hubUser,
    },
    "failing: userinfo is about someone else": {
      idToken: { sub: "62f4" },
      routes: { [`GET ${HF_USERINFO}`]: { sub: "org-1" } },
      error: "userinfo_subject_mismatch",
    },
  },
};

const VERCEL_API = "https://api.vercel.com/login/oauth";
const developer = { sub: "345e8690", name: ADA.name, picture: PICTURE };

export const vercel: PresetCase = {
  issuer: "https://vercel.com",
  authorize: "https://vercel.com/oauth/authorize",
  token: `${VERCEL_API}/token`,
  scope: "openid profile email",
  clientAuth: "post",
  pkce: true,
  callback: { iss: "https://vercel.com" },
  openid: {
    issuer: "https://vercel.com",
    keys: "https://vercel.com/.well-known/jwks",
    metadata: {
      userinfo_endpoint: `${VERCEL_API}/userinfo`,
      revocation_endpoint: `${VERCEL_API}/token/revoke`,
      authorization_response_iss_parameter_supported: true,
    },
  },
  idToken: { ...developer, email: EMAIL },
  routes: { [`GET ${VERCEL_API}/userinfo`]: { ...developer, ...VERIFIED } },
  offline: { scope: "openid profile email offline_access" },
  revocation: [
    `POST ${VERCEL_API}/token/revoke`,
    { form: { ...CLIENT_FORM, token: ACCESS_TOKEN } },
  ],
  scenarios: {
    ordinary: { claims: { ...developer, ...UNVERIFIED } },
    "awkward: the flag is only in userinfo, and counts with trust": {
      options: TRUSTED,
      claims: { ...developer, ...VERIFIED },
    },
    "failing: a callback without the promised iss": {
      callback: {},
      error: "callback_issuer_missing",
    },
  },
};
