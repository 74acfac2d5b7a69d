// Another backend of the app's asks what a token is good for (RFC 7662). It is judged as at a route.

import { json } from "../../http/responses";
import type { App } from "../../runtime/app";
import { canonicalResource, covers } from "../api-tokens/resources";
import { callerOf, expiryOf, verifyToken } from "../api-tokens/verify";
import { authenticate } from "./authenticate";
import { declaredClient } from "./clients";
import { OAuthError } from "./errors";
import { formOf } from "./params";

export async function introspect(app: App, request: Request): Promise<Response> {
  const params = await formOf(request);
  const client = await authenticate(app, request, params);
  const declared = declaredClient(app.config, client.id);
  if (!declared?.secret)
    throw new OAuthError(
      "invalid_client",
      "Only a client that auth.config.ts declares with a secret may introspect.",
    );

  const { url } = app.settings;
  const own = canonicalResource(declared.resource ?? "");
  // A token for one route of the app, such as an MCP server, is not for a backend.
  const isMeantFor = (resource: string): boolean =>
    own ? covers(own, resource) : resource === url;
  const found = await verifyToken(app, params.required("token"), isMeantFor);
  if ("refusal" in found) return json({ active: false });

  const { user, token, client: holder, organization, roles } = callerOf(app, found);
  const expiresAt = expiryOf(found);
  return json({
    active: true,
    token_type: "Bearer",
    iss: url,
    aud: found.access?.resource ?? url,
    sub: user.id,
    client_id: holder?.id,
    scope: token.scopes.join(" "),
    exp: expiresAt === Infinity ? undefined : Math.floor(expiresAt / 1000),
    roles: user.roles,
    org_id: organization?.id,
    org_slug: organization?.slug,
    org_roles: roles,
  });
}
