// What a client discovers: this server (RFC 8414), and which server a route takes tokens from (RFC 9728).

import { empty, json } from "../../http/responses";
import type { App } from "../../runtime/app";
import { canonicalResource, pathOf, RESOURCE_METADATA_PATH } from "../api-tokens/resources";
import { BASE_SCOPE, declaredScopes } from "../api-tokens/scopes";
import { AUTH_METHODS, GRANT_TYPES, SECRET_METHODS } from "./client-metadata";
import { forAnyOrigin } from "./cors";

export const ASSERTION_ALGORITHMS = ["RS256", "PS256", "ES256", "EdDSA", "Ed25519"];

export function endpointUrl({ settings }: App, name: string): string {
  return `${settings.url}/api/auth/oauth/${name}`;
}

const scopesOf = ({ config }: App): string[] => [
  BASE_SCOPE,
  ...declaredScopes(config).map(([name]) => name),
];

function describeServer(app: App): object {
  return {
    issuer: app.settings.url,
    authorization_endpoint: endpointUrl(app, "authorize"),
    token_endpoint: endpointUrl(app, "token"),
    registration_endpoint: endpointUrl(app, "register"),
    device_authorization_endpoint: endpointUrl(app, "device"),
    revocation_endpoint: endpointUrl(app, "revoke"),
    introspection_endpoint: endpointUrl(app, "introspect"),
    jwks_uri: `${app.settings.url}/.well-known/jwks.json`,
    scopes_supported: [...scopesOf(app), "offline_access"],
    response_types_supported: ["code"],
    response_modes_supported: ["query"],
    grant_types_supported: GRANT_TYPES,
    code_challenge_methods_supported: ["S256"],
    token_endpoint_auth_methods_supported: AUTH_METHODS,
    token_endpoint_auth_signing_alg_values_supported: ASSERTION_ALGORITHMS,
    revocation_endpoint_auth_methods_supported: AUTH_METHODS,
    revocation_endpoint_auth_signing_alg_values_supported: ASSERTION_ALGORITHMS,
    introspection_endpoint_auth_methods_supported: SECRET_METHODS,
    authorization_response_iss_parameter_supported: true,
    client_id_metadata_document_supported: true,
  };
}

export const serverMetadata = forAnyOrigin(async (app) => json(describeServer(app)));

/** Under a base path, this is the only name that clients try below it. They refuse it without the two lists. */
export const openIdMetadata = forAnyOrigin(async (app) =>
  json({
    ...describeServer(app),
    subject_types_supported: ["public"],
    id_token_signing_alg_values_supported: [],
  }),
);

export const resourceMetadata = forAnyOrigin(async (app, request) => {
  const { url } = app.settings;
  const path = pathOf(request).slice(RESOURCE_METADATA_PATH.length);
  const resource = canonicalResource(url + path);
  if (!resource) return empty(404);
  return json({
    resource,
    authorization_servers: [url],
    scopes_supported: scopesOf(app),
    bearer_methods_supported: ["header"],
  });
});
