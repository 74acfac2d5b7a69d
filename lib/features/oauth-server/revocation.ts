// A client gives a token up (RFC 7009). A refresh token takes its whole grant with it.

import { empty } from "../../http/responses";
import { digestOf } from "../../protocol/digest";
import type { App } from "../../runtime/app";
import { findRow, updateRows } from "../../store/rows";
import { findGrant, findToken } from "../api-tokens/lookup";
import { ACCESS_TOKEN_PREFIX } from "../api-tokens/records";
import { authenticate } from "./authenticate";
import { OAuthError } from "./errors";
import { endGrant, familyOf, withGrantLocked } from "./grants";
import { formOf } from "./params";

export async function revoke(app: App, request: Request): Promise<Response> {
  const params = await formOf(request);
  const client = await authenticate(app, request, params);
  const [token, db] = [params.required("token"), await app.store.open()];
  const family = familyOf(token);
  const found = family
    ? await findGrant(app, db, "hash", digestOf(family))
    : token.startsWith(ACCESS_TOKEN_PREFIX) && (await findToken(app, db, token));
  // One that is unknown is as good as revoked.
  if (!found) return empty(200);
  if (found.grant.client?.id !== client.id)
    throw new OAuthError("invalid_grant", "This token is another client's.");

  const { id, user_id } = found.row;
  await withGrantLocked(app, user_id, async (transaction) => {
    const match = { hash: digestOf(token) };
    const access = await findRow(transaction.db, "foyer_oauth_tokens", match);
    // With no refresh token beside it, an access token is all that its grant has.
    if (family || access?.refresh_hash === null)
      await endGrant(transaction, user_id, id, "app_signed_out");
    else await updateRows(transaction.db, "foyer_oauth_tokens", match, { expires_at: 0 });
  });
  return empty(200);
}
