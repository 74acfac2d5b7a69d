// The entry point for your own code.
// Without this line, a page would load every file that is named below.
"use turbopack: no side effects";

import { headers } from "next/headers";
import type { Pool } from "pg";
import type { AccessTokenResult } from "./accounts/live-tokens";
import type { User } from "./accounts/users";
import type { Who } from "./admin/acting";
import { Admin } from "./admin/admin";
import { isImpersonating } from "./http/impersonated-requests";
import { requireUser } from "./http/next-session";
import type { Email } from "./mail/own-email";
import { clientOf } from "./rate-limits/client-address";
import { type Limit, type LimitResult, takeFromLimit } from "./rate-limits/shared-limit";
import type { AuthConfig } from "./runtime/auth-config";
import { currentApp } from "./runtime/current-app";
import type { Session } from "./runtime/current-session";
import * as hooks from "./runtime/hooks";
import { accessTokenFor } from "./runtime/provider-tokens";
import type { Db, Migration } from "./store/schema";
import { type Orm, type SqliteCallback, shareConnections } from "./store/sqlite/sharing";

export type { Conflict } from "./accounts/conflicts";
export type { Invitation } from "./accounts/invitations";
export type { Impersonator } from "./accounts/users";
export type { UserSummary } from "./admin/directory";
export type { AdminAction } from "./changes/admin-log";
export type { Consequences } from "./changes/change";
export type { TrailEntry } from "./changes/trail";
export type { TokenClient } from "./features/api-tokens/records";
export type { TokenCaller } from "./features/api-tokens/verify";
export { tokenPreflight, withToken } from "./features/api-tokens/with-token";
export { signJwt } from "./features/backend-jwts/sign-jwt";
export { mcpAuthInfo } from "./features/oauth-server/mcp";
export type { Member } from "./features/organizations/member-list";
export { findMember, searchMembers } from "./features/organizations/member-search";
export { logEvent } from "./features/organizations/own-events";
export { getOrganizations } from "./features/organizations/pages";
export { can, requirePermission } from "./features/organizations/permissions";
export { type Membership, requireMember } from "./features/organizations/require-member";
export { roleLabel, roleLabels } from "./features/organizations/role-labels";
export {
  getUser,
  requireRecentSignIn,
  requireRole,
  requireSession,
  requireUser,
} from "./http/next-session";
export { getTranslator } from "./http/page-language";
export { returnPath } from "./http/return-path";
export { withUser } from "./http/with-user";
export type { Organization } from "./runtime/auth-config";
export type { OwnEventName, Permission } from "./runtime/declared-names";
export type { AccessTokenResult, AuthConfig, Db, Migration, Session, User };

/** A live token for the provider's API. Pass `userId` where there is no request, as in a job. An impersonator gets none. */
export async function getAccessToken(
  provider: string,
  userId?: string,
): Promise<AccessTokenResult> {
  // The request comes first, since a build goes no further than that, and has no settings.
  const id = userId ?? (await requireUser()).id;
  if (isImpersonating(id)) return { ok: false, reason: "provider_unavailable" };
  return accessTokenFor(currentApp(), id, provider);
}

/** Sends an email through the app's mailer. Throws an error with a `code` if it is not accepted. */
export function sendEmail(email: Email): Promise<void> {
  return hooks.sendEmail(currentApp(), email);
}

/**
 * Counts one use of `name`, across all instances. Each value of `by`, such as a user's id, has a
 * count of its own. Without `by`, each client has.
 */
export async function rateLimit(
  name: string,
  { by, ...limit }: Limit & { by?: string },
): Promise<LimitResult> {
  const from = by ?? (await headers());
  const { store, settings, now } = currentApp();
  const who =
    typeof from === "string" ? ["by", from] : ["client", clientOf(from, settings.trustedProxies)];
  return store.write((db) => takeFromLimit(db, ["app", name, ...who], limit, now()));
}

/** Foyer's database, for tables of your own. */
export function getDatabase(): Promise<Db> {
  return currentApp().store.open();
}

/** Foyer's own pg pool, or undefined on SQLite. This neither connects nor waits for migrations. */
export function getPool(): Promise<Pool | undefined> {
  return currentApp().store.pool();
}

/** Runs Drizzle on Foyer's own SQLite connections, as docs/orms.md shows. Opens nothing until a query. */
export function shareSqlite<T extends Orm>(create: (callback: SqliteCallback) => T): T {
  return shareConnections(async () => {
    if (currentApp().store.dialect === "sqlite") return getDatabase();
    throw new Error("shareSqlite() needs an SQLite database. On PostgreSQL, use getPool()");
  }, create);
}

/** Looks up and changes users, in this actor's name. It checks no role, so call `requireRole` first. */
export function admin(actor: Who): Admin {
  return new Admin(currentApp(), actor);
}
