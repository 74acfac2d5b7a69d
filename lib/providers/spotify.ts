import { at, oauth2 } from "../protocol";
import * as marks from "./marks";

export const spotify = oauth2.preset({
  name: "Spotify",
  mark: marks.spotify,
  canonicalIssuer: "https://accounts.spotify.com",
  authorizeUrl: "https://accounts.spotify.com/authorize",
  tokenUrl: "https://accounts.spotify.com/api/token",
  profileUrl: "https://api.spotify.com/v1/me",
  scope: "user-read-email",
  normalize: (user) => ({
    // Never `id`, not even in its absence: one person would have two subjects.
    sub: user.account_id,
    name: user.display_name,
    picture: at(user, "images.0.url"),
    profile: at(user, "external_urls.spotify"),
    email: user.email,
  }),
});
