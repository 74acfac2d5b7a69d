// What clients have asked for, from then until their codes are redeemed. It is kept in the store, since
// the way through a sign-in has no room for it in a URL.

import { digestOf } from "../../protocol/digest";
import { toForm } from "../../protocol/urls";
import type { App } from "../../runtime/app";
import { CONSENT_PAGE, DEVICE_PAGE, pathWith } from "../../session/return-to";
import type { OAuthRequestRow } from "../../store/oauth-rows";
import { findRow, insertIfNew } from "../../store/rows";
import type { Db } from "../../store/schema";
import type { TokenClient } from "../api-tokens/records";
import type { Access } from "./access";
import { keepClient } from "./clients";
import { UNUSED_COPY_MS } from "./limits";

/** Where the answer goes, in the code flow. */
export interface Callback {
  redirectUri: string;
  state?: string;
}

export interface Asked extends Access {
  client: TokenClient;
  refreshes: boolean;
  /** Absent for a device. */
  callback?: Callback & { challenge: string };
}

export type OAuthRequest = Omit<OAuthRequestRow, "asked"> & { asked: Asked };

/** What a user's browser names a request by. They are apart, so that guesses at a user code are all counted. */
export type Handle = { request: string } | { user_code: string };

const idOf = (handle: Handle): string => digestOf(JSON.stringify(handle));

export function pageOf(handle: Handle, query: Record<string, string | undefined> = {}): string {
  return pathWith("request" in handle ? CONSENT_PAGE : DEVICE_PAGE, {
    ...handle,
    ...query,
  });
}

/** False if another has this handle. */
export function openRequest(
  app: App,
  handle: Handle,
  asked: Asked,
  lifetimeMs: number,
  deviceCode?: string,
): Promise<boolean> {
  const row = {
    id: idOf(handle),
    code_hash: deviceCode ? digestOf(deviceCode) : null,
    asked: JSON.stringify(asked),
    status: "open",
    expires_at: app.now() + lifetimeMs,
  } as const;
  return app.store.write(async (db) => {
    await keepClient(db, asked.client.id, app.now(), UNUSED_COPY_MS);
    return insertIfNew(db, "foyer_oauth_requests", row);
  });
}

export async function findRequest(
  db: Db,
  by: Handle | { code: string },
): Promise<OAuthRequest | undefined> {
  const match = "code" in by ? { code_hash: digestOf(by.code) } : { id: idOf(by) };
  const row = await findRow(db, "foyer_oauth_requests", match);
  return row && { ...row, asked: JSON.parse(row.asked) };
}

/** False if it has been answered, redeemed or opened by someone since it was read. */
export function amendRequest(
  db: Db,
  { id, status, user_id }: OAuthRequest,
  changes: Partial<OAuthRequestRow>,
): Promise<boolean> {
  return db
    .updateTable("foyer_oauth_requests")
    .set(changes)
    .where("id", "=", id)
    .where("status", "=", status)
    .where("user_id", user_id === null ? "is" : "=", user_id)
    .executeTakeFirst()
    .then(({ numUpdatedRows }) => numUpdatedRows > 0);
}

/** The redirect's own query stays as it was written. `iss` tells a client which server has answered (RFC 9207). */
export function callbackWith(
  { settings }: App,
  { redirectUri, state }: Callback,
  fields: Record<string, string>,
): string {
  const query = toForm({ ...fields, state, iss: settings.url })
    .toString()
    .replaceAll("+", "%20");
  return `${redirectUri}${redirectUri.includes("?") ? "&" : "?"}${query}`;
}
