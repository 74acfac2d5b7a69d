// Dynamic client registration (RFC 7591). Anyone may register, and gains nothing until a user allows it.

import { json } from "../../http/responses";
import { readCapped } from "../../protocol/body";
import { digestOf } from "../../protocol/digest";
import { parseJson } from "../../protocol/json";
import { randomToken } from "../../protocol/random";
import { clientOf } from "../../rate-limits/client-address";
import { takeFromLimit } from "../../rate-limits/shared-limit";
import type { App } from "../../runtime/app";
import { insertRow } from "../../store/rows";
import { AUTH_METHODS, parseClientMetadata, SECRET_METHODS } from "./client-metadata";
import { OAuthError } from "./errors";
import {
  MAX_METADATA_BYTES,
  REGISTRATIONS_IN_ALL,
  REGISTRATIONS_PER_SENDER,
  UNUSED_CLIENT_MS,
} from "./limits";

export async function register(app: App, request: Request): Promise<Response> {
  const text = await readCapped(request, MAX_METADATA_BYTES);
  if (text === undefined)
    throw new OAuthError(
      "invalid_client_metadata",
      `A registration can have ${MAX_METADATA_BYTES} bytes.`,
    );
  const offered = parseClientMetadata(parseJson(text), AUTH_METHODS, "client_secret_basic");
  const [method = "none"] = offered.authMethods;
  const secret = SECRET_METHODS.includes(method) ? randomToken() : undefined;
  // Clients often send a secret in another way than they have said.
  const metadata = { ...offered, authMethods: secret ? SECRET_METHODS : [method] };

  const [id, now] = [crypto.randomUUID(), app.now()];
  const sender = clientOf(request.headers, app.settings.trustedProxies);
  const waitSeconds = await app.store.write(async (db) => {
    const own = await takeFromLimit(db, ["registration", sender], REGISTRATIONS_PER_SENDER, now);
    const all = own.ok ? await takeFromLimit(db, ["registration"], REGISTRATIONS_IN_ALL, now) : own;
    if (all.ok)
      await insertRow(db, "foyer_oauth_clients", {
        id,
        metadata: JSON.stringify(metadata),
        secret_hash: secret ? digestOf(secret) : null,
        fresh_until: null,
        keep_until: now + UNUSED_CLIENT_MS,
      });
    return all.ok ? undefined : all.retryAfterSeconds;
  });
  if (waitSeconds !== undefined)
    throw new OAuthError(
      "too_many_requests",
      "Too many clients have registered in this hour.",
      waitSeconds,
    );

  const { name, redirectUris, grantTypes, keys } = metadata;
  // What is undefined is left out. Some clients refuse a null.
  const answer = {
    client_id: id,
    client_id_issued_at: Math.floor(now / 1000),
    ...(secret && { client_secret: secret, client_secret_expires_at: 0 }),
    client_name: name,
    redirect_uris: redirectUris,
    grant_types: grantTypes,
    response_types: grantTypes.includes("authorization_code") ? ["code"] : [],
    token_endpoint_auth_method: method,
    [typeof keys === "string" ? "jwks_uri" : "jwks"]: keys,
  };
  return json(answer, 201);
}
