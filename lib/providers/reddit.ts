import { oauth2 } from "../protocol";
import * as marks from "./marks";
import { ownUserAgent } from "./shared";

export const reddit = oauth2.preset({
  name: "Reddit",
  mark: marks.reddit,
  canonicalIssuer: "https://www.reddit.com",
  baseUrl: "https://www.reddit.com/api/v1",
  authorizeUrl: "/authorize",
  tokenUrl: "/access_token",
  revokeUrl: "/revoke_token",
  // Without raw_json, the picture's URL comes escaped for HTML.
  profileUrl: "https://oauth.reddit.com/api/v1/me?raw_json=1",
  scope: "identity",
  offlineParams: { duration: "permanent" },
  pkce: false,
  // A dead grant gets the same bare 400 as any bad request, so nothing here drops one.
  ownErrors: { invalid_client: /"error":401\b/ },
  normalize: (user) => ({
    sub: user.id,
    name: user.name,
    preferred_username: user.name,
    picture: user.icon_img,
  }),
  ...ownUserAgent,
});
