import { at, bearer, formPost, oauth2 } from "../protocol";
import * as marks from "./marks";

export const digitalocean = oauth2.preset({
  name: "DigitalOcean",
  mark: marks.digitalocean,
  canonicalIssuer: "https://cloud.digitalocean.com",
  baseUrl: "https://cloud.digitalocean.com/v1/oauth",
  authorizeUrl: "/authorize",
  tokenUrl: "/token",
  profileUrl: "https://api.digitalocean.com/v2/account",
  scope: "account:read",
  clientAuth: "client_secret_post",
  prompts: ["none", "select_account"],
  normalize: ({ account }) => ({
    sub: at(account, "uuid"),
    name: at(account, "name"),
    email: at(account, "email"),
    email_verified: at(account, "email_verified"),
  }),
  revoke: ({ request, tokens }) =>
    request("/revoke", formPost({ token: tokens.accessToken }, bearer(tokens))),
});
