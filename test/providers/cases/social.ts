import { createHmac } from "node:crypto";
import { expect } from "vitest";
import { ACCESS_TOKEN, CLIENT, expectBearer, failWith } from "../../support/stand-in";
import { ADA, EMAIL, PICTURE, type PresetCase, UNVERIFIED, VERIFIED } from "./case";

const DISCORD_PROFILE = "GET https://discord.com/api/v10/users/@me";
const SNOWFLAKE = "80351110224678912";
const discordUser = { id: SNOWFLAKE, username: "ada", email: EMAIL };

export const discord: PresetCase = {
  issuer: "https://discord.com",
  authorize: "https://discord.com/oauth2/authorize",
  token: "https://discord.com/api/oauth2/token",
  scope: "identify email",
  clientAuth: "basic",
  pkce: true,
  callback: { iss: "https://discord.com" },
  routes: {
    [DISCORD_PROFILE]: { ...discordUser, global_name: ADA.name, avatar: "8342", verified: true },
  },
  scenarios: {
    ordinary: {
      claims: {
        sub: SNOWFLAKE,
        name: ADA.name,
        preferred_username: "ada",
        picture: `https://cdn.discordapp.com/avatars/${SNOWFLAKE}/8342.png`,
        ...VERIFIED,
      },
    },
    "awkward: no display name or avatar, and unverified": {
      routes: {
        [DISCORD_PROFILE]: { ...discordUser, global_name: null, avatar: null, verified: false },
      },
      claims: { sub: SNOWFLAKE, name: "ada", preferred_username: "ada", ...UNVERIFIED },
    },
    failing: { callback: { error: "access_denied" }, error: "access_denied" },
  },
};

const facebookMe = (user: object) => ({
  "GET https://graph.facebook.com/v26.0/me": (call) => {
    expectBearer(call);
    expect(call.query).toEqual({
      fields: "id,name,first_name,last_name,email,picture",
      appsecret_proof: createHmac("sha256", CLIENT.clientSecret).update(ACCESS_TOKEN).digest("hex"),
    });
    return { id: "10158", name: ADA.name, ...user };
  },
});

export const facebook: PresetCase = {
  issuer: "https://www.facebook.com",
  authorize: "https://www.facebook.com/v26.0/dialog/oauth",
  token: "https://graph.facebook.com/v26.0/oauth/access_token",
  scope: "public_profile email",
  clientAuth: "post",
  pkce: false,
  routes: facebookMe({
    first_name: "Ada",
    last_name: "Example",
    email: EMAIL,
    verified: true,
    picture: { data: { url: PICTURE } },
  }),
  scenarios: {
    ordinary: { claims: { sub: "10158", ...ADA, picture: PICTURE, ...UNVERIFIED } },
    "awkward: an account with only a phone number": {
      routes: facebookMe({}),
      claims: { sub: "10158", name: ADA.name },
    },
    "failing: the error is an object": {
      tokenReply: failWith(400, { error: { type: "OAuthException", code: 100, message: "Used" } }),
      error: "grant_rejected",
    },
  },
};

const instagramClaims = { sub: "2601", preferred_username: "ada" };

export const instagram: PresetCase = {
  issuer: "https://www.instagram.com",
  authorize: "https://www.instagram.com/oauth/authorize",
  token: "https://api.instagram.com/oauth/access_token",
  scope: "instagram_business_basic",
  clientAuth: "post",
  pkce: false,
  tokenReply: () => ({ data: [{ access_token: ACCESS_TOKEN, user_id: "1784" }] }),
  routes: {
    "GET https://graph.instagram.com/me": { id: "2601", user_id: "1784", username: "ada" },
  },
  scenarios: {
    ordinary: { claims: instagramClaims },
    "awkward: a flat reply with an id beyond 2^53": {
      tokenReply: () =>
        new Response(
          `{"access_token":"${ACCESS_TOKEN}","user_id":17841405793187218,"permissions":["instagram_business_basic"]}`,
        ),
      claims: instagramClaims,
    },
    "failing: an error with no error member": {
      tokenReply: failWith(400, { error_type: "OAuthException", code: 400, error_message: "Used" }),
      error: "grant_rejected",
    },
  },
};

