import { at, formPost, oauth2 } from "../protocol";
import * as marks from "./marks";

export const tiktok = oauth2.preset({
  name: "TikTok",
  mark: marks.tiktok,
  canonicalIssuer: "https://www.tiktok.com",
  baseUrl: "https://open.tiktokapis.com/v2",
  authorizeUrl: "https://www.tiktok.com/v2/auth/authorize/",
  tokenUrl: "/oauth/token/",
  profileUrl: "/user/info/?fields=open_id,display_name,avatar_url",
  scope: "user.info.basic",
  clientIdParam: "client_key",
  clientAuth: "client_secret_post",
  pkce: false,
  normalize: ({ data }) => ({
    sub: at(data, "user.open_id"),
    name: at(data, "user.display_name"),
    picture: at(data, "user.avatar_url"),
  }),
  async revoke({ request, clientId, clientSecret, tokens }) {
    const client = { client_key: clientId, client_secret: await clientSecret() };
    await request("/oauth/revoke/", formPost({ ...client, token: tokens.accessToken }));
  },
});
