// What a client asks for: which scopes, at which resource.

import { quote } from "../../protocol/errors";
import type { App } from "../../runtime/app";
import { canonicalResource, covers } from "../api-tokens/resources";
import { BASE_SCOPE, heldScopes, isScope } from "../api-tokens/scopes";
import type { Client } from "./clients";
import { OAuthError } from "./errors";
import type { Params } from "./params";

export interface Access {
  scopes: string[];
  resource: string;
}

/** Clients add these by habit. Neither opens a route, and there are no ID tokens. */
const CUSTOMARY = ["offline_access", "openid"];

function scopesIn(params: Params): string[] {
  return params.optional("scope")?.split(" ").filter(Boolean) ?? [];
}

function resourceIn(params: Params, within: string[]): string | undefined {
  const asked = params.optional("resource");
  if (asked === undefined) return undefined;
  const resource = canonicalResource(asked);
  if (resource && within.some((one) => covers(one, resource))) return resource;
  throw new OAuthError("invalid_target", `resource must be ${within[0]}, or a path below it.`);
}

/** The app, and the backends that it declares. */
export function resourcesOf({ config, settings }: Pick<App, "config" | "settings">): string[] {
  const clients = Object.values(config.oauthServer?.clients ?? {});
  return [
    settings.url,
    ...clients.flatMap(({ resource = "" }) => canonicalResource(resource) ?? []),
  ];
}

/** With no resource, it is for the whole app. */
export function accessAsked(
  { config, settings }: App,
  client: Client,
  params: Params,
): Access & { refreshes: boolean } {
  const asked = scopesIn(params);
  const unknown = asked.find((scope) => !isScope(config, scope) && !CUSTOMARY.includes(scope));
  if (unknown) throw new OAuthError("invalid_scope", `There is no scope ${quote(unknown)}.`);
  return {
    scopes: heldScopes(config, asked).filter((scope) => scope !== BASE_SCOPE),
    resource: resourceIn(params, resourcesOf({ config, settings })) ?? settings.url,
    refreshes: client.grantTypes.includes("refresh_token") || asked.includes("offline_access"),
  };
}

/** What a token request keeps of a grant. It can ask for less, and never for more. */
export function narrowed({ config }: App, granted: Access, params: Params): Access {
  const asked = scopesIn(params).filter(
    (scope) => isScope(config, scope) || !CUSTOMARY.includes(scope),
  );
  const allowed = [...granted.scopes, ...heldScopes(config, granted.scopes)];
  const further = asked.find((scope) => !allowed.includes(scope));
  if (further)
    throw new OAuthError("invalid_scope", `The user has not allowed the scope ${quote(further)}.`);
  return {
    scopes: asked.length > 0 ? [...new Set(asked)] : granted.scopes,
    resource: resourceIn(params, [granted.resource]) ?? granted.resource,
  };
}
