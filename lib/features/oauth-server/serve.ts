// The endpoints under /api/auth/oauth.

import { empty, json } from "../../http/responses";
import type { App } from "../../runtime/app";
import { cleanUpIfDue } from "../../runtime/cleanup";
import { authenticate } from "./authenticate";
import { authorize } from "./authorize";
import { DEVICE_GRANT, GRANT_TYPES } from "./client-metadata";
import { answer } from "./consent";
import { type Endpoint, forAnyOrigin } from "./cors";
import { authorizeDevice } from "./device";
import { explain, failure, OAuthError } from "./errors";
import { introspect } from "./introspection";
import { formOf } from "./params";
import { redeemCode, redeemDeviceCode } from "./redeem";
import { refresh } from "./refresh";
import { register } from "./registration";
import { revoke } from "./revocation";

const GRANTS = new Map([
  ["authorization_code", redeemCode],
  ["refresh_token", refresh],
  [DEVICE_GRANT, redeemDeviceCode],
]);

async function token(app: App, request: Request): Promise<Response> {
  const params = await formOf(request);
  const grant = GRANTS.get(params.required("grant_type"));
  if (!grant)
    throw new OAuthError(
      "unsupported_grant_type",
      `grant_type must be one of ${GRANT_TYPES.join(", ")}.`,
    );
  return grant(app, await authenticate(app, request, params), params);
}

function only(method: string, endpoint: Endpoint): Endpoint {
  return async (app, request) =>
    request.method === method
      ? endpoint(app, request)
      : json(new OAuthError("invalid_request", `This endpoint takes ${method}.`).fields, 405, {
          allow: method,
        });
}

/** What a client calls itself, with no cookie. */
function forClients(endpoint: Endpoint): Endpoint {
  return forAnyOrigin(
    only("POST", (app, request) =>
      endpoint(app, request).catch(async (thrown: unknown) => failure(await explain(app, thrown))),
    ),
  );
}

const ENDPOINTS = new Map<string, Endpoint>([
  ["authorize", only("GET", authorize)],
  ["consent", only("POST", answer)],
  ["token", forClients(token)],
  ["register", forClients(register)],
  ["device", forClients(authorizeDevice)],
  ["revoke", forClients(revoke)],
  ["introspect", forClients(introspect)],
]);

export async function serve(
  app: App,
  request: Request,
  { params }: { params: Promise<{ endpoint: string }> },
): Promise<Response> {
  // An app that only agents use may see no sign-in for days.
  cleanUpIfDue(app);
  return ENDPOINTS.get((await params).endpoint)?.(app, request) ?? empty(404);
}
