// API tokens, as they are stored. One that has a client is an OAuth grant, and follows the same rules.
// A token has 160 random bits or more, so its hash need not be slow, and has no key that could be rotated.

import {
  type Grant,
  type Holder,
  judge,
  type Refusal,
  type Requirements,
} from "../../access/judge";
import type { Account } from "../../changes/account";
import type { App } from "../../runtime/app";
import type { Organization } from "../../runtime/auth-config";
import { currentGeneration, generationOf } from "../../session/generations";
import { type Pruner, pruneBefore } from "../../store/prune";
import { run, updateRows } from "../../store/rows";
import type { ApiTokenRow, Db } from "../../store/schema";
import { organizationOf, requirementsOf } from "../organizations/records";

export const TOKEN_PREFIX = "foyer_";
export const ACCESS_TOKEN_PREFIX = `${TOKEN_PREFIX}at_`;

/** The OAuth client that a user has let in. */
export interface TokenClient {
  id: string;
  /** Only a "declared" client's name is the app's own word. The others have named themselves. */
  name: string;
  kind: "declared" | "document" | "registered";
  /** That of its document or, if it has registered, of the redirect that it used. */
  host?: string;
}

export interface ApiToken {
  id: string;
  name: string;
  scopes: string[];
  organization?: Organization;
  /** Absent for a personal token. */
  client?: TokenClient;
  createdAt: number;
  /** Null if it never expires. */
  expiresAt: number | null;
  lastUsedAt: number | null;
  /** Why a request with it would be refused now. */
  refusal?: Refusal;
  /** It will never work again. */
  isOver?: boolean;
}

declare module "../../access/judge" {
  interface Grant {
    client?: TokenClient;
  }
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
    client: row.client ? { ...JSON.parse(row.client), name } : undefined,
    organization,
    requirements,
  };
}

export async function findTokenRows(db: Db, userId: string): Promise<ApiTokenRow[]> {
  const text = `select * from foyer_api_tokens where user_id = ? and generation >= ${generationOf("token")}`;
  return (await run<ApiTokenRow>(db, text, [userId])).rows;
}

/** False if it has gone. */
export function extendGrant(
  db: Db,
  id: string,
  changes: { hash?: string; expires_at: number },
): Promise<boolean> {
  return updateRows(db, "foyer_api_tokens", { id }, changes);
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

/** As the judge sees it. */
export function viewOfToken(app: App, grant: TokenGrant, holder: Holder): ApiToken {
  const { id, name, scopes, organization, client, createdAt, expiresAt, lastUsedAt } = grant;
  const { refusal, isOver } = judge(app, grant, holder, app.now());
  return {
    id,
    name,
    scopes,
    organization,
    client,
    createdAt,
    expiresAt,
    lastUsedAt,
    refusal,
    isOver,
  };
}

function listAll(app: App, account: Account): ApiToken[] {
  return account.tokens
    .map((grant) => viewOfToken(app, grant, account))
    .sort((a, b) => b.createdAt - a.createdAt);
}

/** The personal ones, the newest first, with those that expired lately. */
export function listTokens(app: App, account: Account): ApiToken[] {
  return listAll(app, account).filter(({ client }) => !client);
}

/** The OAuth grants that work or may work again, the newest first. */
export function listConnectedApps(app: App, account: Account): ApiToken[] {
  return listAll(app, account).filter(({ client, isOver }) => client && !isOver);
}

/** Undefined while the server is off, unless there are still some to revoke. */
export function connectedAppsSection(app: App, account: Account): ApiToken[] | undefined {
  const apps = listConnectedApps(app, account);
  return app.settings.oauthServer || apps.length > 0 ? apps : undefined;
}
