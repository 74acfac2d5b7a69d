import { oauth2 } from "../protocol";
import * as marks from "./marks";

export const atlassian = oauth2.preset({
  name: "Atlassian",
  mark: marks.atlassian,
  canonicalIssuer: "https://auth.atlassian.com",
  authorizeUrl: "https://auth.atlassian.com/authorize",
  tokenUrl: "https://auth.atlassian.com/oauth/token",
  profileUrl: "https://api.atlassian.com/me",
  scope: "read:me",
  offlineScope: "offline_access",
  authorizationParams: { audience: "api.atlassian.com", prompt: "consent" },
  clientAuth: "client_secret_post",
  tokenFormat: "json",
  ownErrors: {
    invalid_grant: /"refresh_token is invalid"/,
    invalid_client: /"error_description":"Unauthorized"/,
  },
  // Atlassian sends `email_verified`, but does not say what it stands for.
  provesEmail: false,
  normalize: (user) => ({ ...user, sub: user.account_id }),
});
