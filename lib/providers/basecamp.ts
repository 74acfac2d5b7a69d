import { at, oauth2 } from "../protocol";
import * as marks from "./marks";
import { ownUserAgent } from "./shared";

export const basecamp = oauth2.preset({
  name: "Basecamp",
  mark: marks.basecamp,
  canonicalIssuer: "https://launchpad.37signals.com",
  baseUrl: "https://launchpad.37signals.com",
  authorizeUrl: "/authorization/new",
  tokenUrl: "/authorization/token",
  profileUrl: "/authorization.json",
  clientAuth: "client_secret_post",
  pkce: false,
  ownErrors: { invalid_grant: /"authorization_expired"/ },
  normalize: ({ identity }) => ({
    sub: at(identity, "id"),
    given_name: at(identity, "first_name"),
    family_name: at(identity, "last_name"),
    email: at(identity, "email_address"),
  }),
  ...ownUserAgent,
});
