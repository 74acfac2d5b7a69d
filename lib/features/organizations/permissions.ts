import { AsyncLocalStorage } from "node:async_hooks";
import { processWide } from "../../config/process-wide";
import { AuthError, quote } from "../../protocol/errors";
import type { App } from "../../runtime/app";
import { currentApp } from "../../runtime/current-app";
import type { Permission } from "../../runtime/declared-names";
import type { Member } from "./member-list";
import { forbid, type Membership, membershipOf, requireMemberSession } from "./require-member";

/** One whose token is for no organization has only a user. */
type Caller = Pick<Membership, "user"> & Partial<Membership> & { token: object };

/** Not a user, whose `roles` are the app's, nor an invitation or an entry of a list of organizations, which nobody has judged. */
type RoleHolder = Membership | Caller | Member;

/** What `requirePermission` throws for a token's caller, and `withToken` answers. */
const refusals = processWide("refusals of a token's caller", () => new WeakSet<object>());
const callers = processWide("a token's caller", () => new AsyncLocalStorage<Caller>());

/** Within `work`, `requirePermission` judges this caller, and pays no heed to a cookie. */
export function asTokenCaller<Result>({ config }: App, caller: Caller, work: () => Result): Result {
  // Tracking a context costs every promise of the process a little.
  return config.organizations?.permissions ? callers.run(caller, work) : work();
}

export function isRefusalOfCaller(error: unknown): error is AuthError {
  return error instanceof AuthError && refusals.has(error);
}

function holdersOf(name: string, caller: string): readonly string[] {
  const permissions = currentApp().config.organizations?.permissions ?? {};
  const holders = Object.hasOwn(permissions, name) && permissions[name];
  if (holders) return holders;
  throw new Error(
    `${caller}() was given the permission ${quote(name)}, which organizations.permissions in auth.config.ts does not name`,
  );
}

function isAmong(holders: readonly string[], { role, roles = [] }: RoleHolder): boolean {
  return role !== undefined && roles.some((one) => holders.includes(one));
}

/** Whether one of their roles holds the permission. It takes no query. */
export function can(holder: RoleHolder, name: Permission): boolean {
  if (!("user" in holder || ("isDisabled" in holder && "joinedAt" in holder)))
    throw new TypeError("can() takes a membership, a token's caller or a member");
  return isAmong(holdersOf(name, "can"), holder);
}

/**
 * Like `requireMember`, and answers 403 unless one of the member's roles holds the permission. In a
 * handler that `withToken` wraps, the member is the token's user, in the token's organization alone.
 */
export async function requirePermission(slug: unknown, name: Permission): Promise<Membership> {
  const caller = callers.getStore();
  if (caller) return requireOfCaller(caller, slug, name);
  const found = await requireMemberSession("slug", slug);
  const membership = membershipOf(found);
  if (isAmong(holdersOf(name, "requirePermission"), membership)) return membership;
  return forbid(found.row.id, name);
}

function requireOfCaller(caller: Caller, slug: unknown, name: string): Membership {
  const holders = holdersOf(name, "requirePermission");
  const { user, organization, role, roles } = caller;
  const isInside = organization && role && roles && organization.slug === slug;
  if (isInside && isAmong(holders, caller)) return { user, organization, role, roles };
  const refusal = new AuthError(isInside ? "permission_missing" : "organization_unknown", name);
  refusals.add(refusal);
  throw refusal;
}
