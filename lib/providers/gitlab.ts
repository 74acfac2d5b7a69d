import { field, oidc } from "../protocol";
import * as marks from "./marks";
import { bareIssuer } from "./shared";

const GITLAB = "https://gitlab.com";

export const gitlab = oidc.preset({
  name: "GitLab",
  mark: marks.gitlab,
  offlineScope: "",
  prompts: ["none", "login", "consent"],

  settings: { issuer: field.secureUrl.transform(bareIssuer).default(GITLAB) },
  // A self-managed instance can have its confirmation mails off.
  derive: ({ issuer }) => ({ issuer, provesEmail: issuer === GITLAB }),
});
