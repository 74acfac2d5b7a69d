// What a code and a refresh token bring, and what a client's own steps end.

import { LIFETIMES, PAIRS_PER_GRANT } from "../world/settings";
import { suspensionOf } from "./grants";
import { end, isLive, type Model, refuseIf } from "./model";
import {
  type Client,
  type OAuthGrant,
  type OAuthRequest,
  type Pair,
  requireClient,
} from "./oauth-model";

const DEAD = "OAuth invalid_grant";

/** The tokens in the app's answer, which the model cannot foresee. */
interface Issued {
  access_token?: string;
  refresh_token?: string;
}

export const works = (model: Model, grant: OAuthGrant) =>
  isLive(grant) && !suspensionOf(model, grant);

export const isCurrent = (model: Model, { pairs }: OAuthGrant, pair: Pair) =>
  model.now < pair.expiresAt && pairs.slice(-PAIRS_PER_GRANT).includes(pair);

/** Its time is renewed only once a tenth of that has gone. */
export function keepClient({ now }: Model, client: Client, ms = LIFETIMES.usedClient) {
  if (client.keptUntil < now + 0.9 * ms) client.keptUntil = now + ms;
}

export function forgetUnusedClients({ clients, now }: Model) {
  for (const client of clients) if (now > client.keptUntil) client.isForgotten = true;
}

function addPair(model: Model, grant: OAuthGrant, issued: Issued, scopes: string[]) {
  const { access_token: access, refresh_token: refresh } = issued;
  const expiresAt = model.now + LIFETIMES.accessToken;
  grant.pairs.push({ access, refresh, scopes, expiresAt });
  grant.expiresAt = grant.request.refreshes ? model.now + LIFETIMES.idleGrant : expiresAt;
  keepClient(model, grant.client);
}

function endForReuse(model: Model, grant: OAuthGrant, what: string) {
  if (isLive(grant)) model.met.add(`a grant ends since ${what} came again`);
  end([grant], `${what} came again`);
}

export function redeem(model: Model, request: OAuthRequest, client: Client, issued: Issued) {
  const { isDevice, answer, grant, account } = request;
  requireClient(model, client);
  refuseIf(client !== request.client || request.isForgotten || account?.isDeleted, DEAD);
  if (grant?.pairs.length > 0) {
    // A device's polls may overlap.
    if (!isDevice) endForReuse(model, grant, "its code");
    else if (isLive(grant)) model.met.add("a grant outlasts a second poll");
    refuseIf(true, DEAD);
  }
  refuseIf(answer === "deny", "OAuth access_denied");
  refuseIf(isDevice && model.now > request.expiresAt, "OAuth expired_token");
  refuseIf(!answer, "OAuth authorization_pending");
  refuseIf(!works(model, grant), DEAD);
  addPair(model, grant, issued, request.scopes);
}

export interface RefreshUse {
  grant: OAuthGrant;
  pair: Pair;
  client: Client;
  /** What it narrows the new access token to. */
  scope?: string;
}

export function refresh(model: Model, { grant, pair, client, scope }: RefreshUse, issued: Issued) {
  requireClient(model, client);
  refuseIf(client !== grant.client || !works(model, grant), DEAD);
  const isLate = model.now - pair.spentAt > LIFETIMES.refreshRepeat;
  if (isLate) endForReuse(model, grant, "a spent refresh token");
  refuseIf(isLate, DEAD);
  refuseIf(scope && !grant.request.scopes.includes(scope), "OAuth invalid_scope");
  if (pair.spentAt) {
    model.met.add("a prompt repeat gets the same pair");
    return;
  }
  if (model.now > pair.expiresAt) model.met.add("a refresh replaces a dead access token");
  if (model.now - grant.createdAt > LIFETIMES.idleGrant)
    model.met.add("refreshes keep a grant beyond its first lifetime");
  pair.spentAt = model.now;
  addPair(model, grant, issued, scope ? [scope] : grant.request.scopes);
}

export function revoke(model: Model, grant: OAuthGrant, pair: Pair, kind: "access" | "refresh") {
  if (kind === "refresh" || !pair.refresh) return end([grant], "its client revoked it");
  if (isLive(grant)) model.met.add("a grant outlasts its revoked access token");
  pair.expiresAt = 0;
}
