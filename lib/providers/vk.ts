import { at, formPost, oauth2 } from "../protocol";
import * as marks from "./marks";

/** VK ID. The ID token that it also sends cannot be checked, and is ignored. */
export const vk = oauth2.preset({
  name: "VK",
  mark: marks.vk,
  canonicalIssuer: "https://id.vk.ru",
  baseUrl: "https://id.vk.ru",
  authorizeUrl: "/authorize",
  tokenUrl: "/oauth2/auth",
  profileUrl: "/oauth2/user_info",
  scope: "vkid.personal_info email",
  clientAuth: "none",
  forwardParams: ["device_id", "state"],
  prompts: ["none", "login", "consent"],
  fetchProfile: ({ request, profileUrl, clientId, tokens }) =>
    request(profileUrl, formPost({ client_id: clientId, access_token: tokens.accessToken })),
  normalize: ({ user }) => ({
    sub: at(user, "user_id"),
    given_name: at(user, "first_name"),
    family_name: at(user, "last_name"),
    picture: at(user, "avatar"),
    email: at(user, "email"),
    phone_number: at(user, "phone"),
  }),
  revoke: ({ request, clientId, tokens }) =>
    request("/oauth2/revoke", formPost({ client_id: clientId, access_token: tokens.accessToken })),
});
