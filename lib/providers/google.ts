import { field, oidc } from "../protocol";
import * as marks from "./marks";

export const google = oidc.preset({
  name: "Google",
  mark: marks.google,
  offlineScope: "",
  offlineParams: { access_type: "offline" },
  clientAuth: "client_secret_post",
  prompts: ["none", "consent", "select_account"],
  // Google answers for Gmail and Workspace mailboxes. Its check of any other may be years old.
  normalize: (claims) => ({
    ...claims,
    email_verified:
      Boolean(claims.hd || /@gmail\.com$/i.test(String(claims.email))) && claims.email_verified,
  }),

  settings: {
    issuer: field.secureUrl.default("https://accounts.google.com"),
    hostedDomains: field.allowList.default([]),
  },
  derive: ({ issuer, hostedDomains }) => ({
    issuer,
    matchIssuer: (iss) => iss === issuer || `https://${iss}` === issuer,
    // The parameter only narrows the account chooser. The claim is what counts.
    allow: ({ hd }) =>
      hostedDomains.length === 0 || hostedDomains.some((domain) => domain.toLowerCase() === hd),
    authorizationParams: hostedDomains[0]
      ? { hd: hostedDomains[1] ? "*" : hostedDomains[0] }
      : undefined,
  }),
});
