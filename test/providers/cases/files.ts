import { expect } from "vitest";
import { ACCESS_TOKEN, BEARER, CLIENT_FORM, expectBearer, failWith } from "../../support/stand-in";
import { ADA, EMAIL, PICTURE, type PresetCase, UNVERIFIED, VERIFIED } from "./case";

const BOX_ME = "GET https://api.box.com/2.0/users/me";

export const box: PresetCase = {
  issuer: "https://account.box.com",
  authorize: "https://account.box.com/api/oauth2/authorize",
  token: "https://api.box.com/oauth2/token",
  clientAuth: "post",
  pkce: false,
  routes: { [BOX_ME]: { type: "user", id: "11446498", name: ADA.name, login: EMAIL } },
  revocation: [
    "POST https://api.box.com/oauth2/revoke",
    { form: { ...CLIENT_FORM, token: ACCESS_TOKEN } },
  ],
  wrongSecret: [
    400,
    { error: "invalid_client", error_description: "The client credentials are not valid" },
  ],
  scenarios: {
    ordinary: { claims: { sub: "11446498", name: ADA.name, ...UNVERIFIED } },
    "awkward: an empty picture": {
      routes: { [BOX_ME]: { id: "7", avatar_url: "", timezone: "Africa/Bujumbura" } },
      claims: { sub: "7", zoneinfo: "Africa/Bujumbura" },
    },
    "failing: a 401 with no body": {
      routes: { [BOX_ME]: failWith(401, "") },
      error: "profile_refused",
    },
  },
};

const currentAccount = (answer) => ({
  "POST https://api.dropboxapi.com/2/users/get_current_account": (call) => {
    expectBearer(call);
    expect([call.body, call.headers["content-type"]]).toEqual(["", undefined]);
    return answer;
  },
});
const name = { given_name: "Ada", surname: "Example", display_name: ADA.name };

export const dropbox: PresetCase = {
  issuer: "https://www.dropbox.com",
  authorize: "https://www.dropbox.com/oauth2/authorize",
  token: "https://api.dropboxapi.com/oauth2/token",
  scope: "account_info.read",
  clientAuth: "basic",
  pkce: true,
  routes: currentAccount({ account_id: "dbid:AAH4", name, ...VERIFIED }),
  offline: { scope: "account_info.read", token_access_type: "offline" },
  revocation: [
    "POST https://api.dropboxapi.com/2/auth/token/revoke",
    { headers: { authorization: BEARER }, body: "" },
  ],
  wrongSecret: [400, { error: "invalid_client: Invalid client_id or client_secret" }],
  scenarios: {
    ordinary: { claims: { sub: "dbid:AAH4", ...ADA, ...VERIFIED } },
    "awkward: an unverified member of a team": {
      routes: currentAccount({ account_id: "dbid:AAH4", team: { id: "dbtid:1" }, ...UNVERIFIED }),
      claims: { sub: "dbid:AAH4", ...UNVERIFIED },
    },
    "failing: an error in plain text": {
      routes: currentAccount(failWith(400, "Error in call to API function")()),
      error: "profile_refused",
    },
  },
};

const FIGMA_ME = "GET https://api.figma.com/v1/me";

export const figma: PresetCase = {
  issuer: "https://www.figma.com",
  authorize: "https://www.figma.com/oauth",
  token: "https://api.figma.com/v1/oauth/token",
  scope: "current_user:read",
  clientAuth: "basic",
  pkce: true,
  routes: { [FIGMA_ME]: { id: "1234", handle: ADA.name, img_url: PICTURE, email: EMAIL } },
  scenarios: {
    ordinary: { claims: { sub: "1234", name: ADA.name, picture: PICTURE, ...UNVERIFIED } },
    "awkward: an id beyond 2^53": {
      routes: { [FIGMA_ME]: failWith(200, '{"id":1234567890123456789}') },
      claims: { sub: "1234567890123456789" },
    },
    "failing: the scope is missing": {
      routes: { [FIGMA_ME]: failWith(403, { status: 403, err: "Invalid scope(s)" }) },
      error: "profile_refused",
    },
  },
};
