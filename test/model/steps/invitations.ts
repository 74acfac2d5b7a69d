// Invitations to an organization, from both sides.
import { organizationActions } from "../../../lib/auth/pages";
import { requireRecent } from "../rules/grants";
import { isAllowedAddress } from "../rules/methods";
import {
  type Account,
  type Invitation,
  isLive,
  type Organization,
  refuseIf,
  type Session,
} from "../rules/model";
import {
  addressesIn,
  admitMember,
  isAddressedTo,
  mayManage,
  predatesDeparture,
  requireSeat,
} from "../rules/organizations";
import { ADDRESSES, OFFERS, PEOPLE } from "../world/settings";
import type { World } from "../world/world";
import { inSettings, requireMayManage, someRoles } from "./members";
import { formIn, type Steps, someSession } from "./step";

/** By its id, since the link of one that has expired may open the next one to that address. */
function openAs({ invitations }: Organization, { id }: Invitation) {
  const open = invitations.find((one) => one.id === id);
  refuseIf(!open, "invitation_ended");
  return open;
}

function drop(organization: Organization, invitation?: Invitation) {
  organization.invitations = organization.invitations.filter((one) => one !== invitation);
}

/** Also by the word of a provider that is not believed. */
export const claims = ({ account }: Session, invitation: Invitation) =>
  account.identities.some(({ address }) => address === invitation.address);

function answer(world: World, action: "accept" | "decline") {
  const organization = world.dice.one(world.model.organizations);
  const isInvited = (session: Session) =>
    organization.invitations.some((one) => claims(session, one));
  const session = organization && someSession(world, isInvited);
  return session && answerInvitation(world, action, organization, session);
}

export function answerInvitation(
  world: World,
  action: "accept" | "decline",
  organization: Organization,
  session: Session,
) {
  const { dice, model } = world;
  const candidates = dice.chance(0.2) ? organization.everSent.slice(-4) : organization.invitations;
  const shown = dice.mostly(candidates, (one) => claims(session, one));
  if (!shown) return undefined;
  return formIn(world, session, {
    words: `${action}s the invitation of ${shown.address} to ${organization.slug}`,
    action: organizationActions[action],
    fields: { id: shown.id },
    rule({ account }) {
      refuseIf(!model.settings.organizations, "feature_off");
      const invitation = openAs(organization, shown);
      refuseIf(!isAddressedTo(model, organization, invitation, account), "invitation_not_yours");
      refuseIf(predatesDeparture(organization, invitation, account), "invitation_ended");
      if (action === "accept" && !organization.members.has(account)) {
        requireSeat(organization);
        admitMember(organization, account, invitation.roles);
      }
      drop(organization, invitation);
    },
  });
}

function someInvitee({ dice, model }: World, { members }: Organization) {
  const signedIn = model.sessions.filter(isLive).map(({ account }) => account);
  const outsider = dice.one(signedIn.filter((account) => !members.has(account)));
  // A directory can leave an organization with no member.
  const { person } = dice.one(members.keys()) ?? { person: PEOPLE[0] };
  const choices = [
    ...Array(3).fill(dice.one(outsider?.identities ?? [])?.address),
    // It may be one that a member has not linked, or keeps private.
    ...ADDRESSES.filter((address) => address.startsWith(person)),
  ];
  return dice.one(choices) ?? dice.one(ADDRESSES);
}

export const invite = (choose: typeof someInvitee) =>
  inSettings("invite", "admin", (organization, world) => {
    const [{ dice, model }, address] = [world, choose(world, organization)];
    const roles = someRoles(dice);
    const [role, ...further] = roles;
    const boxes = Object.fromEntries(further.map((one) => [`role:${one}`, "on"]));
    return {
      words: `invites ${address} as ${roles}`,
      fields: { email: address, rank: role, ...boxes },
      rule(session, own) {
        refuseIf(!isAllowedAddress(model, address), "email_domain_not_allowed");
        refuseIf(!mayManage(own, "member"), "role_lost");
        requireMayManage(own, role);
        if (role === "owner") requireRecent(model, session);
        // A member's other addresses are private.
        const isShown = (member: Account) =>
          member.shownAddress === address && addressesIn(organization, member).includes(address);
        refuseIf([...organization.members.keys()].some(isShown), "already_member");
        const old = organization.invitations.find((one) => one.address === address);
        if (old) requireMayManage(own, old.roles[0]);
        const others = organization.invitations.filter((one) => one !== old);
        refuseIf(organization.members.size + others.length >= OFFERS, "invitation_refused");
        const sent = { address, roles, sender: session.account, sentAt: model.now };
        if (old) Object.assign(old, sent);
        else for (const list of [organization.invitations, organization.everSent]) list.push(sent);
      },
    };
  });

export const withdraw = inSettings("withdraw", "admin", (organization, { dice }) => {
  const invitation = dice.one(organization.invitations);
  if (!invitation) return undefined;
  return {
    words: `withdraws the invitation of ${invitation.address}`,
    fields: { id: invitation.id },
    isOpenToImpersonator: true,
    rule(_session, own) {
      const open = openAs(organization, invitation);
      requireMayManage(own, open.roles[0]);
      drop(organization, open);
    },
  };
});

export const invitations: Steps = {
  "invite to an organization": [18, invite(someInvitee)],
  "withdraw an invitation": [2, withdraw],
  "accept an invitation": [24, (world) => answer(world, "accept")],
  "decline an invitation": [8, (world) => answer(world, "decline")],
};
