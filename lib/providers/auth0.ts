import { oidc } from "../protocol";
import * as marks from "./marks";
import { ownIssuer } from "./shared";

export const auth0 = oidc.preset({
  name: "Auth0",
  mark: marks.auth0,
  ...ownIssuer("/"),
  clientAuth: "client_secret_post",
  idTokenAlg: "RS256",
  prompts: ["none", "login", "consent", "select_account"],
  ownErrors: { invalid_client: /"error_description":"Unauthorized"/ },
  // A connection can be set to call every address verified.
  provesEmail: false,
  normalize: (claims) => ({ preferred_username: claims.nickname, ...claims }),
});
