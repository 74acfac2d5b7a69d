// What an organization's admins can do with the tokens and apps that were made for it.
import type { SignedInActor } from "../../changes/actor";
import type { Outcome } from "../../changes/event";
import { AuthError, quote } from "../../protocol/errors";
import { changeOrganization, requireRank } from "../organizations/change";
import { mayManage } from "../organizations/roles";

/** It takes no recent sign-in, so that a leak can be stopped at once. */
export function revokeForOrganization(
  actor: SignedInActor,
  id: string,
  { userId, tokenId }: { userId: string; tokenId: string },
): Promise<Outcome> {
  return changeOrganization(actor, id, { userIds: [userId] }, (change) => {
    const [own, { state }] = [requireRank(change, "admin"), change];
    // The state has only this organization's tokens, so any other is as unknown as one that has gone.
    const found = state.tokens.find(({ row }) => row.id === tokenId && row.user_id === userId);
    const member = state.people.find((one) => one.id === userId);
    if (!found || !member?.role)
      throw new AuthError(
        "api_token_unknown",
        `that user has no token ${quote(tokenId)} for ${state.organization.slug}`,
      );
    if (!mayManage(own, member.role)) throw new AuthError("owner_token_protected");

    state.tokens = state.tokens.filter((one) => one !== found);
    change.subject = { userId };
    const kind = found.grant.client ? "member_app_revoked" : "member_token_revoked";
    change.events.push({ kind, token: found.grant, id, member: member.label });
  });
}
