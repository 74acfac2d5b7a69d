import { at, oauth1, oauth2 } from "../protocol";
import * as marks from "./marks";

/** Both protocols give the same ids, so an app can move from one to the other. */
const identity = { mark: marks.x, canonicalIssuer: "https://x.com", baseUrl: "https://api.x.com" };

// X gives out an address only once it is confirmed, so there is no flag to read.

export const x = oauth2.preset({
  ...identity,
  name: "X",
  authorizeUrl: "https://x.com/i/oauth2/authorize",
  tokenUrl: "/2/oauth2/token",
  revokeUrl: "/2/oauth2/revoke",
  profileUrl: "/2/users/me?user.fields=profile_image_url,confirmed_email",
  scope: "users.read tweet.read users.email",
  offlineScope: "offline.access",
  ownErrors: { invalid_grant: /"Value passed for the token was invalid/ },
  normalize: ({ data }) => ({
    sub: at(data, "id"),
    name: at(data, "name"),
    preferred_username: at(data, "username"),
    picture: at(data, "profile_image_url"),
    email: at(data, "confirmed_email"),
    email_verified: true,
  }),
});

export const twitterOauth1 = oauth1.preset({
  ...identity,
  name: "Twitter",
  requestTokenUrl: "/oauth/request_token",
  authorizeUrl: "/oauth/authenticate",
  tokenUrl: "/oauth/access_token",
  profileUrl:
    "/1.1/account/verify_credentials.json?include_email=true&skip_status=true&include_entities=false",
  normalize: (user) => ({
    sub: user.id_str,
    name: user.name,
    preferred_username: user.screen_name,
    picture: user.profile_image_url_https,
    website: user.url,
    email: user.email,
    email_verified: true,
  }),
});
