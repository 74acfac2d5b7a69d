// Turns an authorization code or a device code into a grant's first tokens.

import { digestOf } from "../../protocol/digest";
import { randomToken, safeEqual } from "../../protocol/random";
import type { App } from "../../runtime/app";
import { narrowed } from "./access";
import type { Client } from "./clients";
import { OAuthError } from "./errors";
import { deadGrant, endGrant, pairOf, savePair, tokenResponse, withGrantLocked } from "./grants";
import { POLL_SECONDS } from "./limits";
import type { Params } from "./params";
import { amendRequest, findRequest, type OAuthRequest } from "./requests";

/** A poll may be early by this much, since the one before it may have been late. */
const POLL_SLACK_MS = 1000;

async function requestFor(
  app: App,
  client: Client,
  code: string,
  isDevice: boolean,
): Promise<OAuthRequest> {
  const found = await findRequest(await app.store.open(), { code });
  if (found?.asked.client.id === client.id && isDevice === !found.asked.callback) return found;
  throw new OAuthError(
    "invalid_grant",
    "This code is unknown, has expired, or is another client's.",
  );
}

export async function redeemCode(app: App, client: Client, params: Params): Promise<Response> {
  const found = await requestFor(app, client, params.required("code"), false);
  const { redirectUri, challenge = "" } = found.asked.callback ?? {};
  // First, so that a code alone, as from a browser's history, can neither be spent nor end its grant.
  const verifier = params.required("code_verifier");
  if (!/^[\w.~-]{43,128}$/.test(verifier) || !safeEqual(digestOf(verifier), challenge))
    throw new OAuthError(
      "invalid_grant",
      "code_verifier does not match, or is not 43 to 128 characters.",
    );
  if ((params.optional("redirect_uri") ?? redirectUri) !== redirectUri)
    throw new OAuthError("invalid_grant", "redirect_uri is not the one that the code was sent to.");
  return redeem(app, found, params);
}

export async function redeemDeviceCode(
  app: App,
  client: Client,
  params: Params,
): Promise<Response> {
  const found = await requestFor(app, client, params.required("device_code"), true);
  const now = app.now();
  if (found.status === "denied")
    throw new OAuthError("access_denied", "The user has denied the request.");
  if (found.status !== "redeemed" && now >= found.expires_at)
    throw new OAuthError("expired_token", "This code has expired.");
  if (found.status !== "open") return redeem(app, found, params);

  if (now < (found.polled_at ?? 0) + POLL_SECONDS * 1000 - POLL_SLACK_MS)
    throw new OAuthError("slow_down", `Poll every ${POLL_SECONDS} seconds at most.`);
  await app.store.write((db) => amendRequest(db, found, { polled_at: now }));
  throw new OAuthError("authorization_pending", "The user has not answered yet.");
}

/** A code's time is its grant's, so the judge refuses one that has expired. */
async function redeem(app: App, found: OAuthRequest, params: Params): Promise<Response> {
  const { user_id: userId, grant_id: grantId, asked } = found;
  if (!userId || !grantId) throw deadGrant();
  const access = narrowed(app, asked, params);
  const whole = pairOf(randomToken(), randomToken(), randomToken());
  const pair = asked.refreshes ? whole : { accessToken: whole.accessToken };

  const row = await withGrantLocked(app, userId, async (transaction) => {
    if (await amendRequest(transaction.db, { ...found, status: "allowed" }, { status: "redeemed" }))
      return savePair(transaction, grantId, pair, access, 1);
    // One of the two may be a thief. A device's code has been nowhere else, and its polls may simply overlap.
    if (asked.callback) await endGrant(transaction, userId, grantId, "app_token_reused");
    return undefined;
  });
  if (!row) throw new OAuthError("invalid_grant", "This code has been used before.");
  return tokenResponse(app, pair, row);
}
