import { at, oauth2 } from "../protocol";
import * as marks from "./marks";

export const instagram = oauth2.preset({
  name: "Instagram",
  mark: marks.instagram,
  canonicalIssuer: "https://www.instagram.com",
  authorizeUrl: "https://www.instagram.com/oauth/authorize",
  tokenUrl: "https://api.instagram.com/oauth/access_token",
  profileUrl: "https://graph.instagram.com/me?fields=id,user_id,username,name",
  scope: "instagram_business_basic",
  clientAuth: "client_secret_post",
  pkce: false,
  ownErrors: { invalid_client: /"(Error validating client secret|Invalid platform app)/ },
  // The reply is flat or in a list, and does not say that the token lasts an hour.
  unwrapTokens: (reply) => Object.assign({ expires_in: 3600 }, at(reply, "data.0") ?? reply),
  normalize: (user) => ({ sub: user.id, name: user.name, preferred_username: user.username }),
});
