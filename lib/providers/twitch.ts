import { formPost, oidc } from "../protocol";
import * as marks from "./marks";

const CLAIMS = { email: null, email_verified: null, picture: null, preferred_username: null };

export const twitch = oidc.preset({
  name: "Twitch",
  mark: marks.twitch,
  issuer: "https://id.twitch.tv/oauth2",
  scope: "user:read:email",
  offlineScope: "",
  // Twitch has no profile scope, and gives only the claims that are named.
  authorizationParams: { claims: JSON.stringify({ id_token: CLAIMS }) },
  clientAuth: "client_secret_post",
  pkce: false,
  prompts: [],
  ownErrors: {
    invalid_grant: /"message":"Invalid refresh token"/i,
    invalid_client: /"message":"invalid client( secret)?"/i,
  },
  normalize: (claims) => ({ ...claims, name: claims.preferred_username }),
  revoke: ({ request, clientId, tokens }) =>
    request("/revoke", formPost({ client_id: clientId, token: tokens.accessToken })),
});
