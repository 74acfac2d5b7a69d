import { at, basicAuthorization, jsonPost, oauth2 } from "../protocol";
import * as marks from "./marks";

export const notion = oauth2.preset({
  name: "Notion",
  mark: marks.notion,
  canonicalIssuer: "https://api.notion.com",
  baseUrl: "https://api.notion.com/v1/oauth",
  authorizeUrl: "/authorize",
  tokenUrl: "/token",
  authorizationParams: { owner: "user" },
  headers: { "notion-version": "2025-09-03" },
  tokenFormat: "json",
  pkce: false,
  // The API's own "me" is the integration's bot, and not the person.
  fetchProfile: async ({ tokenReply }) => at(tokenReply, "owner.user"),
  normalize: (user) => ({
    sub: user.id,
    name: user.name,
    picture: user.avatar_url,
    email: at(user, "person.email"),
  }),
  async revoke({ request, clientId, clientSecret, tokens }) {
    const authorization = basicAuthorization(clientId, await clientSecret());
    await request("/revoke", jsonPost({ token: tokens.accessToken }, { authorization }));
  },
});
