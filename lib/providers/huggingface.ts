import { oidc } from "../protocol";
import * as marks from "./marks";

export const huggingface = oidc.preset({
  name: "Hugging Face",
  mark: marks.huggingface,
  issuer: "https://huggingface.co",
  offlineScope: "",
  prompts: ["consent"],
  // An organization that manages its members' accounts can rewrite their email addresses.
  provesEmail: false,
});
