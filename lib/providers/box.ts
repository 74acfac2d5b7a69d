import { oauth2 } from "../protocol";
import * as marks from "./marks";

export const box = oauth2.preset({
  name: "Box",
  mark: marks.box,
  canonicalIssuer: "https://account.box.com",
  baseUrl: "https://api.box.com",
  authorizeUrl: "https://account.box.com/api/oauth2/authorize",
  tokenUrl: "/oauth2/token",
  revokeUrl: "/oauth2/revoke",
  profileUrl: "/2.0/users/me",
  clientAuth: "client_secret_post",
  pkce: false,
  normalize: (user) => ({
    sub: user.id,
    name: user.name,
    picture: user.avatar_url,
    zoneinfo: user.timezone,
    email: user.login,
  }),
});
