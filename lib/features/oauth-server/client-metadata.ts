// What a client says of itself (RFC 7591), in a registration or in its document.
import * as z from "zod";
import { cleanText } from "../../protocol/claims";
import { isRedirectUri } from "../../protocol/redirect-uris";
import { isSecureUrl } from "../../protocol/urls";
import { OAuthError } from "./errors";
import { MAX_CLIENT_NAME_LENGTH, MAX_REDIRECT_URIS } from "./limits";

export const DEVICE_GRANT = "urn:ietf:params:oauth:grant-type:device_code";
export const GRANT_TYPES = ["authorization_code", "refresh_token", DEVICE_GRANT];
export const SECRET_METHODS = ["client_secret_basic", "client_secret_post"];
/** A document is public, and so can have no secret. */
export const DOCUMENT_METHODS = ["none", "private_key_jwt"];
export const AUTH_METHODS = [...DOCUMENT_METHODS, ...SECRET_METHODS];

/** Only what both sides have. Its logo and its links are dropped: they would lend it another's look. */
export interface ClientMetadata {
  name?: string;
  redirectUris: string[];
  grantTypes: string[];
  /** The one that it prefers comes first. */
  authMethods: string[];
  /** A key set, or its URL. */
  keys?: string | { keys: object[] };
}

const texts = z.array(z.string()).nullish();
const schema = z.object({
  client_name: z.string().nullish(),
  redirect_uris: texts,
  grant_types: texts,
  token_endpoint_auth_method: z.string().nullish(),
  token_endpoint_auth_methods_supported: texts,
  jwks_uri: z.string().nullish(),
  jwks: z.object({ keys: z.array(z.looseObject({})) }).nullish(),
});

const invalid = (cause: string): OAuthError => new OAuthError("invalid_client_metadata", cause);

/** `usualMethod` is for a client that names none. */
export function parseClientMetadata(
  given: unknown,
  methods: string[],
  usualMethod: string,
): ClientMetadata {
  const { data, error } = schema.safeParse(given);
  if (!data)
    throw invalid(`${error.issues[0]?.path[0]?.toString() ?? "The JSON"} has the wrong type.`);

  const grantTypes = GRANT_TYPES.filter((one) =>
    (data.grant_types ?? ["authorization_code"]).includes(one),
  );
  if (grantTypes.every((one) => one === "refresh_token"))
    throw invalid(`grant_types must have authorization_code or ${DEVICE_GRANT}.`);

  const redirectUris = [...new Set(data.redirect_uris?.filter(isRedirectUri))];
  if (redirectUris.length > MAX_REDIRECT_URIS)
    throw new OAuthError(
      "invalid_redirect_uri",
      `A client can have ${MAX_REDIRECT_URIS} redirects.`,
    );
  if (redirectUris.length === 0 && grantTypes.includes("authorization_code"))
    throw new OAuthError(
      "invalid_redirect_uri",
      "redirect_uris must have an HTTPS URL, an HTTP one on loopback, or one with an app's own scheme, with no fragment and none of OAuth's own parameters.",
    );

  if (data.jwks?.keys.some((key) => "d" in key || "k" in key))
    throw invalid("jwks must have public keys alone.");
  const keys =
    data.jwks ?? (isSecureUrl(data.jwks_uri ?? "") ? (data.jwks_uri ?? undefined) : undefined);
  const named = [
    data.token_endpoint_auth_method,
    ...(data.token_endpoint_auth_methods_supported ?? []),
  ].filter((one) => typeof one === "string");
  const authMethods = [...new Set(named.length > 0 ? named : [usualMethod])].filter(
    (one) => methods.includes(one) && (one !== "private_key_jwt" || keys),
  );
  if (authMethods.length === 0)
    throw invalid(
      `token_endpoint_auth_method must be one of ${methods.join(", ")}. private_key_jwt needs jwks, or a jwks_uri with HTTPS.`,
    );

  return { name: nameIn(data.client_name ?? ""), redirectUris, grantTypes, authMethods, keys };
}

function nameIn(given: string): string | undefined {
  // Without invisible characters, and the piles of accents that would cover the lines around it.
  const plain = cleanText(given).replace(/\p{Cf}|(?<=\p{M}{3})\p{M}/gu, "");
  const name = [...plain].slice(0, MAX_CLIENT_NAME_LENGTH).join("").trim();
  return /[\p{L}\p{N}]/u.test(name) ? name : undefined;
}
