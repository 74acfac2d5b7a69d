// A member's `roles` are their rank, and then the app's roles that they hold. Their `role` is the one
// that stands for them all: a rank above member, or else the first of the app's.
import { AuthError, quote } from "../../protocol/errors";
import type { App } from "../../runtime/app";
import { RANKS } from "../../runtime/organization-options";
import type { RoleColumns } from "../../store/schema";

/** A list replaces all that someone holds. The other form leaves alone what it does not name. */
export type RoleChange = string[] | { rank?: string; give: string[]; take: string[] };

export function knownRoles({ config }: App): string[] {
  return [...new Set([...RANKS, ...(config.organizations?.roles ?? [])])];
}

function requireKnownRole(app: App, role: string): void {
  requireOneOf(knownRoles(app), role);
}

function requireOneOf(known: string[], role: string): void {
  if (!known.includes(role))
    throw new AuthError("role_invalid", `${quote(role)} is not one of: ${known.join(", ")}`);
}

export function isRank(role: string): boolean {
  return RANKS.includes(role);
}

/** What a form offers: one of the ranks, and any of the app's roles. */
export type RoleChoices = Record<"ranks" | "further", string[]>;

export function roleChoicesAmong(roles: string[]): RoleChoices {
  return { ranks: roles.filter(isRank), further: roles.filter((role) => !isRank(role)) };
}

/** With the highest rank among them first, or else "member". */
export function ranked(roles: string[]): string[] {
  const rank = RANKS.find((one) => roles.includes(one)) ?? "member";
  return [rank, ...new Set(roles.filter((role) => !isRank(role)))];
}

export function heldRoles({ role, all_roles = "[]" }: RoleColumns): string[] {
  const all: string[] = JSON.parse(all_roles);
  // An older release, or an owner's SQL, sets `role` alone, and means it to replace them all.
  return ranked(all[0] === role ? all : [role]);
}

/** Without "member" where another role implies it. The first is the `role`. */
export function namedRoles(roles: string[]): string[] {
  return roles.length > 1 ? roles.filter((role) => role !== "member") : roles;
}

export function mainRole(roles: string[]): string {
  return namedRoles(roles)[0] ?? "member";
}

export function roleColumns(roles: string[]): Required<RoleColumns> {
  return { role: mainRole(roles), all_roles: JSON.stringify(namedRoles(roles)) };
}

/** As a log, the console and the command line have them. */
export function listOfRoles(roles: string[]): string {
  return namedRoles(roles).join(", ");
}

export function areSameRoles(one: string[], other: string[]): boolean {
  return mainRole(one) === mainRole(other) && `${one.toSorted()}` === `${other.toSorted()}`;
}

/** Throws `role_invalid`. A role that the app no longer names can be taken, but not given. */
export function requireValidChange(app: App, change: RoleChange): void {
  const given = Array.isArray(change) ? change : change.give;
  for (const role of given) requireKnownRole(app, role);
  const ranks = [...new Set(given.filter(isRank))];
  if (ranks.length > (Array.isArray(change) ? 1 : 0))
    throw new AuthError("role_invalid", `a member has one rank, and not also ${ranks.at(-1)}`);
  if (!Array.isArray(change) && change.rank !== undefined) requireOneOf(RANKS, change.rank);
}

/** By default, for someone who is not yet a member. */
export function rolesAfter(
  change: RoleChange,
  [rank = "member", ...held]: string[] = [],
): string[] {
  if (Array.isArray(change)) return ranked(change);
  const kept = held.filter((role) => !change.take.includes(role));
  return ranked([change.rank ?? rank, ...kept, ...change.give]);
}

/** Every other role ranks with "member", also one that the app no longer names. */
function rankOf(role: string): number {
  return ["admin", "owner"].indexOf(role);
}

export function isAtLeast(role: string, other: string): boolean {
  return rankOf(role) >= rankOf(other);
}

/** Whether someone with `own` may give this role, or take it away. */
export function mayManage(own: string, role: string): boolean {
  return isAtLeast(own, "admin") && isAtLeast(own, role);
}

export function requireMayManage(own: string, role: string): void {
  if (!mayManage(own, role))
    throw new AuthError("role_too_high", `the role ${own} cannot give or take the role ${role}`);
}
