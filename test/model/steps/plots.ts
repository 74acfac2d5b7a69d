// Steps that chance alone would seldom string together. Each is an ordinary one, with a chosen aim.
import { isProvider } from "../rules/methods";
import {
  type Account,
  type Invitation,
  isLive,
  type Organization,
  type Session,
  type Token,
  type Waiting,
} from "../rules/model";
import { isLastOwner } from "../rules/organizations";
import { HOME, OFFERS } from "../world/settings";
import type { World } from "../world/world";
import { removeOwnApp, setUpApp } from "./credentials";
import { answerInvitation, claims, invite } from "./invitations";
import { linkAddress, linkProvider } from "./linking";
import { demand } from "./members";
import { remove } from "./organization-admin";
import { deleteOwnAccount, unlink } from "./settings";
import { byCode, byProvider } from "./signing-in";
import { type Steps, someSession } from "./step";
import { changeRoles, deploying } from "./surroundings";

const removedFrom = ({ departures }: Organization) =>
  [...departures].flatMap(([account, { wasRemoved }]) => (wasRemoved ? account : []));

function tryToComeBack(world: World) {
  const { dice, model } = world;
  const organization = dice.one(model.organizations.filter((one) => removedFrom(one).length > 0));
  if (!organization) return undefined;
  const account = dice.one(removedFrom(organization).slice(-2));
  const everHad = [...account.identities, ...account.unlinked];
  const isTheirs = (one: Session) => one.account.person === account.person;
  const session = someSession(world, isTheirs);
  const { provider } = organization;
  const isForThem = ({ address }: Invitation) => address.startsWith(account.person);
  const invitation = dice.mostly(organization.invitations, isForThem);
  const own = dice.one(everHad.filter((one) => isProvider(one) || one.method === "email"));

  const ways = [
    () => provider && byProvider(world, provider, account.person),
    () => own && isProvider(own) && byProvider(world, own.method, own.subject),
    () => own?.method === "email" && byCode(world, own.subject),
    () => session && provider && linkProvider(world, session, provider),
    () => session && invitation && linkAddress(world, session, invitation.address),
    () => session && invitation && answerInvitation(world, "accept", organization, session),
    () => session && unlink(world, session),
    () => session && dice.chance(0.5) && deleteOwnAccount(world, session),
  ];
  return dice.one(ways)() || undefined;
}

/** A member has an address invited that they link only after their removal. This is their next move. */
function keepAnInvitationInReserve(world: World) {
  const { dice, model } = world;
  const organization = dice.one(model.organizations);
  if (!organization) return undefined;
  const spareOf = ({ person }: Account) => `${person}.spare@${HOME}`;
  const invitationOf = (account: Account) =>
    organization.invitations.find(({ address }) => address === spareOf(account));

  const isInvited = (account: Account) => invitationOf(account) && !account.isDeleted;
  const removed = removedFrom(organization).find(isInvited);
  if (removed) {
    const session = someSession(world, ({ account }) => account === removed);
    if (!session || dice.chance(0.5)) return undefined;
    return claims(session, invitationOf(removed))
      ? answerInvitation(world, "accept", organization, session)
      : linkAddress(world, session, spareOf(removed));
  }
  const members = [...organization.members.keys()].filter((one) => !isLastOwner(organization, one));
  const member = members.find(isInvited) ?? (dice.chance(0.3) && dice.one(members));
  if (!member) return undefined;
  const move = invitationOf(member) ? remove(() => member) : invite(() => spareOf(member));
  return move(world, organization);
}

/** An owner gets a second factor and requires one, while a token of the organization has none. */
export function shutATokenOut(world: World, tokens = world.model.tokens) {
  const isExposed = (one: Token) => isLive(one) && !one.factor && one.organization;
  const { organization } = world.dice.one(tokens.filter(isExposed)) ?? {};
  if (!organization || organization.requires.secondFactor) return undefined;
  const owner = someSession(world, ({ account }) => organization.members.get(account) === "owner");
  if (!owner?.factor) return owner && setUpApp(world, owner);
  return demand(() => ({ secondFactor: true }))(world, organization);
}

/** A token's app is removed and another is set up. Then all need a second factor, which it must lack. */
function reviveASecondFactor(world: World) {
  const { dice, model } = world;
  const tokens = model.tokens.filter(isLive);
  const token = tokens.find((one) => one.hadApp && !one.factor) ?? dice.one(tokens);
  const session = token?.hadApp && someSession(world, ({ account }) => account === token.account);
  if (!session || model.settings.twoFactorRequired === "true") return undefined;
  if (token.factor) return removeOwnApp(world, session);
  if (!token.account.app) return setUpApp(world, session);
  return dice.chance(0.3) ? deploying(world, { twoFactorRequired: "true" }) : undefined;
}

/** While a sign-in waits, the company changes the person's roles, and says so in another sign-in. */
function overtakeWaitingSignIn(world: World) {
  const { dice, model, providers } = world;
  const isAtCompany = (one: Waiting) => isLive(one) && one.identity?.method === "company";
  const { proof, identity } = dice.one(model.waiting.filter(isAtCompany)) ?? {};
  if (!proof || identity.wordAt > proof.at) return undefined;
  return providers.staff[proof.subject].roles === proof.roles
    ? changeRoles(world, proof.subject)
    : byProvider(world, "company", proof.subject, { factor: "provider" });
}

/** An organization that has nearly made all its offers goes on making them. */
function offerTooManySeats(world: World) {
  const { dice, model } = world;
  const isNearlyFull = (one: Organization) =>
    one.members.size + one.invitations.length >= OFFERS - 2;
  const organization = dice.one(model.organizations.filter(isNearlyFull));
  const guest = () => `guest${organization.invitations.length}@${HOME}`;
  return organization && invite(guest)(world, organization);
}

export const plots: Steps = {
  "offer too many seats": [6, offerTooManySeats],
  "try to come back after a removal": [20, tryToComeBack],
  "keep an invitation in reserve": [20, keepAnInvitationInReserve],
  "shut a token out": [15, shutATokenOut],
  "revive a second factor": [25, reviveASecondFactor],
  "overtake a waiting sign-in": [100, overtakeWaitingSignIn],
};
