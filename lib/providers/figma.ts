import { oauth2 } from "../protocol";
import * as marks from "./marks";

export const figma = oauth2.preset({
  name: "Figma",
  mark: marks.figma,
  canonicalIssuer: "https://www.figma.com",
  baseUrl: "https://api.figma.com/v1",
  authorizeUrl: "https://www.figma.com/oauth",
  tokenUrl: "/oauth/token",
  profileUrl: "/me",
  scope: "current_user:read",
  normalize: (user) => ({
    sub: user.id,
    name: user.handle,
    picture: user.img_url,
    email: user.email,
  }),
});
