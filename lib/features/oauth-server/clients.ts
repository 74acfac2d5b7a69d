// Finds a client: one that the app declares, one that has registered, or one whose id is its document's URL.

import { digestOf } from "../../protocol/digest";
import { destinationOf } from "../../protocol/redirect-uris";
import type { App } from "../../runtime/app";
import type { AuthConfig } from "../../runtime/auth-config";
import type { DeclaredClient } from "../../runtime/oauth-options";
import { findRow, run } from "../../store/rows";
import type { Db } from "../../store/schema";
import type { TokenClient } from "../api-tokens/records";
import { type ClientMetadata, DEVICE_GRANT, SECRET_METHODS } from "./client-metadata";
import { OAuthError } from "./errors";
import { MAX_CLIENT_ID_LENGTH, UNUSED_CLIENT_MS, USED_CLIENT_MS } from "./limits";

export interface Client extends ClientMetadata {
  id: string;
  kind: TokenClient["kind"];
  secretHash?: string;
  /** It is declared, or some user has allowed it. */
  isInUse: boolean;
}

export function declaredClient(
  { oauthServer }: AuthConfig,
  id: string,
): DeclaredClient | undefined {
  const clients = oauthServer?.clients ?? {};
  return Object.hasOwn(clients, id) ? clients[id] : undefined;
}

function fromConfig(id: string, declared: DeclaredClient): Client {
  const { name, redirectUris = [], device, secret } = declared;
  return {
    id,
    kind: "declared",
    isInUse: true,
    name,
    redirectUris,
    grantTypes: [
      "refresh_token",
      ...(redirectUris.length > 0 ? ["authorization_code"] : []),
      ...(device ? [DEVICE_GRANT] : []),
    ],
    // A variable that is not set must not turn it into a client that needs no secret.
    authMethods: "secret" in declared ? SECRET_METHODS : ["none"],
    secretHash: secret ? digestOf(secret) : undefined,
  };
}

/** Only to "begin" a new request is an unknown document fetched, and only then does it have to be fresh. */
export async function requireClient(
  app: App,
  id: string,
  purpose: "begin" | "continue",
): Promise<Client> {
  const declared = declaredClient(app.config, id);
  if (declared) return fromConfig(id, declared);

  const isPlain = id.length <= MAX_CLIENT_ID_LENGTH && /^[!-~]+$/.test(id);
  const row = isPlain
    ? await findRow(await app.store.open(), "foyer_oauth_clients", { id })
    : undefined;
  const isInUse = (row?.keep_until ?? 0) > app.now() + UNUSED_CLIENT_MS;
  if (isPlain && /^https?:/.test(id) && (row || purpose === "begin")) {
    const { currentDocument } = await import("./documents");
    return {
      ...(await currentDocument(app, id, row, purpose === "begin" ? "fresh" : "any")),
      id,
      kind: "document",
      isInUse,
    };
  }
  if (!row)
    throw new OAuthError(
      "invalid_client",
      "This client is unknown. If it has registered, it has to do so again.",
    );
  return {
    ...JSON.parse(row.metadata),
    id,
    kind: "registered",
    isInUse,
    secretHash: row.secret_hash ?? undefined,
  };
}

export function requireGrantType({ grantTypes }: Client, type: string): void {
  if (!grantTypes.includes(type))
    throw new OAuthError("unauthorized_client", `This client does not list the grant ${type}.`);
}

/** What a grant keeps of it. A client with no name goes by its host. */
export function tokenClientOf({ id, kind, name }: Client, redirectUri?: string): TokenClient {
  const located = kind === "document" ? id : kind === "registered" && redirectUri;
  const host = located ? destinationOf(located).host : undefined;
  return { id, kind, name: name ?? host ?? id, host };
}

/** The row that has the copy of its key set. No client's id has a space. */
export function keysRowOf(clientId: string): string {
  return `keys ${clientId}`;
}

/** Keeps its rows for about this long from now, unless they are kept for longer already. */
export async function keepClient(
  db: Db,
  id: string,
  now: number,
  ms = USED_CLIENT_MS,
): Promise<void> {
  const text =
    "update foyer_oauth_clients set keep_until = ? where id in (?, ?) and keep_until < ?";
  // Only now and then, or all the refreshes of a popular client would wait for its one row.
  await run(db, text, [now + ms, id, keysRowOf(id), now + ms - Math.floor(ms / 10)]);
}
