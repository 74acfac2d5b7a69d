// What a user can do with their own API tokens.
import { recordActivity } from "../../accounts/activity";
import { standingOf } from "../../accounts/identities";
import { sendSecurityEmail } from "../../notices/security";
import { cleanText } from "../../protocol/claims";
import { AuthError, quote } from "../../protocol/errors";
import { randomToken } from "../../protocol/random";
import type { App } from "../../runtime/app";
import { type Actor, changeAs } from "../../runtime/authority";
import { isRecent, requireRecent, type Session } from "../../runtime/current-session";
import { shownOnce } from "../../runtime/shown-once";
import { deleteRows, findRow, findRows, insertRow } from "../../store/rows";
import type { Db } from "../../store/schema";
import {
  findMembership,
  listMemberships,
  lockOrganization,
  type OwnOrganization,
  unknownOrganization,
} from "../organizations/records";
import { proofOf, unmetRequirement } from "../organizations/requirements";
import { type ApiToken, BASE_SCOPE, hashOf, listTokens, TOKEN_PREFIX } from "./records";
import { tokenBarrier } from "./rules";

export const MAX_TOKENS_PER_USER = 50;
export const MAX_TOKEN_NAME_LENGTH = 100;
const MAX_DAYS = 3650;
const ALPHABET = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
const TOKEN_LENGTH = 40;

export interface TokenSettings {
  tokens: ApiToken[];
  /** Each name with its description. */
  scopes: [string, string][];
  organizations: OwnOrganization[];
  /** False where a provider's rules forbid this user tokens. */
  isAllowed: boolean;
  isRecent: boolean;
  /** For the form, so that a double click makes one token. */
  nonce: string;
}

function declaredScopes({ config }: App): [string, string][] {
  return Object.entries(config.apiTokens?.scopes ?? {}).filter(([name]) => name !== BASE_SCOPE);
}

/** Undefined while the feature is off. */
export async function tokenSettings(
  app: App,
  session: Session,
): Promise<TokenSettings | undefined> {
  if (!app.settings.apiTokens) return undefined;
  const [db, userId] = [await app.store.open(), session.user.id];
  return {
    tokens: await listTokens(db, userId),
    scopes: declaredScopes(app),
    organizations: app.settings.organizations ? await listMemberships(db, userId) : [],
    isAllowed: !tokenBarrier(app, await standingOf(db, userId)),
    isRecent: isRecent(app, session),
    nonce: randomToken(),
  };
}

export interface TokenRequest {
  name: string;
  /** Null for one that never expires. */
  days: number | null;
  scopes: string[];
  organizationId?: string;
  nonce: string;
}

/** Resolves to the token, which is not kept. */
export async function createToken(actor: Actor, asked: TokenRequest): Promise<string> {
  const { app, session, userAgent } = actor;
  if (!app.settings.apiTokens) throw new AuthError("feature_off", "AUTH_API_TOKENS is off");
  requireRecent(app, session);
  const { name, days, scopes, organizationId, nonce } = checked(app, asked);
  // With what was asked for, so that a form which is sent again with other values gets another token.
  const purpose = JSON.stringify(["api token", name, days, scopes, organizationId]);
  const { bytes, isFirst } = await shownOnce(actor, purpose, nonce);
  const unbiased = [...bytes].filter((byte) => byte < ALPHABET.length * 4).slice(0, TOKEN_LENGTH);
  const token = TOKEN_PREFIX + unbiased.map((byte) => ALPHABET[byte % ALPHABET.length]).join("");

  const [userId, kind] = [session.user.id, "api_token_created"] as const;
  const isNew = await changeAs(app, { session }, [], async (db, live) => {
    if (!(await isFirst(db))) return false;
    const barrier = tokenBarrier(app, await standingOf(db, userId));
    if (barrier) throw new AuthError("api_tokens_not_allowed", barrier);
    const identityId = (await findRow(db, "sessions", { id: live.id }))?.identity_id;
    if (!identityId) throw new AuthError("reauthentication_required");
    if ((await findRows(db, "foyer_api_tokens", { user_id: userId })).length >= MAX_TOKENS_PER_USER)
      throw new AuthError("too_many_api_tokens");
    if (organizationId) await requireAccess(app, db, live, organizationId);

    const now = app.now();
    await insertRow(db, "foyer_api_tokens", {
      id: crypto.randomUUID(),
      hash: hashOf(token),
      user_id: userId,
      identity_id: identityId,
      second_factor: live.secondFactor ?? null,
      organization_id: organizationId || null,
      name,
      scopes: JSON.stringify(scopes),
      created_at: now,
      expires_at: days && now + days * 86_400_000,
      last_used_at: null,
      refused_at: null,
    });
    await recordActivity(db, { userId, kind, userAgent, at: now });
    return true;
  });
  if (isNew) await sendSecurityEmail(app, userId, { kind });
  return token;
}

function checked(app: App, asked: TokenRequest): TokenRequest {
  const [name, { days }] = [cleanText(asked.name), asked];
  if (!name || name.length > MAX_TOKEN_NAME_LENGTH) throw new AuthError("api_token_name_invalid");
  if (days !== null && !(Number.isInteger(days) && days > 0 && days <= MAX_DAYS))
    throw new AuthError(
      "api_token_expiry_invalid",
      `${quote(days)} is not a token's lifetime in days`,
    );
  const declared = declaredScopes(app).map(([scope]) => scope);
  const unknown = asked.scopes.find((scope) => !declared.includes(scope));
  if (unknown !== undefined)
    throw new AuthError("scope_unknown", `${quote(unknown)} is not in apiTokens.scopes`);
  return { ...asked, name, scopes: declared.filter((scope) => asked.scopes.includes(scope)) };
}

async function requireAccess(app: App, db: Db, session: Session, id: string): Promise<void> {
  const row =
    app.settings.organizations &&
    (await lockOrganization(db, id)) &&
    (await findMembership(db, session.user.id, "id", id));
  if (!row) throw unknownOrganization(id);
  if (unmetRequirement(row, proofOf(session))) throw new AuthError("requirement_unmet");
}

/** It takes no recent sign-in, so that a leaked token can be stopped at once. */
export async function revokeToken({ app, session, userAgent }: Actor, id: string): Promise<void> {
  await changeAs(app, { session }, [], (db) =>
    deleteToken(db, session.user.id, id, { userAgent, at: app.now() }),
  );
}

/** Call it under the user's lock. */
export async function deleteToken(
  db: Db,
  userId: string,
  id: string,
  event: { userAgent: string; at: number },
): Promise<void> {
  if (!(await deleteRows(db, "foyer_api_tokens", { id, user_id: userId })))
    throw new AuthError("api_token_unknown", `the user has no token ${quote(id)}`);
  await recordActivity(db, { ...event, userId, kind: "api_token_revoked" });
}
