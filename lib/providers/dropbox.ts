import { at, bearer, oauth2 } from "../protocol";
import * as marks from "./marks";

export const dropbox = oauth2.preset({
  name: "Dropbox",
  mark: marks.dropbox,
  canonicalIssuer: "https://www.dropbox.com",
  baseUrl: "https://api.dropboxapi.com",
  authorizeUrl: "https://www.dropbox.com/oauth2/authorize",
  tokenUrl: "/oauth2/token",
  profileUrl: "/2/users/get_current_account",
  scope: "account_info.read",
  offlineParams: { token_access_type: "offline" },
  ownErrors: { invalid_client: /"error":"invalid_client:/ },
  fetchProfile: ({ request, profileUrl, tokens }) =>
    request(profileUrl, { method: "POST", headers: bearer(tokens) }),
  normalize: (user) => ({
    sub: user.account_id,
    name: at(user, "name.display_name"),
    given_name: at(user, "name.given_name"),
    family_name: at(user, "name.surname"),
    picture: user.profile_photo_url,
    locale: user.locale,
    email: user.email,
    email_verified: user.email_verified,
  }),
  revoke: ({ request, tokens }) =>
    request("/2/auth/token/revoke", { method: "POST", headers: bearer(tokens) }),
});
