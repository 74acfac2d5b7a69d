import { AuthError, at, formPost, oauth2 } from "../protocol";
import * as marks from "./marks";

export const hubspot = oauth2.preset({
  name: "HubSpot",
  mark: marks.hubspot,
  canonicalIssuer: "https://app.hubspot.com",
  baseUrl: "https://api.hubapi.com/oauth/2026-03",
  authorizeUrl: "https://app.hubspot.com/oauth/authorize",
  tokenUrl: "/token",
  revokeUrl: "/token/revoke",
  profileUrl: "/token/introspect",
  scope: "oauth",
  clientAuth: "client_secret_post",
  ownErrors: {
    invalid_grant: /"status":"BAD_REFRESH_TOKEN"/,
    invalid_client: /"status":"BAD_CLIENT_(ID|SECRET)"/,
  },
  async fetchProfile({ request, profileUrl, clientId, clientSecret, tokens }) {
    const client = { client_id: clientId, client_secret: await clientSecret() };
    const token = { token: tokens.accessToken, token_type_hint: "access_token" };
    const about = await request(profileUrl, formPost({ ...client, ...token }));
    if (at(about, "active") === false)
      throw new AuthError("profile_refused", "the token is not active");
    // The rest of the answer describes the token, and repeats it.
    return { id: at(about, "user_id"), email: at(about, "user"), hub_id: at(about, "hub_id") };
  },
});
