import { oidc } from "../protocol";
import * as marks from "./marks";
import { ownIssuer } from "./shared";

export const authentik = oidc.preset({
  name: "authentik",
  mark: marks.authentik,
  ...ownIssuer("/"),
  prompts: ["none", "login", "consent"],
  // The stock mapping gives everyone the same flag.
  provesEmail: false,
  // It also repeats the whole name as given_name.
  normalize: (claims) =>
    claims.given_name === claims.name ? { ...claims, given_name: undefined } : claims,
});
