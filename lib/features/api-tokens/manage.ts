// What a user can do with their own API tokens.

import { judge, unmetRequirement } from "../../access/judge";
import type { Account, AccountChange, AccountEdit } from "../../changes/account";
import type { SignedInActor } from "../../changes/actor";
import { editAccount } from "../../changes/change-account";
import { isActing } from "../../changes/grants";
import { transact } from "../../changes/transaction";
import { cleanText } from "../../protocol/claims";
import { digestOf } from "../../protocol/digest";
import { AuthError, quote } from "../../protocol/errors";
import { randomToken } from "../../protocol/random";
import type { App } from "../../runtime/app";
import { isRecent, requireRecent, type Session } from "../../runtime/current-session";
import { shownOnce } from "../../runtime/shown-once";
import { currentGeneration } from "../../session/generations";
import type { ApiTokenRow } from "../../store/schema";
import {
  type OwnOrganization,
  ownOrganizationOf,
  requirementsOf,
  unknownOrganization,
} from "../organizations/records";
import { type ApiToken, listTokens, TOKEN_PREFIX } from "./records";
import { tokenRestriction } from "./rules";
import { declaredScopes } from "./scopes";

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

/** Undefined while the feature is off. */
export function tokenSettings(
  app: App,
  session: Session,
  account: Account,
): TokenSettings | undefined {
  if (!app.settings.apiTokens) return undefined;
  return {
    tokens: listTokens(app, account),
    scopes: declaredScopes(app.config),
    organizations: app.settings.organizations ? account.memberships.map(ownOrganizationOf) : [],
    isAllowed: !tokenRestriction(app, account),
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
export async function createToken(actor: SignedInActor, asked: TokenRequest): Promise<string> {
  const { app, session } = actor;
  if (!app.settings.apiTokens) throw new AuthError("feature_off", "AUTH_API_TOKENS is off");
  requireRecent(app, session);
  const request = checked(app, asked);
  const { name, days, scopes, organizationId, nonce } = request;
  // With what was asked for, so that a form which is sent again with other values gets another token.
  const purpose = JSON.stringify(["api token", name, days, scopes, organizationId]);
  const { bytes, isFirst } = await shownOnce(actor, purpose, nonce);
  const unbiased = [...bytes].filter((byte) => byte < ALPHABET.length * 4).slice(0, TOKEN_LENGTH);
  const token = TOKEN_PREFIX + unbiased.map((byte) => ALPHABET[byte % ALPHABET.length]).join("");

  await transact(actor, [], async (transaction) => {
    if (!(await isFirst(transaction.db))) return;
    // Before the session is read again, so that a token cannot outlive everyone's being signed out meanwhile.
    const stored = {
      hash: digestOf(token),
      generation: await currentGeneration(transaction.db, "token"),
    };
    const edit: AccountEdit = (change) => addToken(change, request, stored);
    // Its organization must not be deleted in between.
    await editAccount(transaction, session.user.id, edit, organizationId ? "all" : "usual");
  });
  return token;
}

function addToken(
  change: AccountChange,
  { name, days, scopes, organizationId }: TokenRequest,
  stored: Pick<ApiTokenRow, "hash" | "generation">,
): void {
  const { app, state, events, now } = change;
  const proven = provenRow(change, organizationId);
  if (listTokens(app, state).length >= MAX_TOKENS_PER_USER)
    throw new AuthError("too_many_api_tokens");
  const expires_at = days && now + days * 86_400_000;
  const row = { ...proven, ...stored, name, scopes: JSON.stringify(scopes), expires_at };
  events.push({ kind: "api_token_created", row });
}

/** The part of a new token's row that says whose it is. It is proven as the acting session is. */
export function provenRow(
  change: AccountChange,
  organizationId?: string,
): Omit<ApiTokenRow, "hash" | "name" | "scopes" | "expires_at"> {
  const { app, state, now } = change;
  const restriction = tokenRestriction(app, state);
  if (restriction) throw new AuthError("api_tokens_not_allowed", restriction);
  const session = state.sessions.find((one) => isActing(change, one));
  if (!session?.identityId) throw new AuthError("reauthentication_required");

  const { proof } = judge(app, session, state, now);
  if (organizationId) {
    const own =
      app.settings.organizations && state.memberships.find(({ id }) => id === organizationId);
    if (!own) throw unknownOrganization(organizationId);
    if (unmetRequirement(requirementsOf(own), proof)) throw new AuthError("requirement_unmet");
  }
  return {
    id: crypto.randomUUID(),
    user_id: state.id,
    identity_id: session.identityId,
    second_factor: proof.secondFactor ?? null,
    factor_identity_id: session.factorIdentityId,
    organization_id: organizationId || null,
    created_at: now,
    last_used_at: null,
    refused_at: null,
  };
}

function checked(app: App, asked: TokenRequest): TokenRequest {
  const [name, { days }] = [cleanText(asked.name), asked];
  if (!name || name.length > MAX_TOKEN_NAME_LENGTH) throw new AuthError("api_token_name_invalid");
  if (days !== null && !(Number.isInteger(days) && days > 0 && days <= MAX_DAYS))
    throw new AuthError(
      "api_token_expiry_invalid",
      `${quote(days)} is not a token's lifetime in days`,
    );
  const declared = declaredScopes(app.config).map(([scope]) => scope);
  const unknown = asked.scopes.find((scope) => !declared.includes(scope));
  if (unknown !== undefined)
    throw new AuthError("scope_unknown", `${quote(unknown)} is not in apiTokens.scopes`);
  return { ...asked, name, scopes: declared.filter((scope) => asked.scopes.includes(scope)) };
}

/** For a personal token or an app. It takes no recent sign-in, so that a leak can be stopped at once. */
export function revokeToken(id: string): AccountEdit {
  return ({ state, events }) => {
    const token = state.tokens.find((one) => one.id === id);
    if (!token) throw new AuthError("api_token_unknown", `the user has no token ${quote(id)}`);
    state.tokens = state.tokens.filter((one) => one !== token);
    events.push({ kind: token.client ? "app_revoked" : "api_token_revoked", token });
  };
}
