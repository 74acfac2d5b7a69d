// What becomes of an organization's invitations when it, or its members, change.
import type { MemberInvitationRow } from "../../store/schema";
import { mayManage } from "./roles";
import { type OrganizationChange, roleIn } from "./state";

export function invitationsFollowTheMembers({ before, state, events }: OrganizationChange): void {
  const end = (
    kind: "member_invitation_ended" | "member_invitation_spent",
    matches: (invitation: MemberInvitationRow) => boolean,
  ): void => {
    const ended = state.invitations.filter(matches);
    state.invitations = state.invitations.filter((invitation) => !ended.includes(invitation));
    for (const invitation of ended) events.push({ kind, invitation });
  };

  if (state.isDeleted) end("member_invitation_ended", () => true);
  for (const { id, role, addresses } of state.people) {
    const was = roleIn(before, id);
    if (role === was) continue;
    end(
      "member_invitation_ended",
      (one) => one.sender_id === id && !(role && mayManage(role, one.role)),
    );
    // Not at a departure, which would tell whose address it is. `requireInvitation` refuses those.
    if (!was) end("member_invitation_spent", ({ email }) => addresses.includes(email));
  }
}
