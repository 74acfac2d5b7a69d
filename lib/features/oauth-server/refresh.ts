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
import { covers } from "../api-tokens/resources";
import { judgeToken } from "../api-tokens/verify";
import { narrowed, resourcesOf } from "./access";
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
  const { id, user_id } = found.row;
  const granted = { scopes: found.grant.scopes, resource: found.row.resource ?? "" };
  // As after a change of AUTH_URL. Its tokens would open nothing, so the client has to start over.
  if (!resourcesOf(app).some((one) => covers(one, granted.resource))) throw deadGrant();

  const issued = await withGrantLocked(app, user_id, async (transaction) => {
    const { db } = transaction;
    const rows = await findRows(db, "foyer_oauth_tokens", { grant_id: id });
    if (rows.length === 0) throw deadGrant();
    const row = rowOf(rows, token);
    if (!row || app.now() >= (row.spent_at ?? Infinity) + REFRESH_REPEAT_MS) {
      await endGrant(transaction, user_id, id, "app_token_reused");
      return "reused";
    }
    const access = narrowed(app, granted, params);
    if (row.salt) return newestAfter(rows, token, family, row.salt);

    const salt = randomToken();
    const pair = successorOf(token, family, salt);
    const saved = await savePair(transaction, id, pair, access, row.serial + 1);
    await updateRows(db, "foyer_oauth_tokens", { hash: row.hash }, { spent_at: app.now(), salt });
    return { pair, row: saved };
  });
  if (issued !== "reused") return tokenResponse(app, issued.pair, issued.row);
  throw new OAuthError(
    "invalid_grant",
    "This refresh token has been used before, so its grant has ended. Ask the user again.",
  );
}

function rowOf(rows: OAuthTokenRow[], refreshToken: string): OAuthTokenRow | undefined {
  const hash = digestOf(refreshToken);
  return rows.find(({ refresh_hash }) => refresh_hash === hash);
}

/** The other process may have refreshed once more by now. */
function newestAfter(
  rows: OAuthTokenRow[],
  spent: string,
  family: string,
  salt: string,
): { pair: Pair; row: OAuthTokenRow } {
  const pair = successorOf(spent, family, salt);
  const row = rowOf(rows, pair.refreshToken);
  if (!row) throw deadGrant();
  return row.salt ? newestAfter(rows, pair.refreshToken, family, row.salt) : { pair, row };
}

/** It takes the old token, which only the client has, and the salt, which only the store has. */
function successorOf(refreshToken: string, family: string, salt: string): Required<Pair> {
  const bytes = Buffer.from(hkdfSync("sha256", refreshToken, salt, "", 40));
  return pairOf(bytes.toString("hex", 0, 20), family, bytes.toString("hex", 20));
}
