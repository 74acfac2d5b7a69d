import { oauth2 } from "../protocol";
import * as marks from "./marks";

export const discord = oauth2.preset({
  name: "Discord",
  mark: marks.discord,
  issuer: "https://discord.com",
  baseUrl: "https://discord.com",
  authorizeUrl: "/oauth2/authorize",
  tokenUrl: "/api/oauth2/token",
  revokeUrl: "/api/oauth2/token/revoke",
  profileUrl: "/api/v10/users/@me",
  scope: "identify email",
  prompts: ["none", "consent"],
  normalize: (user) => ({
    sub: user.id,
    name: user.global_name ?? user.username,
    preferred_username: user.username,
    picture: user.avatar && `https://cdn.discordapp.com/avatars/${user.id}/${user.avatar}.png`,
    locale: user.locale,
    email: user.email,
    email_verified: user.verified,
  }),
});
