import { AuthError, quote } from "../../protocol/errors";
import type { App } from "../../runtime/app";

const BUILT_IN = ["owner", "admin", "member"];

export function knownRoles({ config }: App): string[] {
  return [...new Set([...BUILT_IN, ...(config.organizations?.roles ?? [])])];
}

export function requireKnownRole(app: App, role: string): void {
  const known = knownRoles(app);
  if (!known.includes(role))
    throw new AuthError("role_invalid", `${quote(role)} is not one of: ${known.join(", ")}`);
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
