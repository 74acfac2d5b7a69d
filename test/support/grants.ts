import { randomUUID } from "node:crypto";
import type { TokenClient } from "../../lib/features/api-tokens/records";
import { findRow, insertRow } from "../../lib/store/rows";
import type { ApiTokenRow, Db } from "../../lib/store/schema";

/** Stores a personal token or, with a `client`, a connected app, for a list to show. Resolves to its id. */
export async function storeGrant(
  db: Db,
  user_id: string,
  {
    client,
    ...columns
  }: Partial<Omit<ApiTokenRow, "client">> & { client?: Omit<TokenClient, "name"> } = {},
) {
  const id = randomUUID();
  await insertRow(db, "foyer_api_tokens", {
    id,
    hash: randomUUID(),
    user_id,
    identity_id: (await findRow(db, "identities", { user_id })).id,
    name: client ? "Example app" : "Example token",
    client: client ? JSON.stringify(client) : null,
    scopes: "[]",
    second_factor: null,
    organization_id: null,
    created_at: Date.now(),
    expires_at: null,
    last_used_at: null,
    ...columns,
  });
  return id;
}

export const PUBLISHED = {
  id: "https://app.example/client.json",
  kind: "document",
  host: "app.example",
} as const;

/** Registers a client with a running site, and resolves to the page that asks about its request. */
export async function consentUrl(url: string, client_name = "Example app") {
  const redirect_uri = "http://127.0.0.1/callback";
  const registered = await fetch(`${url}/api/auth/oauth/register`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({
      client_name,
      redirect_uris: [redirect_uri],
      token_endpoint_auth_method: "none",
    }),
  });
  const query = new URLSearchParams({
    client_id: (await registered.json()).client_id,
    redirect_uri,
    response_type: "code",
    code_challenge: "a".repeat(43),
    code_challenge_method: "S256",
  });
  const asked = await fetch(`${url}/api/auth/oauth/authorize?${query}`, { redirect: "manual" });
  return asked.headers.get("location");
}
