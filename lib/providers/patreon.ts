import { at, oauth2 } from "../protocol";
import * as marks from "./marks";

const FIELDS = "full_name,image_url,email,is_email_verified";

export const patreon = oauth2.preset({
  name: "Patreon",
  mark: marks.patreon,
  canonicalIssuer: "https://www.patreon.com",
  baseUrl: "https://www.patreon.com",
  authorizeUrl: "/oauth2/authorize",
  tokenUrl: "/api/oauth2/token",
  profileUrl: `/api/oauth2/v2/identity?fields%5Buser%5D=${FIELDS}`,
  scope: "identity identity[email]",
  clientAuth: "client_secret_post",
  pkce: false,
  normalize: ({ data }) => ({
    sub: at(data, "id"),
    name: at(data, "attributes.full_name"),
    picture: at(data, "attributes.image_url"),
    email: at(data, "attributes.email"),
    email_verified: at(data, "attributes.is_email_verified"),
  }),
});
