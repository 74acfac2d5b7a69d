// Judges one use of a token.

import { identityOf } from "../../accounts/identities";
import { isSecondFactorRequired } from "../../accounts/second-factors";
import { withUserFields } from "../../accounts/user-fields";
import { joinRoles, personOf, type User } from "../../accounts/users";
import { ISSUERS } from "../../methods/method";
import { findMethod } from "../../methods/methods";
import type { ErrorCode } from "../../protocol/error-codes";
import { afterResponse } from "../../runtime/after-response";
import type { App } from "../../runtime/app";
import type { Organization } from "../../runtime/auth-config";
import { recheckIdentityIfDue } from "../../runtime/recheck";
import { run } from "../../store/rows";
import type { ApiTokenRow, Flag, IdentityRow, UserRow } from "../../store/schema";
import { type Requirements, unmetRequirement } from "../organizations/requirements";
import { BASE_SCOPE, hashOf } from "./records";
import { tokenBarrier } from "./rules";

const USE_INTERVAL_MS = 60_000;

/** Who is calling with a token. */
export interface TokenCaller {
  /** Its `roles` are only those that an admin has granted. */
  user: User;
  token: { id: string; name: string; scopes: string[] };
  /** Both are absent unless the token was made for an organization. */
  organization?: Organization;
  role?: string;
}

/** An identity of the token's user, with all else beside it. */
type Row = IdentityRow &
  Pick<
    ApiTokenRow,
    "identity_id" | "second_factor" | "refused_at" | "organization_id" | "scopes" | "expires_at"
  > &
  Pick<UserRow, "name" | "custom_name" | "email" | "email_verified" | "picture" | "foyer_roles"> &
  Omit<Requirements, "provider"> & {
    token_id: string;
    token_name: string;
    token_used_at: number | null;
    has_authenticator: Flag | null;
    former_providers: string | null;
    role: string | null;
    slug: string;
    organization_name: string;
    organization_provider: string | null;
    [ownersField: `field_${string}`]: unknown;
  };

function lookup(userFields: string[]): string {
  return `select i.*, t.id as token_id, t.name as token_name, t.last_used_at as token_used_at,
    t.identity_id, t.second_factor, t.refused_at, t.organization_id, t.scopes, t.expires_at,
    u.name, u.custom_name, u.email, u.email_verified, u.picture, u.foyer_roles,
    m.role, o.slug, o.name as organization_name, o.provider as organization_provider,
    o.requires_provider, o.requires_second_factor,
    (select string_agg(f.provider, ',') from foyer_former_providers as f where f.user_id = t.user_id)
      as former_providers,
    (select 1 from foyer_authenticators as a where a.user_id = t.user_id) as has_authenticator
    ${userFields.map((name) => `, u."${name}" as "field_${name}"`).join("")}
    from foyer_api_tokens as t
    join users as u on u.id = t.user_id
    join identities as i on i.user_id = t.user_id
    left join foyer_members as m on m.organization_id = t.organization_id and m.user_id = t.user_id
    left join foyer_organizations as o on o.id = m.organization_id
    where t.hash = ? and u.foyer_disabled_at is null`;
}

/** One query. A refusal is the code that says why. */
export async function verifyToken(app: App, token: string): Promise<TokenCaller | ErrorCode> {
  const text = lookup(Object.keys(app.config.userFields ?? {}));
  const db = await app.store.open();
  const read = async (): Promise<Row[]> => (await run<Row>(db, text, [hashOf(token)])).rows;
  const liveIn = (rows: Row[]): Row | undefined =>
    rows.find((row) => row.id === row.identity_id && app.now() < (row.expires_at ?? Infinity));

  let rows = await read();
  const before = liveIn(rows);
  const overdue = before && recheckIdentityIfDue(app, before);
  if (overdue) rows = await overdue.then(read);
  const row = liveIn(rows);
  if (!row) return "invalid_token";
  const refusal = refusalOf(app, row, rows);
  if (refusal) return refusal;
  noteUse(app, row);
  return callerOf(app, row);
}

/** `row` has the identity whose sign-in made the token. The token is as good as that sign-in would be now. */
function refusalOf(app: App, row: Row, rows: Row[]): ErrorCode | undefined {
  if (row.refused_at !== null && row.refused_at >= row.last_used_at)
    return "provider_sign_in_needed";
  const standing = {
    identities: rows.map(identityOf),
    formerProviders: row.former_providers?.split(",") ?? [],
  };
  const { claims, roles } = identityOf(row);
  if (tokenBarrier(app, standing) ?? findMethod(app, row.provider)?.barrier(app, claims, standing))
    return "api_tokens_not_allowed";
  const hasSecondFactor = keepsSecondFactor(row, rows);
  if (
    !hasSecondFactor &&
    isSecondFactorRequired(app.settings, [...roles, ...joinRoles(row.foyer_roles)])
  )
    return "second_factor_required";

  if (!row.organization_id) return undefined;
  if (!row.role || !app.settings.organizations) return "invalid_token";
  const requirements = { ...row, provider: row.organization_provider };
  return (
    unmetRequirement(requirements, { provider: row.provider, hasSecondFactor }) &&
    "requirement_unmet"
  );
}

/** Or someone could set one up, make a token, and remove it again. */
function keepsSecondFactor(
  { second_factor: factor, has_authenticator }: Row,
  rows: Row[],
): boolean {
  const hasPasskey = rows.some(({ issuer }) => issuer === ISSUERS.passkey);
  return factor === "provider" || (factor !== null && (has_authenticator === 1 || hasPasskey));
}

function callerOf({ config }: App, row: Row): TokenCaller {
  const user = { ...personOf(row.user_id, row), roles: joinRoles(row.foyer_roles) };
  const chosen: string[] = JSON.parse(row.scopes);
  const scopes = chosen.filter((scope) => Object.hasOwn(config.apiTokens?.scopes ?? {}, scope));
  const { organization_id: id, slug, organization_name: name, role } = row;
  return {
    user: withUserFields(user, (field) => row[`field_${field}`], config.userFields),
    token: { id: row.token_id, name: row.token_name, scopes: [BASE_SCOPE, ...scopes] },
    ...(id && role && { organization: { id, slug, name }, role }),
  };
}

/** Now and then, and after the response. It is an update, so it cannot bring a revoked token back. */
function noteUse(app: App, { token_id: id, token_used_at }: Row): void {
  const now = app.now();
  if (now - Math.max(token_used_at ?? 0, app.usesNoted.get(id) ?? 0) < USE_INTERVAL_MS) return;
  app.usesNoted.set(id, now);
  const text = "update foyer_api_tokens set last_used_at = ? where id = ?";
  afterResponse(app, "recording a token's use", () =>
    app.store.write((db) => run(db, text, [now, id])),
  );
}
