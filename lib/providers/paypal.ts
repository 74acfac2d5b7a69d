import { field, oauth2 } from "../protocol";
import * as marks from "./marks";

/** Not OpenID Connect: an ID token may not come, and the sandbox announces the live endpoints. */
export const paypal = oauth2.preset({
  name: "PayPal",
  mark: marks.paypal,
  tokenUrl: "/v1/oauth2/token",
  profileUrl: "/v1/identity/openidconnect/userinfo?schema=openid",
  scope: "openid profile email",
  pkce: false,
  ownErrors: { invalid_grant: /"error":"invalid_refresh_token"/ },
  normalize: (user) => ({ ...user, sub: user.user_id }),

  settings: { sandbox: field.flag.default(false) },
  derive({ sandbox }) {
    const domain = sandbox ? "sandbox.paypal.com" : "paypal.com";
    return {
      canonicalIssuer: `https://www.${domain}`,
      authorizeUrl: `https://www.${domain}/signin/authorize`,
      baseUrl: `https://api-m.${domain}`,
      // Anyone can make a sandbox account with any email address.
      provesEmail: !sandbox,
    };
  },
});
