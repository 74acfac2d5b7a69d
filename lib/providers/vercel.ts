import { oidc } from "../protocol";
import * as marks from "./marks";

export const vercel = oidc.preset({
  name: "Vercel",
  mark: marks.vercel,
  issuer: "https://vercel.com",
  clientAuth: "client_secret_post",
  prompts: ["login", "consent"],
  // The flag comes from userinfo, but is not among the claims that Vercel announces.
  provesEmail: false,
});
