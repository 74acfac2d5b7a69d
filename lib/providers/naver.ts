import { at, oauth2 } from "../protocol";
import * as marks from "./marks";

export const naver = oauth2.preset({
  name: "Naver",
  mark: marks.naver,
  canonicalIssuer: "https://nid.naver.com",
  baseUrl: "https://nid.naver.com/oauth2.0",
  authorizeUrl: "/authorize",
  tokenUrl: "/token",
  revokeUrl: "/revoke",
  profileUrl: "https://openapi.naver.com/v1/nid/me",
  clientAuth: "client_secret_post",
  pkce: false,
  forwardParams: ["state"],
  // Both come as invalid_request.
  ownErrors: {
    invalid_client: /"wrong client id \/ client secret pair"/,
    invalid_grant: /"error_description":"invalid refresh[_ ]token/i,
  },
  normalize: ({ resultcode, response: user }) => ({
    sub: resultcode === "00" ? at(user, "id") : undefined,
    name: at(user, "name") ?? at(user, "nickname"),
    nickname: at(user, "nickname"),
    picture: at(user, "profile_image"),
    email: at(user, "email"),
  }),
});
