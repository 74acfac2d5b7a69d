import { at, field, oidc, optionError, parseJson } from "../protocol";
import * as marks from "./marks";

const ISSUER = "https://appleid.apple.com";
const SECRET_LIFETIME_SECONDS = 300;
const appleKey = field.privateKey.refine((key) => key.crv === "P-256", "is not a P-256 key");

export const apple = oidc.preset({
  name: "Apple",
  mark: marks.apple,
  issuer: ISSUER,
  // Apple's discovery document has at times named another issuer than its tokens do.
  configuration: {
    authorization_endpoint: `${ISSUER}/auth/authorize`,
    token_endpoint: `${ISSUER}/auth/token`,
    jwks_uri: `${ISSUER}/auth/keys`,
    revocation_endpoint: `${ISSUER}/auth/revoke`,
  },
  defaultScope: "",
  scope: "name email",
  offlineScope: "",
  responseMode: "form_post",
  clientAuth: "client_secret_post",
  pkce: false,
  prompts: [],
  // `user` comes at the first consent only. It is unsigned, so nothing but the names is taken.
  normalize(claims, { params }) {
    const name = at(parseJson(params.get("user") ?? ""), "name");
    return { ...claims, given_name: at(name, "firstName"), family_name: at(name, "lastName") };
  },

  settings: {
    clientId: field.lazy(field.text),
    clientSecret: field.lazy(field.text).optional(),
    team: field.text.optional(),
    kid: field.text.optional(),
    privateKey: field.lazy(appleKey).optional(),
  },
  derive({ clientId, clientSecret, team, kid, privateKey }, { jwt, now }) {
    // A secret that the developer has minted, as for Auth.js, serves until it expires.
    if (clientSecret && !privateKey) return {};
    if (!privateKey) throw optionError("privateKey", "is missing");
    if (!team || !kid) throw optionError(team ? "kid" : "team", "is missing");
    return {
      async clientSecret() {
        const iat = Math.floor(now() / 1000);
        const exp = iat + SECRET_LIFETIME_SECONDS;
        const claims = { iss: team, sub: await clientId(), aud: ISSUER, iat, exp };
        return jwt.sign({ alg: "ES256", kid }, claims, await privateKey());
      },
    };
  },
});
