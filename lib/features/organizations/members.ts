// Changes a member's role, or ends their membership.
import { isDisabled } from "../../accounts/users";
import { AuthError, quote } from "../../protocol/errors";
import type { Organization } from "../../runtime/auth-config";
import { announce } from "../../runtime/events";
import { deleteRows, findRow, findRows, insertIfNew, updateRows } from "../../store/rows";
import type { MemberRow } from "../../store/schema";
import {
  type Agent,
  beginChange,
  type Change,
  changeOrganization,
  requireOrganizations,
  requireRecentAgent,
  type UserAgent,
} from "./change";
import { labelOfUser } from "./log";
import { hasOtherOwner, organizationOf } from "./records";
import { rememberRemoval } from "./removed-identities";
import { mayManage, requireKnownRole, requireMayManage } from "./roles";

export function changeRole(agent: Agent, id: string, userId: string, role: string): Promise<void> {
  requireKnownRole(agent.app, role);
  return changeOrganization(agent, id, "admin", async (change, own) => {
    const member = await requireRow(change, userId);
    requireMayManage(own, member.role);
    requireMayManage(own, role);
    if (member.role === role) return;
    if (role === "owner" || member.role === "owner") requireRecentAgent(agent);
    await setRole(change, member, role);
    await change.log("role_changed", await labelOfUser(change.db, userId), role);
  });
}

/** Makes another member an owner, and the one who was an admin. */
export function handOver(agent: UserAgent, id: string, userId: string): Promise<void> {
  return changeOrganization(agent, id, "owner", async (change) => {
    requireRecentAgent(agent);
    const [giver, taker] = [
      await requireRow(change, agent.session.user.id),
      await requireRow(change, userId),
    ];
    if (giver.user_id === userId || (await isDisabled(change.db, userId)))
      throw new AuthError("member_unknown", "that member cannot take over");
    await setRole(change, taker, "owner");
    await setRole(change, giver, "admin");
    await change.log("handed_over", await labelOfUser(change.db, userId));
  });
}

export async function removeMember(agent: Agent, id: string, userId: string): Promise<void> {
  const organization = await changeOrganization(agent, id, "admin", async (change, own) => {
    const member = await requireRow(change, userId);
    requireMayManage(own, member.role);
    if (member.role === "owner") requireRecentAgent(agent);
    return endMembership(change, member, "removed");
  });
  await announce(agent.app, "onLeave", { organization, userId });
}

/** It takes no role, and none of the organization's requirements. */
export async function leave(agent: UserAgent, id: string): Promise<void> {
  requireOrganizations(agent.app);
  const userId = agent.session.user.id;
  const organization = await agent.transaction([], async (db) => {
    const change = await beginChange(agent, db, id);
    return endMembership(change, await requireRow(change, userId), "left");
  });
  await announce(agent.app, "onLeave", { organization, userId });
}

async function requireRow({ db, organization }: Change, user_id: string): Promise<MemberRow> {
  const member = await findRow(db, "foyer_members", { organization_id: organization.id, user_id });
  if (member) return member;
  throw new AuthError(
    "member_unknown",
    `${quote(user_id)} is not a member of ${organization.slug}`,
  );
}

async function requireAnotherOwner({ db, organization }: Change, member: MemberRow): Promise<void> {
  if (member.role === "owner" && !(await hasOtherOwner(db, organization.id, member.user_id)))
    throw new AuthError("last_owner", `${organization.slug} needs another owner first`);
}

async function setRole(change: Change, member: MemberRow, role: string): Promise<void> {
  const [{ db }, { organization_id, user_id }] = [change, member];
  if (role !== "owner") await requireAnotherOwner(change, member);
  await updateRows(db, "foyer_members", { organization_id, user_id }, { role });
  const sent = await findRows(db, "foyer_member_invitations", {
    organization_id,
    sender_id: user_id,
  });
  for (const { id } of sent.filter((invitation) => !mayManage(role, invitation.role)))
    await deleteRows(db, "foyer_member_invitations", { id });
}

async function endMembership(
  change: Change,
  member: MemberRow,
  action: "removed" | "left",
): Promise<Organization> {
  const [{ db }, { organization_id, user_id }] = [change, member];
  await requireAnotherOwner(change, member);
  // The invitations that they sent go too, as do their tokens for this organization.
  await deleteRows(db, "foyer_members", { organization_id, user_id });
  await insertIfNew(db, "foyer_former_members", {
    organization_id,
    user_id,
    has_left: action === "left" ? 1 : 0,
    ended_at: 0,
  });
  if (action === "removed" && change.organization.provider) await rememberRemoval(db, member);
  await change.log(action, await labelOfUser(db, user_id), member.role);
  return organizationOf(change.organization);
}
