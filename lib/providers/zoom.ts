import { basicAuthorization, formPost, oauth2 } from "../protocol";
import * as marks from "./marks";

export const zoom = oauth2.preset({
  name: "Zoom",
  mark: marks.zoom,
  canonicalIssuer: "https://zoom.us",
  baseUrl: "https://zoom.us/oauth",
  authorizeUrl: "/authorize",
  tokenUrl: "/token",
  profileUrl: "https://api.zoom.us/v2/users/me",
  ownErrors: { invalid_grant: /"reason":"Invalid Token!"/ },
  // Zoom says that the account is verified, and not that its email address is.
  provesEmail: false,
  normalize: (user) => ({
    sub: user.id,
    name: user.display_name,
    given_name: user.first_name,
    family_name: user.last_name,
    picture: user.pic_url,
    email: user.email,
    email_verified: user.verified === 1,
  }),
  async revoke({ request, clientId, clientSecret, tokens }) {
    const authorization = basicAuthorization(clientId, await clientSecret());
    await request("/revoke", formPost({ token: tokens.accessToken }, { authorization }));
  },
});
