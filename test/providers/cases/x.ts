import { createHmac } from "node:crypto";
import OAuth from "oauth-1.0a";
import { expect } from "vitest";
import { type Call, CLIENT, expectBearer, failWith } from "../../support/stand-in";
import { ADA, EMAIL, type PresetCase, VERIFIED } from "./case";

const ID = "1234567890987654321";
const claims = { sub: ID, name: ADA.name, preferred_username: "ada" };

const me = (reply: object) => ({
  "GET https://api.x.com/2/users/me": (call) => {
    expectBearer(call);
    expect(call.query).toEqual({ "user.fields": "profile_image_url,confirmed_email" });
    return reply;
  },
});
const data = { id: ID, name: ADA.name, username: "ada" };

export const x: PresetCase = {
  issuer: "https://x.com",
  authorize: "https://x.com/i/oauth2/authorize",
  token: "https://api.x.com/2/oauth2/token",
  scope: "users.read tweet.read users.email",
  clientAuth: "basic",
  pkce: true,
  routes: me({ data: { ...data, confirmed_email: EMAIL } }),
  scenarios: {
    ordinary: { claims: { ...claims, ...VERIFIED } },
    "awkward: no address": { routes: me({ data }), claims },
    "failing: a 200 with no data": {
      routes: me({ errors: [{ title: "Forbidden" }] }),
      error: "profile_invalid",
    },
  },
};

const signer = new OAuth({
  consumer: { key: CLIENT.clientId, secret: CLIENT.clientSecret },
  signature_method: "HMAC-SHA1",
  hash_function: (text, key) => createHmac("sha1", key).update(text).digest("base64"),
});

/** The call's oauth_ parameters, once another implementation has arrived at the same signature. */
function signed({ method, url, query, headers }: Call, tokenSecret?: string) {
  const pairs = [...headers.authorization.matchAll(/(\w+)="([^"]*)"/g)];
  const { oauth_signature, ...oauth } = Object.fromEntries(
    pairs.map(([, name, value]) => [name, decodeURIComponent(value)]),
  );
  expect(oauth_signature).toBe(
    signer.getSignature({ method, url, data: query }, tokenSecret, { ...oauth }),
  );
  return oauth;
}

const credentials = (user: object) => ({
  "GET https://api.x.com/1.1/account/verify_credentials.json": (call) => {
    expect(signed(call, "lasting-secret").oauth_token).toBe("lasting");
    expect(call.query.include_email).toBe("true");
    return { id: Number(ID), id_str: ID, name: ADA.name, screen_name: "ada", ...user };
  },
});

export const twitterOauth1: PresetCase = {
  issuer: "https://x.com",
  flow() {
    let callback = "";
    return {
      "POST https://api.x.com/oauth/request_token": (call) => {
        callback = signed(call).oauth_callback;
        return new Response(
          "oauth_token=brief&oauth_token_secret=brief-secret&oauth_callback_confirmed=true",
        );
      },
      "GET https://api.x.com/oauth/authenticate": ({ query }) =>
        Response.redirect(`${callback}?oauth_token=${query.oauth_token}&oauth_verifier=v1`),
      "POST https://api.x.com/oauth/access_token": (call) => {
        expect(signed(call, "brief-secret")).toMatchObject({
          oauth_token: "brief",
          oauth_verifier: "v1",
        });
        return new Response("oauth_token=lasting&oauth_token_secret=lasting-secret");
      },
      ...credentials({ email: EMAIL }),
    };
  },
  scenarios: {
    ordinary: { claims: { ...claims, ...VERIFIED } },
    "awkward: no address or website": { routes: credentials({ url: null }), claims },
    "failing: an app too new for this protocol": {
      routes: {
        "POST https://api.x.com/oauth/request_token": failWith(401, { errors: [{ code: 32 }] }),
      },
      error: "client_rejected",
    },
  },
};
