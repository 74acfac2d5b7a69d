import { forbidden, notFound } from "next/navigation";
import { cache } from "react";
import { unmetRequirement } from "../../access/judge";
import { proofOf } from "../../access/session-lookup";
import type { User } from "../../accounts/users";
import { detour, isInHandler, leaveForOutage, requireSession } from "../../http/next-session";
import type { Organization } from "../../runtime/auth-config";
import { currentApp } from "../../runtime/current-app";
import type { Session } from "../../runtime/current-session";
import { report } from "../../runtime/failures";
import { findMembership, type MembershipRow, organizationOf, requirementsOf } from "./records";
import { knownRoles } from "./roles";

export interface Membership {
  user: User;
  organization: Organization;
  /** In this organization. `user.roles` are those in the app. */
  role: string;
}

export interface MemberSession {
  session: Session;
  row: MembershipRow;
}

/** One query a request, however many layouts and components ask. */
const findOnce = cache(async (userId: string, by: "slug" | "id", value: string) => {
  const app = currentApp();
  if (!app.settings.organizations || !/^\P{C}+$/u.test(value)) return undefined;
  try {
    return await findMembership(await app.store.open(), userId, by, value);
  } catch (error) {
    await report(app, "membership check failed", error);
    return "store_down";
  }
});

/** Answers 404 to an outsider. It does not look at the organization's requirements. */
export async function requireMembershipRow(
  by: "slug" | "id",
  value: unknown,
): Promise<MemberSession> {
  const session = await requireSession();
  const row = typeof value === "string" && (await findOnce(session.user.id, by, value));
  if (row === "store_down") return leaveForOutage();
  return { session, row: row || notFound() };
}

/** Also leads someone who does not meet the organization's requirements to where they can. */
export async function requireMemberSession(
  by: "slug" | "id",
  value: unknown,
): Promise<MemberSession> {
  const { session, row } = await requireMembershipRow(by, value);
  if (!unmetRequirement(requirementsOf(row), proofOf(session))) return { session, row };
  return (await isInHandler()) ? forbidden() : detour(`/org/access/${row.slug}`);
}

/**
 * Call it in every page, server action and route handler of an organization. It answers 404 to an
 * outsider and, if roles are named, 403 to a member who has none of exactly those.
 */
export async function requireMember(slug: unknown, ...roles: string[]): Promise<Membership> {
  const { session, row } = await requireMemberSession("slug", slug);
  const unknown = roles.find((role) => !knownRoles(currentApp()).includes(role));
  if (unknown !== undefined)
    throw new Error(
      `requireMember() was given the role "${unknown}", which organizations.roles in auth.config.ts does not name`,
    );
  if (roles.length > 0 && !roles.includes(row.role)) forbidden();
  return { user: session.user, organization: organizationOf(row), role: row.role };
}
