import { at, bearer, oauth2 } from "../protocol";
import * as marks from "./marks";
import { flagged, unlessRefused } from "./shared";

export const bitbucket = oauth2.preset({
  name: "Bitbucket",
  mark: marks.bitbucket,
  canonicalIssuer: "https://bitbucket.org",
  authorizeUrl: "https://bitbucket.org/site/oauth2/authorize",
  tokenUrl: "https://bitbucket.org/site/oauth2/access_token",
  profileUrl: "https://api.bitbucket.org/2.0/user",
  scope: "account email",
  ownErrors: { invalid_grant: /"(Invalid refresh_token|refresh_token is invalid)"/ },
  async fetchProfile({ request, profileUrl, tokens }) {
    const headers = bearer(tokens);
    const [user, addresses] = await Promise.all([
      request(profileUrl, { headers }),
      request(`${profileUrl}/emails?pagelen=100`, { headers }).catch(unlessRefused),
    ]);
    return Object.assign({}, user, { email: flagged(at(addresses, "values"), "is_primary") });
  },
  normalize: (user) => ({
    sub: user.account_id,
    name: user.display_name,
    nickname: user.nickname,
    preferred_username: user.username,
    picture: at(user, "links.avatar.href"),
    email: at(user.email, "email"),
    email_verified: at(user.email, "is_confirmed"),
  }),
});
