// What a client publishes, its document or its keys, is kept in the store. So it outlasts a restart and its host's outage.
import { freshForMs } from "../../protocol/freshness";
import type { App } from "../../runtime/app";
import type { OAuthClientRow } from "../../store/oauth-rows";
import { updateRows, upsertRow } from "../../store/rows";
import { fetchFromClient } from "./client-fetch";
import { OAuthError } from "./errors";
import { DOCUMENT_FRESH_MS, DOCUMENT_STALE_MS, UNUSED_COPY_MS } from "./limits";

export interface Published<Value> {
  /** Of its row. */
  id: string;
  url: string;
  copy?: OAuthClientRow;
  /** Throws `invalid_client`, and then nothing is kept. */
  parse(body: unknown): Value;
}

/** With "any", an old copy will do while its host is down. With "new", not even a fresh one will. */
export type Age = "any" | "fresh" | "new";

/** Requests that need the same at the same time share its fetch. */
const underWay = new WeakMap<App, Map<string, Promise<string>>>();

export async function currentCopy<Value>(
  app: App,
  published: Published<Value>,
  age: Age,
): Promise<Value> {
  const { id, copy } = published;
  const staleMs = app.now() - (copy?.fresh_until ?? -Infinity);
  if (copy && staleMs < 0 && age !== "new") return JSON.parse(copy.metadata);

  const fetches = underWay.get(app) ?? new Map<string, Promise<string>>();
  const fetching = fetches.get(id) ?? renew(app, published).finally(() => fetches.delete(id));
  underWay.set(app, fetches.set(id, fetching));
  try {
    return JSON.parse(await fetching);
  } catch (error) {
    if (!copy || !(error instanceof OAuthError)) throw error;
    const isOutage = error.code === "temporarily_unavailable";
    if (isOutage && age === "any" && staleMs < DOCUMENT_STALE_MS) return JSON.parse(copy.metadata);
    // It has been withdrawn, and must not count again at the next outage.
    if (!isOutage)
      await app.store.write((db) =>
        updateRows(db, "foyer_oauth_clients", { id }, { fresh_until: 0 }),
      );
    throw error;
  }
}

async function renew(app: App, { id, url, copy, parse }: Published<unknown>): Promise<string> {
  const { body, headers } = await fetchFromClient(app, url, copy?.id);
  const now = app.now();
  const { least, most } = DOCUMENT_FRESH_MS;
  const fresh_until = now + Math.min(most, Math.max(least, freshForMs(headers, now)));
  const changes = { metadata: JSON.stringify(parse(body)), fresh_until };
  const row = { id, ...changes, secret_hash: null, keep_until: now + UNUSED_COPY_MS };
  await app.store.write((db) => upsertRow(db, "foyer_oauth_clients", "id", row, changes));
  return changes.metadata;
}
