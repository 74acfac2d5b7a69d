// The judge's query for a token. It reads other folders' tables, so that a check is one query.
import { sql } from "kysely";
import type { Holder } from "../../access/judge";
import {
  ENROLLED_AT,
  FORMER_PROVIDERS,
  type JudgedSession,
  userFieldColumns,
} from "../../access/session-lookup";
import type { App } from "../../runtime/app";
import { BATCH_SIZE } from "../../store/limits";
import { run } from "../../store/rows";
import type { Db, IdentityRow, OrganizationRow, UserRow } from "../../store/schema";
import { requirementsOf } from "../organizations/records";
import { type GrantColumns, type TokenGrant, tokenGrantOf } from "./records";

/** An identity of the token's user, with all else beside it. */
type Row = GrantColumns &
  Omit<UserRow, "id" | "profile_identity_id" | "created_at"> &
  Pick<IdentityRow, "user_id" | "issuer" | "claims" | "roles" | "foyer_rechecked_at"> &
  Pick<OrganizationRow, "slug" | "provider" | "requires_provider" | "requires_second_factor"> & {
    token_name: string;
    linked_id: string;
    linked_provider: string;
    signed_in_at: number;
    enrolled_at: number | null;
    former_providers: string | null;
    organization_id: string | null;
    organization_name: string;
    role: string | null;
    [field: `field_${string}`]: unknown;
  };

export interface FoundToken {
  grant: TokenGrant;
  holder: Omit<Holder, "identities"> & Pick<JudgedSession, "identities">;
  row: Row;
}

const select = (more: string): string => `select t.id, t.user_id, t.name as token_name, t.scopes,
  t.identity_id, t.second_factor, t.factor_identity_id, t.organization_id,
  t.created_at, t.expires_at, t.last_used_at, t.refused_at,
  u.name, u.custom_name, u.email, u.email_verified, u.picture, u.foyer_roles, u.foyer_disabled_at,
  i.id as linked_id, i.provider as linked_provider, i.issuer, i.claims, i.roles,
  i.last_used_at as signed_in_at, i.foyer_rechecked_at,
  m.role, o.slug, o.name as organization_name, o.provider, o.requires_provider, o.requires_second_factor,
  ${FORMER_PROVIDERS} as former_providers, ${ENROLLED_AT} as enrolled_at ${more}
  from foyer_api_tokens as t
  join users as u on u.id = t.user_id
  join identities as i on i.user_id = t.user_id
  left join foyer_members as m on m.organization_id = t.organization_id and m.user_id = t.user_id
  left join foyer_organizations as o on o.id = m.organization_id`;

const lookups = new WeakMap<App, string>();

export async function findToken(app: App, db: Db, hash: string): Promise<FoundToken | undefined> {
  const text = lookups.get(app) ?? `${select(userFieldColumns(app))} where t.hash = ?`;
  lookups.set(app, text);
  return tokenIn((await run<Row>(db, text, [hash])).rows);
}

/** All of an organization's, or those of some of its members. */
export async function findOrganizationTokens(
  db: Db,
  id: string,
  userIds?: string[],
): Promise<FoundToken[]> {
  // With a value that no id has, since an empty list is no SQL.
  const whose = userIds ? sql`and t.user_id in (${sql.join(["", ...userIds])})` : sql``;
  const query = sql<Row>`${sql.raw(select(""))} where t.organization_id = ${id} ${whose}`;
  const byToken = new Map<string, Row[]>();
  for (const row of (await query.execute(db)).rows)
    byToken.set(row.id, [...(byToken.get(row.id) ?? []), row]);
  return [...byToken.values()].flatMap((rows) => tokenIn(rows) ?? []);
}

function tokenIn(rows: Row[]): FoundToken | undefined {
  const row = rows.find((one) => one.linked_id === one.identity_id);
  // Foreign keys see to both of these. Were one to fail, the token would be unknown.
  if (!row || (row.organization_id && !row.role)) return undefined;
  const identities = rows.map((one) => ({
    id: one.linked_id,
    issuer: one.issuer,
    provider: one.linked_provider,
    claims: JSON.parse(one.claims),
    roles: JSON.parse(one.roles),
    lastUsedAt: one.signed_in_at,
    recheckedAt: one.foyer_rechecked_at ?? null,
  }));
  const holder = {
    identities,
    formerProviders: row.former_providers?.split(",") ?? [],
    isDisabled: row.foyer_disabled_at !== null,
    grantedRoles: JSON.parse(row.foyer_roles),
    enrolledAt: row.enrolled_at ?? undefined,
  };
  const { organization_id: id, slug, organization_name: name } = row;
  const organization = id ? { id, slug, name } : undefined;
  const requirements = organization && requirementsOf(row);
  return {
    row,
    holder,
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
