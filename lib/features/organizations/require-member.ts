import { forbidden, notFound } from "next/navigation";
import { cache } from "react";
import { unmetRequirement } from "../../access/judge";
import { proofOf } from "../../access/session-lookup";
import type { User } from "../../accounts/users";
import {
  detour,
  isInHandler,
  leaveForOutage,
  noteClosedDoor,
  requireSession,
} from "../../http/next-session";
import { cleanText } from "../../protocol/claims";
import type { Organization } from "../../runtime/auth-config";
import { currentApp } from "../../runtime/current-app";
import type { Session } from "../../runtime/current-session";
import { report } from "../../runtime/failures";
import { checkedOrganization } from "./checked";
import {
  findMembership,
  type MembershipRow,
  requirementsForMending,
  requirementsOf,
} from "./records";
import { heldRoles, knownRoles } from "./roles";

export interface Membership {
  user: User;
  organization: Organization;
  /** In this organization. `user.roles` are those in the app. */
  role: string;
  /** Their rank, and then each of the app's roles that they hold. */
  roles: string[];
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

/** Answers 403. `lacking` is for the trail. */
export async function forbid(organizationId: string, lacking: string): Promise<never> {
  await noteClosedDoor("forbidden", lacking, organizationId);
  forbidden();
}

export function membershipOf({ session, row }: MemberSession): Membership {
  const organization = checkedOrganization(row, session.user, session);
  return { user: session.user, organization, role: row.role, roles: heldRoles(row) };
}

/** Answers 404 to an outsider. It does not look at the organization's requirements. */
export async function requireMembershipRow(
  by: "slug" | "id",
  value: unknown,
): Promise<MemberSession> {
  const session = await requireSession();
  const row = typeof value === "string" && (await findOnce(session.user.id, by, value));
  if (row === "store_down") return leaveForOutage();
  if (row) return { session, row };
  await noteClosedDoor("organization_unknown", typeof value === "string" ? cleanText(value) : "");
  notFound();
}

/** Also leads someone who does not meet the organization's requirements to where they can. */
export async function requireMemberSession(
  by: "slug" | "id",
  value: unknown,
): Promise<MemberSession> {
  const { session, row } = await requireMembershipRow(by, value);
  const lacking = unmetRequirement(requirementsOf(row), proofOf(session));
  if (!lacking) return { session, row };
  await noteClosedDoor("requirement_unmet", lacking, row.id);
  return (await isInHandler()) ? forbidden() : detour(`/org/access/${row.slug}`);
}

/** For the page on which an owner sets up single sign-on, which requiring that does not close. */
export async function requireOwnerSession(
  by: "slug" | "id",
  value: unknown,
): Promise<MemberSession> {
  const found = await requireMembershipRow(by, value);
  const { session, row } = found;
  const isOwner = row.role === "owner";
  if (!isOwner || unmetRequirement(requirementsForMending(row), proofOf(session)))
    await requireMemberSession(by, value);
  return isOwner ? found : forbid(row.id, "owner");
}

/**
 * Call it in every page, server action and route handler of an organization. It answers 404 to an
 * outsider and, if roles are named, 403 to a member who has none of exactly those.
 */
export async function requireMember(slug: unknown, ...roles: string[]): Promise<Membership> {
  const membership = membershipOf(await requireMemberSession("slug", slug));
  const unknown = roles.find((role) => !knownRoles(currentApp()).includes(role));
  if (unknown !== undefined)
    throw new Error(
      `requireMember() was given the role "${unknown}", which organizations.roles in auth.config.ts does not name`,
    );
  const held = [membership.role, ...membership.roles.slice(1)];
  if (roles.length === 0 || roles.some((role) => held.includes(role))) return membership;
  return forbid(membership.organization.id, roles.join(", "));
}