const SPOTIFY_PROFILE = "GET https://api.spotify.com/v1/me";

export const spotify: PresetCase = {
  issuer: "https://accounts.spotify.com",
  authorize: "https://accounts.spotify.com/authorize",
  token: "https://accounts.spotify.com/api/token",
  scope: "user-read-email",
  clientAuth: "basic",
  pkce: true,
  routes: {
    [SPOTIFY_PROFILE]: {
      account_id: "aB3dE5",
      id: "ada",
      display_name: ADA.name,
      email: EMAIL,
      images: [{ url: PICTURE }],
    },
  },
  scenarios: {
    ordinary: { claims: { sub: "aB3dE5", name: ADA.name, picture: PICTURE, ...UNVERIFIED } },
    "awkward: an app in development mode": {
      routes: { [SPOTIFY_PROFILE]: { account_id: "aB3dE5", display_name: null, images: [] } },
      claims: { sub: "aB3dE5" },
    },
    "failing: an unlisted user, in plain text": {
      routes: { [SPOTIFY_PROFILE]: failWith(403, "The user may not be registered.") },
      error: "profile_refused",
    },
    "failing: id does not stand in for account_id": {
      routes: { [SPOTIFY_PROFILE]: { id: "ada" } },
      error: "profile_invalid",
    },
  },
};

const STRAVA_PROFILE = "GET https://www.strava.com/api/v3/athlete";

export const strava: PresetCase = {
  issuer: "https://www.strava.com",
  authorize: "https://www.strava.com/oauth/authorize",
  token: "https://www.strava.com/oauth/token",
  scope: "read",
  clientAuth: "post",
  pkce: false,
  callback: { scope: "read" },
  routes: {
    [STRAVA_PROFILE]: { id: 134, firstname: "Ada", lastname: "Example", profile: PICTURE },
  },
  scenarios: {
    ordinary: { claims: { sub: "134", ...ADA, picture: PICTURE } },
    "awkward: the newer API host, an id beyond 2^53 and a placeholder picture": {
      options: { baseUrl: "https://api-v3.strava.com" },
      routes: {
        "GET https://api-v3.strava.com/athlete": () =>
          new Response('{"id":1234567890987654321,"username":null,"profile":"avatar/large.png"}'),
      },
      claims: { sub: "1234567890987654321" },
    },
    failing: {
      tokenReply: failWith(400, { message: "Bad Request", errors: [{ field: "code" }] }),
      error: "grant_rejected",
    },
  },
};

const vkUserInfo = (reply: object) => ({
  "POST https://id.vk.ru/oauth2/user_info": ({ form }) => {
    expect(form).toEqual({ client_id: CLIENT.clientId, access_token: ACCESS_TOKEN });
    return reply;
  },
});

export const vk: PresetCase = {
  issuer: "https://id.vk.ru",
  options: { clientSecret: undefined },
  authorize: "https://id.vk.ru/authorize",
  token: "https://id.vk.ru/oauth2/auth",
  scope: "vkid.personal_info email",
  clientAuth: ({ form }) => {
    expect(form).toMatchObject({
      device_id: "device-1",
      state: expect.stringMatching(/^\w{32,}$/),
    });
    expect(form.client_secret).toBeUndefined();
  },
  pkce: true,
  callback: { device_id: "device-1", type: "code_v2", expires_in: "600" },
  tokenReply: { id_token: "not.for.us", user_id: 1234 },
  routes: vkUserInfo({
    user: {
      user_id: "1234",
      first_name: "Ada",
      last_name: "Example",
      email: EMAIL,
      verified: true,
    },
  }),
  scenarios: {
    ordinary: { claims: { sub: "1234", ...ADA, ...UNVERIFIED } },
    "awkward: empty strings": {
      routes: vkUserInfo({ user: { user_id: "1234", email: "", phone: "", avatar: "" } }),
      claims: { sub: "1234" },
    },
    "failing: the profile's error is inside a 200": {
      routes: vkUserInfo({ error: "invalid_token", error_description: "Expired" }),
      error: "profile_refused",
    },
  },
};
