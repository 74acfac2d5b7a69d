import { at, bearer, formPost, oauth2 } from "../protocol";
import * as marks from "./marks";

/** Kakao's OpenID Connect has the same issuer and ids, but is off until an app turns it on. */
export const kakao = oauth2.preset({
  name: "Kakao",
  mark: marks.kakaotalk,
  canonicalIssuer: "https://kauth.kakao.com",
  authorizeUrl: "https://kauth.kakao.com/oauth/authorize",
  tokenUrl: "https://kauth.kakao.com/oauth/token",
  profileUrl: "https://kapi.kakao.com/v2/user/me?secure_resource=true",
  clientAuth: "client_secret_post",
  prompts: ["login", "select_account", "create", "none"],
  singlePrompt: true,
  normalize: ({ id, kakao_account: account }) => ({
    sub: id,
    name: at(account, "profile.nickname"),
    picture: at(account, "profile.profile_image_url"),
    email: at(account, "email"),
    // An email address stays verified, but is not valid, once another account has taken it.
    email_verified: at(account, "is_email_valid") === true && at(account, "is_email_verified"),
  }),
  revoke: ({ request, tokens }) =>
    request("https://kapi.kakao.com/v1/user/logout", formPost({}, bearer(tokens))),
});
