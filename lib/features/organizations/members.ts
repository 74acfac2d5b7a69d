// The edits that change a member's roles, or end their membership.
import { AuthError, quote } from "../../protocol/errors";
import { requireRank, requireRecentMember } from "./change";
import { organizationOf } from "./records";
import {
  areSameRoles,
  mainRole,
  type RoleChange,
  ranked,
  requireMayManage,
  requireValidChange,
  rolesAfter,
} from "./roles";
import { type Concerned, type OrganizationChange, type OrganizationEdit, putRoles } from "./state";

type Member = Concerned & { role: string };

export function changeRoles(userId: string, wanted: RoleChange): OrganizationEdit {
  return (change) => {
    requireValidChange(change.app, wanted);
    const [own, member] = [requireRank(change, "admin"), requireMemberIn(change, userId)];
    const roles = rolesAfter(wanted, member.roles);
    const role = mainRole(roles);
    requireMayManage(own, member.role);
    requireMayManage(own, role);
    if (areSameRoles(member.roles, roles)) return;
    if (role === "owner" || member.role === "owner") requireRecentMember(change.actor);
    setRoles(change, member, roles);
    change.events.push({
      kind: "member_role_changed",
      organization: change.state.organization,
      member,
      roles,
    });
  };
}

/** Makes another member an owner, and the one who was an admin. Both keep the app's roles that they hold. */
export function handOver(userId: string): OrganizationEdit {
  return (change) => {
    requireRank(change, "owner");
    requireRecentMember(change.actor);
    const [giver, taker] = [actingMember(change), requireMemberIn(change, userId)];
    if (giver.id === userId || taker.isDisabled)
      throw new AuthError("member_unknown", "that member cannot take over");
    const owner = { ...taker, roles: ranked(["owner", ...taker.roles]) };
    const admin = { ...giver, roles: ["admin", ...giver.roles.slice(1)] };
    setRoles(change, taker, owner.roles);
    setRoles(change, giver, admin.roles);
    change.events.push({
      kind: "handed_over",
      organization: change.state.organization,
      giver: admin,
      taker: owner,
    });
  };
}

export function removeMember(userId: string): OrganizationEdit {
  return (change) => {
    const [own, member] = [requireRank(change, "admin"), requireMemberIn(change, userId)];
    requireMayManage(own, member.role);
    if (member.role === "owner") requireRecentMember(change.actor);
    endMembership(change, member, "member_removed");
  };
}

/** It takes no role, and none of the organization's requirements. */
export function leave(change: OrganizationChange): void {
  endMembership(change, actingMember(change), "member_left");
}

function actingMember(change: OrganizationChange): Member {
  return requireMemberIn(change, change.actor.session?.user.id ?? "");
}

function requireMemberIn({ state }: OrganizationChange, userId: string): Member {
  const person = state.people.find(({ id }) => id === userId);
  if (person?.role) return { ...person, role: person.role };
  throw new AuthError(
    "member_unknown",
    `${quote(userId)} is not a member of ${state.organization.slug}`,
  );
}

function setRoles(change: OrganizationChange, member: Member, roles: string[]): void {
  putRoles(change, member, roles);
  const { owners, organization } = change.state;
  if (member.role === "owner" && !roles.includes("owner") && owners.length === 0)
    throw new AuthError("last_owner", `${organization.slug} needs another owner first`);
}

function endMembership(
  change: OrganizationChange,
  member: Member,
  kind: "member_removed" | "member_left",
): void {
  setRoles(change, member, []);
  change.events.push({ kind, organization: organizationOf(change.state.organization), member });
}
