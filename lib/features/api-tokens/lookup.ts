// The judge's query for a token. It reads other folders' tables, so that a check is one query.

import { type RawBuilder, sql } from "kysely";
import {
  type CheckedHolder,
  ENROLLED_AT,
  FORMER_PROVIDERS,
  furtherColumns,
  HOLDER_COLUMNS,
  type HolderRow,
  holderOf,
} from "../../access/session-lookup";
import { digestOf } from "../../protocol/digest";
import type { App } from "../../runtime/app";
import { generationOf } from "../../session/generations";
import { BATCH_SIZE } from "../../store/limits";
import { run } from "../../store/rows";
import type { Db, OrganizationRow } from "../../store/schema";
import { requirementsOf } from "../organizations/records";
import { ACCESS_TOKEN_PREFIX, type GrantColumns, type TokenGrant, tokenGrantOf } from "./records";

type Row = HolderRow &
  GrantColumns &
  Pick<OrganizationRow, "slug" | "provider" | "requires_provider" | "requires_second_factor"> & {
    token_name: string;
    organization_id: string | null;
    organization_name: string;
    role: string | null;
    all_roles: string;
    access?: string;
  };

export interface FoundToken {
  grant: TokenGrant;
  holder: CheckedHolder;
  row: Row;
  /** The access token that it was found by, which may be narrower than its grant. */
  access?: { scopes: string[]; resource: string; expiresAt: number };
}

const select = (more: string): string => `select t.id, t.user_id, t.name as token_name, t.scopes,
  t.identity_id, t.second_factor, t.factor_identity_id, t.organization_id,
  t.created_at, t.expires_at, t.last_used_at, t.refused_at, t.client, t.resource,
  ${HOLDER_COLUMNS},
  m.role, m.all_roles, o.slug, o.name as organization_name, o.provider, o.requires_provider, o.requires_second_factor,
  ${FORMER_PROVIDERS} as former_providers, ${ENROLLED_AT} as enrolled_at ${more}
  from foyer_api_tokens as t
  join users as u on u.id = t.user_id and t.generation >= ${generationOf("token")}
  join identities as i on i.user_id = t.user_id
  left join foyer_members as m on m.organization_id = t.organization_id and m.user_id = t.user_id
  left join foyer_organizations as o on o.id = m.organization_id and o.deleted_at is null`;

// Not a join, since one more of those makes PostgreSQL take half as long again to plan the query.
const OF_ACCESS_TOKEN = "from foyer_oauth_tokens as k where k.hash = ?";
const ACCESS = `(select k.expires_at || ' ' || k.resource || ' ' || k.scopes ${OF_ACCESS_TOKEN}) as access`;

/** Neither a URL nor a list of scopes has a space. */
function accessIn(column: string): FoundToken["access"] {
  const [expiresAt, resource = "", scopes = ""] = column.split(" ");
  return { expiresAt: Number(expiresAt), resource, scopes: JSON.parse(scopes) };
}

const queriesWith = (more: string): Record<"hash" | "id" | "access", string> => ({
  hash: `${select(more)} where t.hash = ?`,
  id: `${select(more)} where t.id = ?`,
  access: `${select(`${more}, ${ACCESS}`)} where t.id = (select k.grant_id ${OF_ACCESS_TOKEN})`,
});
const lookups = new WeakMap<App, ReturnType<typeof queriesWith>>();

export async function findGrant(
  app: App,
  db: Db,
  by: "hash" | "id" | "access",
  value: string,
): Promise<FoundToken | undefined> {
  const queries = lookups.get(app) ?? queriesWith(furtherColumns(app));
  lookups.set(app, queries);
  const values = by === "access" ? [value, value] : [value];
  return tokenIn((await run<Row>(db, queries[by], values)).rows);
}

/** By a personal token, or by an OAuth client's access token. */
export function findToken(app: App, db: Db, token: string): Promise<FoundToken | undefined> {
  const by = token.startsWith(ACCESS_TOKEN_PREFIX) ? "access" : "hash";
  return findGrant(app, db, by, digestOf(token));
}

/** All of an organization's, or those of some of its members. */
export async function findOrganizationTokens(
  app: App,
  db: Db,
  id: string,
  userIds?: string[],
): Promise<FoundToken[]> {
  if (userIds?.length === 0) return [];
  const whose = userIds ? sql`and t.user_id in (${sql.join(userIds)})` : sql``;
  return findWhere(app, db, sql`t.organization_id = ${id} ${whose}`);
}

/** In no order. */
export async function findTokens(app: App, db: Db, ids: string[]): Promise<FoundToken[]> {
  return ids.length > 0 ? findWhere(app, db, sql`t.id in (${sql.join(ids)})`) : [];
}

async function findWhere(app: App, db: Db, condition: RawBuilder<unknown>): Promise<FoundToken[]> {
  const query = sql<Row>`${sql.raw(select(furtherColumns(app)))} where ${condition}`;
  const byToken = new Map<string, Row[]>();
  for (const row of (await query.execute(db)).rows)
    byToken.set(row.id, [...(byToken.get(row.id) ?? []), row]);
  return [...byToken.values()].flatMap((rows) => tokenIn(rows) ?? []);
}

function tokenIn(rows: Row[]): FoundToken | undefined {
  const row = rows.find((one) => one.linked_id === one.identity_id);
  // A deleted organization's tokens are unknown from the start, though their rows take a while to go.
  if (!row || (row.organization_id && !row.slug)) return undefined;
  const holder = holderOf(row, rows);
  const { organization_id: id, slug, organization_name: name } = row;
  const organization = id ? { id, slug, name } : undefined;
  const requirements = organization && requirementsOf(row);
  return {
    row,
    holder,
    access: row.access ? accessIn(row.access) : undefined,
    grant: tokenGrantOf(row, row.token_name, row.linked_provider, organization, requirements),
  };
}

/** Some of the users who have a token that was made without the code of their authenticator app. */
export async function usersWhoseTokenSkipped(db: Db, now: number): Promise<string[]> {
  const text = `select t.user_id from foyer_api_tokens as t
    join foyer_authenticators as a on a.user_id = t.user_id
    where t.second_factor is null and t.created_at > a.created_at
    and (t.expires_at is null or t.expires_at > ?) limit ?`;
  return (await run<{ user_id: string }>(db, text, [now, BATCH_SIZE])).rows.map(
    (row) => row.user_id,
  );
}
