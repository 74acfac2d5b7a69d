// A grant's tokens, and its end. Whoever changes either holds the lock of its user.

import { judge } from "../../access/judge";
import { userLock } from "../../accounts/users";
import { editIfThere } from "../../changes/change-account";
import { type Transaction, transact } from "../../changes/transaction";
import { json } from "../../http/responses";
import { digestOf } from "../../protocol/digest";
import type { App } from "../../runtime/app";
import type { OAuthTokenRow } from "../../store/oauth-rows";
import { insertRow, run } from "../../store/rows";
import { findGrant } from "../api-tokens/lookup";
import { ACCESS_TOKEN_PREFIX, extendGrant, TOKEN_PREFIX } from "../api-tokens/records";
import { heldScopes } from "../api-tokens/scopes";
import type { Access } from "./access";
import { keepClient } from "./clients";
import { OAuthError } from "./errors";
import { ACCESS_TOKEN_MS, GRANT_IDLE_MS, MAX_TOKENS_PER_GRANT } from "./limits";

const REFRESH_TOKEN_PREFIX = `${TOKEN_PREFIX}rt_`;
const REFRESH_TOKEN = new RegExp(`^${REFRESH_TOKEN_PREFIX}([\\da-f]{40})[\\da-f]{40}$`);

export interface Pair {
  accessToken: string;
  refreshToken?: string;
}

/**
 * Every refresh token of a grant begins with the same random `family`. So a spent one is recognised
 * however old it is, and none has to be kept.
 */
export function pairOf(access: string, family: string, refresh: string): Required<Pair> {
  return {
    accessToken: ACCESS_TOKEN_PREFIX + access,
    refreshToken: REFRESH_TOKEN_PREFIX + family + refresh,
  };
}

export function familyOf(refreshToken: string): string | undefined {
  return REFRESH_TOKEN.exec(refreshToken)?.[1];
}

export function withGrantLocked<T>(
  app: App,
  userId: string,
  work: (transaction: Transaction) => Promise<T>,
): Promise<T> {
  return transact({ app }, [userLock(userId)], work);
}

export const deadGrant = (): OAuthError =>
  new OAuthError("invalid_grant", "This grant is unknown, or no longer works. Ask the user again.");

/** Saves a pair, if the judge lets its grant go on, and starts the grant's lifetime anew. */
export async function savePair(
  { db, actor: { app } }: Transaction,
  grantId: string,
  { accessToken, refreshToken }: Pair,
  { scopes, resource }: Access,
  serial: number,
): Promise<OAuthTokenRow> {
  const [found, now] = [await findGrant(app, db, "id", grantId), app.now()];
  if (!found?.grant.client || judge(app, found.grant, found.holder, now).refusal) throw deadGrant();
  const family = refreshToken && familyOf(refreshToken);
  const extension = family
    ? { hash: digestOf(family), expires_at: now + GRANT_IDLE_MS }
    : { expires_at: now + ACCESS_TOKEN_MS };
  // A deleted organization's rows go without their users' locks.
  if (!(await extendGrant(db, grantId, extension))) throw deadGrant();

  const row = {
    hash: digestOf(accessToken),
    grant_id: grantId,
    serial,
    refresh_hash: refreshToken ? digestOf(refreshToken) : null,
    scopes: JSON.stringify(scopes),
    resource,
    expires_at: now + ACCESS_TOKEN_MS,
    spent_at: null,
    salt: null,
  };
  await insertRow(db, "foyer_oauth_tokens", row);
  const surplus = "delete from foyer_oauth_tokens where grant_id = ? and serial <= ?";
  await run(db, surplus, [grantId, serial - MAX_TOKENS_PER_GRANT]);
  await keepClient(db, found.grant.client.id, now);
  return row;
}

export function tokenResponse(
  app: App,
  { accessToken, refreshToken }: Pair,
  row: OAuthTokenRow,
): Response {
  return json({
    access_token: accessToken,
    token_type: "Bearer",
    expires_in: Math.max(0, Math.round((row.expires_at - app.now()) / 1000)),
    refresh_token: refreshToken,
    scope: heldScopes(app.config, JSON.parse(row.scopes)).join(" "),
  });
}

export async function endGrant(
  transaction: Transaction,
  userId: string,
  grantId: string,
  kind: "app_signed_out" | "app_token_reused",
): Promise<void> {
  await editIfThere(transaction, userId, ({ state, events }) => {
    const token = state.tokens.find(({ id }) => id === grantId);
    state.tokens = state.tokens.filter((one) => one !== token);
    if (token) events.push({ kind, token });
  });
}
