import { oidc } from "../protocol";
import * as marks from "./marks";
import { ownIssuer } from "./shared";

export const okta = oidc.preset({
  name: "Okta",
  mark: marks.okta,
  ...ownIssuer(""),
  // The ID token of the code flow leaves out the given and family names.
  userinfo: "always",
  prompts: ["none", "login", "consent"],
  // Okta itself says not to take the flag as proof.
  provesEmail: false,
});
