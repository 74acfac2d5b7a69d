import { oidc } from "../protocol";
import { zitadelMark } from "./marks";
import { ownIssuer } from "./shared";

export const zitadel = oidc.preset({
  name: "Zitadel",
  mark: zitadelMark,
  ...ownIssuer(""),
  prompts: ["none", "login", "select_account", "create"],
  // The flag is as good as the instance's administrators.
  provesEmail: false,
});
