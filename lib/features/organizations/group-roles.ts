// The roles that an organization gives by the groups of its provider or its directory.
import { cleanText } from "../../protocol/claims";
import { AuthError, quote } from "../../protocol/errors";
import type { App } from "../../runtime/app";
import type { Assertion } from "../../runtime/feature";
import type { Db, OrganizationRow } from "../../store/schema";
import { requireOwnerByAnyMethod } from "./change";
import { areSameRoles, knownRoles, ranked } from "./roles";
import { type OrganizationChange, type OrganizationEdit, putRoles } from "./state";

export const MAX_GROUP_ROLES = 100;

export interface GroupRole {
  group: string;
  role: string;
}

declare module "../../runtime/feature" {
  interface Feature {
    /** The groups of someone who has come by the organization's provider, if it knows. A later feature's answer wins. */
    groupsOf?(
      app: App,
      db: Db,
      organization: OrganizationRow,
      assertion: Assertion,
    ): Promise<string[] | undefined>;
  }
}

export function groupRolesOf({ group_roles = "[]" }: OrganizationRow): GroupRole[] {
  return JSON.parse(group_roles);
}

/** No group makes an owner, or a slip at the provider could leave the organization with none. */
export function mappableRoles(app: App): string[] {
  return knownRoles(app).filter((role) => role !== "owner" && role !== "member");
}

/** A role that some group brings is held by that group's people alone. Any other stays as it is. */
export function rolesByGroups(
  app: App,
  organization: OrganizationRow,
  groups: string[],
  held: string[] = [],
): string[] {
  const mapped = groupRolesOf(organization).filter(({ role }) => mappableRoles(app).includes(role));
  const given = mapped.flatMap(({ group, role }) => (groups.includes(group) ? role : []));
  const kept = held.filter(
    (role) => given.includes(role) || !mapped.some((one) => one.role === role),
  );
  return ranked([...kept, ...given]);
}

/** For a change that has this user in its scope. It does nothing unless they are a member. */
export function followGroups(change: OrganizationChange, userId: string, groups: string[]): void {
  const { organization, people } = change.state;
  const member = people.find(({ id, role }) => id === userId && role);
  const roles = rolesByGroups(change.app, organization, groups, member?.roles);
  if (!member || areSameRoles(member.roles, roles)) return;
  putRoles(change, member, roles);
  change.events.push({ kind: "member_role_changed", organization, member, roles });
}

export function setGroupRole(typed: GroupRole, isGiven: boolean): OrganizationEdit {
  return (change) => {
    requireOwnerByAnyMethod(change);
    const [old, wanted] = [change.state.organization, { ...typed, group: typed.group.trim() }];
    const all = groupRolesOf(old);
    const others = all.filter(({ group, role }) => group !== wanted.group || role !== wanted.role);
    if (isGiven === others.length < all.length) return;
    if (isGiven) requireMappable(change.app, wanted, others.length);
    const group_roles = JSON.stringify(isGiven ? [...others, wanted] : others);
    const organization = { ...old, group_roles };
    change.state.organization = organization;
    change.events.push({ kind: "group_role_set", organization, old, ...wanted, isGiven });
  };
}

function requireMappable(app: App, { group, role }: GroupRole, count: number): void {
  if (!mappableRoles(app).includes(role))
    throw new AuthError("role_invalid", `no group can bring the role ${quote(role)}`);
  if (!group || group !== cleanText(group)) throw new AuthError("group_invalid");
  if (count >= MAX_GROUP_ROLES) throw new AuthError("too_many_group_roles");
}
