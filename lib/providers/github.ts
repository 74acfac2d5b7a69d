import { at, basicAuthorization, bearer, field, oauth2 } from "../protocol";
import * as marks from "./marks";
import { flagged, unlessRefused } from "./shared";

const GITHUB = "https://github.com";

export const github = oauth2.preset({
  name: "GitHub",
  mark: marks.github,
  profileUrl: "/user",
  scope: "read:user user:email",
  offlineScope: "offline_access",
  clientAuth: "client_secret_post",
  prompts: ["select_account"],
  ownErrors: { invalid_grant: /"error":"bad_refresh_token"/ },
  async fetchProfile({ request, profileUrl, tokens }) {
    const headers = bearer(tokens);
    const [user, addresses] = await Promise.all([
      request(profileUrl, { headers }),
      request(`${profileUrl}/emails?per_page=100`, { headers }).catch(unlessRefused),
    ]);
    const email = flagged(addresses, "primary") ?? { email: at(user, "email") };
    return Object.assign({}, user, { email });
  },
  normalize: (user) => ({
    sub: user.id,
    name: user.name,
    preferred_username: user.login,
    picture: user.avatar_url,
    profile: user.html_url,
    email: at(user.email, "email"),
    email_verified: at(user.email, "verified"),
  }),
  revoke: async ({ request, clientId, clientSecret, tokens }) =>
    request(`/applications/${clientId}/grant`, {
      method: "DELETE",
      headers: {
        authorization: basicAuthorization(clientId, await clientSecret()),
        "content-type": "application/json",
      },
      body: JSON.stringify({ access_token: tokens.accessToken }),
    }),

  // Any URL on an Enterprise Server selects that server, as one on ghe.com does that enterprise.
  settings: { issuer: field.secureUrl.default(GITHUB) },
  derive({ issuer }) {
    const { origin, host } = new URL(issuer);
    const isHostedByGithub = origin === GITHUB || host.endsWith(".ghe.com");
    return {
      issuer: `${origin}/login/oauth`,
      canonicalIssuer: origin,
      authorizeUrl: `${origin}/login/oauth/authorize`,
      tokenUrl: `${origin}/login/oauth/access_token`,
      baseUrl: isHostedByGithub ? `https://api.${host}` : `${origin}/api/v3`,
      // An Enterprise Server may call every address verified.
      provesEmail: origin === GITHUB,
    };
  },
});
