import { siHuggingface } from "simple-icons";
import { oidc } from "../protocol";

export const huggingface = oidc.preset({
  name: "Hugging Face",
  mark: siHuggingface,
  issuer: "https://huggingface.co",
  offlineScope: "",
  prompts: ["consent"],
  // An organization that manages its members' accounts can rewrite their email addresses.
  provesEmail: false,
});
