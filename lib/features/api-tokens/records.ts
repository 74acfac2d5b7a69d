// API tokens, as they are stored.
import { createHash } from "node:crypto";
import { type Grant, judge, type Refusal, type Requirements } from "../../access/judge";
import type { Account } from "../../changes/account";
import type { App } from "../../runtime/app";
import type { Organization } from "../../runtime/auth-config";
import { currentGeneration, generationOf } from "../../session/generations";
import { type Pruner, pruneBefore } from "../../store/prune";
import { run } from "../../store/rows";
import type { ApiTokenRow, Db } from "../../store/schema";
import { organizationOf, requirementsOf } from "../organizations/records";

export const TOKEN_PREFIX = "foyer_";
/** Every token has this scope. */
export const BASE_SCOPE = "profile";

export interface ApiToken {
  id: string;
  name: string;
  scopes: string[];
  organization?: Organization;
  createdAt: number;
  /** Null if it never expires. */
  expiresAt: number | null;
  lastUsedAt: number | null;
  /** Why a request with it would be refused now. */
  refusal?: Refusal;
  /** It will never work again. */
  isOver?: boolean;
}

export interface TokenGrant extends Grant, Omit<ApiToken, "refusal" | "isOver"> {}

export type GrantColumns = Omit<ApiTokenRow, "hash" | "user_id" | "organization_id" | "name">;

export function tokenGrantOf(
  row: GrantColumns,
  name: string,
  provider: string,
  organization?: Organization,
  requirements?: Requirements,
): TokenGrant {
  return {
    kind: "token",
    id: row.id,
    name,
    scopes: JSON.parse(row.scopes),
    identityId: row.identity_id,
    provider,
    secondFactor: row.second_factor,
    factorIdentityId: row.factor_identity_id ?? null,
    createdAt: row.created_at,
    expiresAt: row.expires_at,
    lastUsedAt: row.last_used_at,
    refusedAt: row.refused_at,
    organization,
    requirements,
  };
}

/** A token has 238 random bits, so it needs neither a slow hash nor a key that could be rotated. */
export function hashOf(token: string): string {
  return createHash("sha256").update(token).digest("base64url");
}

export async function findTokenRows(db: Db, userId: string): Promise<ApiTokenRow[]> {
  const text = `select * from foyer_api_tokens where user_id = ? and generation >= ${generationOf("token")}`;
  return (await run<ApiTokenRow>(db, text, [userId])).rows;
}

export const pruneEarlierGenerations: Pruner = async (db, dialect) =>
  pruneBefore(
    "foyer_api_tokens",
    "id",
    "generation",
    await currentGeneration(db, "token"),
  )(db, dialect);

export async function loadTokens(
  db: Db,
  { id, identities, memberships }: Account,
): Promise<TokenGrant[]> {
  return (await findTokenRows(db, id)).flatMap((row) => {
    const provider = identities.find((one) => one.id === row.identity_id)?.provider ?? "";
    const own = memberships.find((one) => one.id === row.organization_id);
    // Its organization has been deleted, and its rows are still going.
    if (row.organization_id && !own) return [];
    return tokenGrantOf(
      row,
      row.name,
      provider,
      own && organizationOf(own),
      own && requirementsOf(own),
    );
  });
}

/** The newest first, with those that expired lately, each as the judge sees it. */
export function listTokens(app: App, account: Account): ApiToken[] {
  return account.tokens
    .map((grant) => {
      const { id, name, scopes, organization, createdAt, expiresAt, lastUsedAt } = grant;
      const { refusal, isOver } = judge(app, grant, account, app.now());
      return { id, name, scopes, organization, createdAt, expiresAt, lastUsedAt, refusal, isOver };
    })
    .sort((a, b) => b.createdAt - a.createdAt);
}
