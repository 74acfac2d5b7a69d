import { createHmac } from "node:crypto";
import { at, bearer, oauth2 } from "../protocol";
import * as marks from "./marks";

const VERSION = "v26.0";

export const facebook = oauth2.preset({
  name: "Facebook",
  mark: marks.facebook,
  canonicalIssuer: "https://www.facebook.com",
  baseUrl: `https://graph.facebook.com/${VERSION}`,
  authorizeUrl: `https://www.facebook.com/${VERSION}/dialog/oauth`,
  tokenUrl: "/oauth/access_token",
  profileUrl: "/me?fields=id,name,first_name,last_name,email,picture",
  scope: "public_profile email",
  clientAuth: "client_secret_post",
  pkce: false,
  ownErrors: { invalid_client: /"Error validating (client secret|application)/ },
  fetchProfile: async ({ request, profileUrl, tokens, clientSecret }) =>
    request(withProof(profileUrl, await clientSecret(), tokens.accessToken), {
      headers: bearer(tokens),
    }),
  normalize: (user) => ({
    sub: user.id,
    name: user.name,
    given_name: user.first_name,
    family_name: user.last_name,
    picture: at(user, "picture.data.url"),
    email: user.email,
  }),
  revoke: async ({ request, tokens, clientSecret }) =>
    request(withProof("/me/permissions", await clientSecret(), tokens.accessToken), {
      method: "DELETE",
      headers: bearer(tokens),
    }),
});

/** An app with "Require App Secret" on needs this in every call. */
function withProof(url: string, appSecret: string, accessToken = ""): string {
  const proof = createHmac("sha256", appSecret).update(accessToken).digest("hex");
  return `${url}${url.includes("?") ? "&" : "?"}appsecret_proof=${proof}`;
}
