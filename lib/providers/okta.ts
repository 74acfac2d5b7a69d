import { siOkta } from "simple-icons";
import { oidc } from "../protocol";
import { ownIssuer } from "./shared";

export const okta = oidc.preset({
  name: "Okta",
  mark: siOkta,
  ...ownIssuer(""),
  // The ID token of the code flow leaves out the given and family names.
  userinfo: "always",
  prompts: ["none", "login", "consent"],
  // Okta itself says not to take the flag as proof.
  provesEmail: false,
});
