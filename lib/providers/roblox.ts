import { siRoblox } from "simple-icons";
import { oidc } from "../protocol";

export const roblox = oidc.preset({
  name: "Roblox",
  mark: siRoblox,
  issuer: "https://apis.roblox.com/oauth/",
  scope: "profile",
  offlineScope: "",
  // Roblox refuses a prompt that leaves out its account or consent screen. With none, it shows both.
  prompts: [],
});
