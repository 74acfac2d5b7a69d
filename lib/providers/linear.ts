import { at, bearer, jsonPost, oauth2 } from "../protocol";
import * as marks from "./marks";

const VIEWER = "{ viewer { id name displayName email avatarUrl } }";

export const linear = oauth2.preset({
  name: "Linear",
  mark: marks.linear,
  canonicalIssuer: "https://linear.app",
  baseUrl: "https://api.linear.app",
  authorizeUrl: "https://linear.app/oauth/authorize",
  tokenUrl: "/oauth/token",
  revokeUrl: "/oauth/revoke",
  profileUrl: "/graphql",
  scope: "read",
  clientAuth: "client_secret_post",
  prompts: ["consent"],
  fetchProfile: async ({ request, profileUrl, tokens }) =>
    at(await request(profileUrl, jsonPost({ query: VIEWER }, bearer(tokens))), "data.viewer"),
  normalize: (user) => ({
    sub: user.id,
    name: user.name,
    preferred_username: user.displayName,
    picture: user.avatarUrl,
    email: user.email,
  }),
});
