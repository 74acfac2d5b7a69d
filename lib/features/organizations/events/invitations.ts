import type { EventRows } from "../../../changes/event";
import type { TrailFacts } from "../../../changes/trail";
import { deleteRows, upsertRow } from "../../../store/rows";
import type { Db, MemberInvitationRow } from "../../../store/schema";
import { heldRoles, listOfRoles } from "../roles";
import { rememberSpent } from "../spent-invitations";

type About = { invitation: MemberInvitationRow };

interface InvitationEvents {
  member_invited: About;
  member_invitation_withdrawn: About;
  member_invitation_declined: About;
  /** Whoever it was for has joined. */
  member_invitation_spent: About;
  /** Its sender could not send it now. */
  member_invitation_ended: About;
}

declare module "../../../changes/event" {
  interface EventKinds extends InvitationEvents {}
}

const write = ({ invitation }: About, { db }: { db: Db }): Promise<boolean> =>
  deleteRows(db, "foyer_member_invitations", { id: invitation.id });

const trail = ({ invitation }: About): TrailFacts => ({
  organizationId: invitation.organization_id,
  email: invitation.email,
  detail: listOfRoles(heldRoles(invitation)),
});

export const invitationEvents: EventRows<InvitationEvents> = {
  member_invited: {
    write: ({ invitation }, { db }) => upsertRow(db, "foyer_member_invitations", "id", invitation),
    trail,
    organizationLog: ({ invitation, invitation: { organization_id: id, email } }) => [
      { id, event: "invited", subject: email, detail: listOfRoles(heldRoles(invitation)) },
    ],
  },
  member_invitation_withdrawn: {
    write,
    trail,
    isOpenToImpersonator: true,
    organizationLog: ({ invitation: { organization_id: id, email } }) => [
      { id, event: "withdrawn", subject: email },
    ],
  },
  member_invitation_declined: {
    write,
    trail,
    // By the address, since the organization knows nothing else of them.
    organizationLog: ({ invitation: { organization_id: id, email } }) => [
      { id, event: "declined", actor: email },
    ],
  },
  member_invitation_spent: {
    trail,
    async write(event, saving) {
      await write(event, saving);
      await rememberSpent(saving.db, event.invitation);
    },
  },
  member_invitation_ended: {
    write,
    trail,
    effect: () => ({ kind: "endInvitations" }),
    organizationLog: ({ invitation: { organization_id: id, email } }) => [
      { id, event: "invitation_ended", subject: email },
    ],
  },
};
