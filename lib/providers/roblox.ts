import { oidc } from "../protocol";
import * as marks from "./marks";

export const roblox = oidc.preset({
  name: "Roblox",
  mark: marks.roblox,
  issuer: "https://apis.roblox.com/oauth/",
  scope: "profile",
  offlineScope: "",
  // Roblox refuses a prompt that leaves out its account or consent screen. With none, it shows both.
  prompts: [],
});
