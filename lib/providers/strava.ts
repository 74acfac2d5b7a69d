import { basicAuthorization, formPost, oauth2 } from "../protocol";
import * as marks from "./marks";

export const strava = oauth2.preset({
  name: "Strava",
  mark: marks.strava,
  canonicalIssuer: "https://www.strava.com",
  baseUrl: "https://www.strava.com/api/v3",
  authorizeUrl: "https://www.strava.com/oauth/authorize",
  tokenUrl: "https://www.strava.com/oauth/token",
  profileUrl: "/athlete",
  scope: "read",
  clientAuth: "client_secret_post",
  pkce: false,
  ownErrors: {
    // First, since a reply that also faults the client says nothing sure about the grant.
    invalid_client: /"resource":"Application"/,
    invalid_grant: /"resource":"RefreshToken",("field":"\w+",)?"code":"invalid"/,
  },
  normalize: (athlete) => ({
    sub: athlete.id,
    given_name: athlete.firstname,
    family_name: athlete.lastname,
    preferred_username: athlete.username,
    picture: athlete.profile,
  }),
  // Unlike the token endpoint, this one takes Basic authentication.
  revoke: async ({ request, clientId, clientSecret, tokens }) =>
    request(
      "https://www.strava.com/oauth/revoke",
      formPost(
        { token: tokens.refreshToken ?? tokens.accessToken },
        { authorization: basicAuthorization(clientId, await clientSecret()) },
      ),
    ),
});
