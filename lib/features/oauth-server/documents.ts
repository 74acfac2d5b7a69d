// Client ID metadata documents: a client's id is the URL of what it says of itself.

import { freshForMs } from "../../protocol/freshness";
import { isObject } from "../../protocol/json";
import type { App } from "../../runtime/app";
import type { OAuthClientRow } from "../../store/oauth-rows";
import { upsertRow } from "../../store/rows";
import { fetchFromClient } from "./client-fetch";
import { type ClientMetadata, DOCUMENT_METHODS, parseClientMetadata } from "./client-metadata";
import { OAuthError } from "./errors";
import { DOCUMENT_FRESH_MS, DOCUMENT_STALE_MS, UNUSED_CLIENT_MS } from "./limits";

/** Requests that need one document at the same time share its fetch. */
const underWay = new WeakMap<App, Map<string, Promise<ClientMetadata>>>();

const invalid = (cause: string): OAuthError =>
  new OAuthError("invalid_client", `The client's metadata document was refused. ${cause}`);

export async function currentDocument(
  app: App,
  id: string,
  copy: OAuthClientRow | undefined,
  mayBeStale: boolean,
): Promise<ClientMetadata> {
  const staleMs = app.now() - (copy?.fresh_until ?? -Infinity);
  if (copy && staleMs < 0) return JSON.parse(copy.metadata);

  const fetches = underWay.get(app) ?? new Map<string, Promise<ClientMetadata>>();
  const fetching =
    fetches.get(id) ?? fetchDocument(app, id, copy).finally(() => fetches.delete(id));
  underWay.set(app, fetches.set(id, fetching));
  try {
    return await fetching;
  } catch (error) {
    const isOutage = error instanceof OAuthError && error.code === "temporarily_unavailable";
    if (copy && isOutage && mayBeStale && staleMs < DOCUMENT_STALE_MS)
      return JSON.parse(copy.metadata);
    throw error;
  }
}

async function fetchDocument(app: App, id: string, copy?: OAuthClientRow): Promise<ClientMetadata> {
  const url = URL.parse(id);
  if (url?.href !== id || url.pathname === "/" || id.includes("#"))
    throw invalid("Its id must be a URL in its usual form, with a path and no fragment.");
  const { body, headers } = await fetchFromClient(app, id, copy !== undefined);
  if (!isObject(body) || body.client_id !== id)
    throw invalid("It must be a JSON object whose client_id is its own URL.");
  if (body.client_secret) throw invalid("It must not have a secret.");

  let metadata: ClientMetadata;
  try {
    metadata = parseClientMetadata(body, DOCUMENT_METHODS, "none");
  } catch (error) {
    throw error instanceof OAuthError ? invalid(error.message) : error;
  }
  if (!metadata.name) throw invalid("It needs a client_name.");

  const [now, { least, most }] = [app.now(), DOCUMENT_FRESH_MS];
  const fresh_until = now + Math.min(most, Math.max(least, freshForMs(headers, now)));
  const changes = { metadata: JSON.stringify(metadata), fresh_until };
  const row = { id, ...changes, secret_hash: null, keep_until: now + UNUSED_CLIENT_MS };
  await app.store.write((db) => upsertRow(db, "foyer_oauth_clients", "id", row, changes));
  return metadata;
}
