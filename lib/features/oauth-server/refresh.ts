// A refresh token works once. Two processes that share one, or a client that has lost our answer, get the
// same new pair, so there is only ever one line of tokens. A later reuse means that there is a copy.

import { hkdfSync } from "node:crypto";
import { digestOf } from "../../protocol/digest";
import { randomToken } from "../../protocol/random";
import type { App } from "../../runtime/app";
import type { OAuthTokenRow } from "../../store/oauth-rows";
import { findRows, updateRows } from "../../store/rows";
import type { Db } from "../../store/schema";
import { type FoundToken, findGrant } from "../api-tokens/lookup";
import { judgeToken } from "../api-tokens/verify";
import { narrowed } from "./access";
import type { Client } from "./clients";
import { OAuthError } from "./errors";
import {
  deadGrant,
  endGrant,
  familyOf,
  type Pair,
  pairOf,
  savePair,
  tokenResponse,
  withGrantLocked,
} from "./grants";
import { REFRESH_REPEAT_MS } from "./limits";
import type { Params } from "./params";

export async function refresh(app: App, client: Client, params: Params): Promise<Response> {
  const token = params.required("refresh_token");
  const family = familyOf(token);
  const findOwn = async (db: Db): Promise<FoundToken | undefined> => {
    const found = family ? await findGrant(app, db, "hash", digestOf(family)) : undefined;
    return found?.grant.client?.id === client.id ? found : undefined;
  };
  // Outside the transaction, since it may ask the user's provider.
  const found = await judgeToken(app, findOwn);
  if (!family || "refusal" in found) throw deadGrant();
  const { id, user_id, resource } = found.row;

  const answer = await withGrantLocked(app, user_id, async (transaction) => {
    const { db } = transaction;
    const rows = await findRows(db, "foyer_oauth_tokens", { grant_id: id });
    const rowOf = (one: string): OAuthTokenRow | undefined =>
      rows.find(({ refresh_hash }) => refresh_hash === digestOf(one));
    let row = rowOf(token);
    if (!row || app.now() >= (row.spent_at ?? Infinity) + REFRESH_REPEAT_MS) {
      await endGrant(transaction, user_id, id, "app_token_reused");
      return undefined;
    }
    const access = narrowed(app, { scopes: found.grant.scopes, resource: resource ?? "" }, params);

    let pair: Required<Pair> | undefined;
    while (row?.salt) {
      pair = successorOf(pair?.refreshToken ?? token, family, row.salt);
      row = rowOf(pair.refreshToken);
    }
    if (!row) return undefined;
    if (pair) return tokenResponse(app, pair, row);

    const salt = randomToken();
    pair = successorOf(token, family, salt);
    const next = await savePair(transaction, id, pair, access, row.serial + 1);
    await updateRows(db, "foyer_oauth_tokens", { hash: row.hash }, { spent_at: app.now(), salt });
    return tokenResponse(app, pair, next);
  });
  if (answer) return answer;
  throw new OAuthError(
    "invalid_grant",
    "This refresh token has been used before, so its grant has ended. Ask the user again.",
  );
}

/** It takes the old token, which only the client has, and the salt, which only the store has. */
function successorOf(refreshToken: string, family: string, salt: string): Required<Pair> {
  const bytes = Buffer.from(hkdfSync("sha256", refreshToken, salt, "", 40));
  return pairOf(bytes.toString("hex", 0, 20), family, bytes.toString("hex", 20));
}
