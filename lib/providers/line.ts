import { formPost, oidc } from "../protocol";
import * as marks from "./marks";

export const line = oidc.preset({
  name: "LINE",
  mark: marks.line,
  issuer: "https://access.line.me",
  offlineScope: "",
  clientAuth: "client_secret_post",
  // Discovery lists only ES256, which is for LINE's native SDKs.
  idTokenAlg: "HS256",
  userinfo: "never",
  prompts: ["none", "login", "consent"],
  revoke: async ({ request, clientId, clientSecret, tokens }) =>
    request(
      "https://api.line.me/oauth2/v2.1/revoke",
      formPost({
        client_id: clientId,
        client_secret: await clientSecret(),
        access_token: tokens.accessToken,
      }),
    ),
});
