import { oidc } from "../protocol";
import * as marks from "./marks";
import { ownIssuer } from "./shared";

export const keycloak = oidc.preset({
  name: "Keycloak",
  mark: marks.keycloak,
  ...ownIssuer(""),
  prompts: ["none", "login", "consent", "create"],
  // The stock mappers put roles there, and in neither the ID token nor userinfo.
  rolesInAccessToken: true,
  // An administrator, or "Trust Email" on a brokered provider, can set the flag.
  provesEmail: false,
});
