import { oidc } from "../protocol";
import { ownIssuer } from "./shared";

export const zitadel = oidc.preset({
  name: "Zitadel",
  ...ownIssuer(""),
  prompts: ["none", "login", "select_account", "create"],
  // The flag is as good as the instance's administrators.
  provesEmail: false,
});
