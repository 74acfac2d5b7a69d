import { oauth2 } from "../protocol";
import * as marks from "./marks";

export const wordpress = oauth2.preset({
  name: "WordPress.com",
  mark: marks.wordpress,
  canonicalIssuer: "https://public-api.wordpress.com",
  baseUrl: "https://public-api.wordpress.com",
  authorizeUrl: "/oauth2/authorize",
  tokenUrl: "/oauth2/token",
  profileUrl: "/rest/v1.1/me",
  // With no scope, the token could manage a site.
  scope: "auth",
  clientAuth: "client_secret_post",
  pkce: false,
  normalize: (user) => ({
    sub: user.ID,
    name: user.display_name,
    preferred_username: user.username,
    picture: user.avatar_URL,
    profile: user.profile_URL,
    email: user.email,
    email_verified: user.email_verified,
  }),
});
