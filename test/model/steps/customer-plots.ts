// Ordinary steps of customers, with a chosen aim, since chance alone would seldom string them together.

import { settle } from "../rules/accounts";
import {
  connectionAt,
  connectionOf,
  domainIn,
  hold,
  holderOf,
  isConnection,
  isOn,
  provenDomains,
  removeDomain,
  signsIn,
  turnOff,
} from "../rules/connections";
import { isRecent } from "../rules/grants";
import { liveViews } from "../rules/impersonation";
import { isPlaceholder, usableIdentities } from "../rules/methods";
import { type Identity, isLive, type Organization, type Session, tokensOf } from "../rules/model";
import { admitMember, setRoles, tieProvider } from "../rules/organizations";
import { HOME, PEOPLE, SEATS, USUAL_SETTINGS } from "../world/settings";
import type { World } from "../world/world";
import { isAdmin } from "./admin";
import { removeConnection, requireIt, save, tryOut, turnOn } from "./connections";
import { setUpApp } from "./credentials";
import { makeToken } from "./directories";
import { giveUp, someFreeDomain, vouch } from "./domains";
import { begin } from "./impersonation";
import { linkAddress, linkProvider } from "./linking";
import { create, deleteOrganization, makeOwner } from "./members";
import { byAdmin } from "./organization-admin";
import { byCode, byIdentity, byProvider } from "./signing-in";
import { mapGroup } from "./single-sign-on";
import { type Step, type Steps, someSession } from "./step";
import { deploying, happening } from "./surroundings";
import { issue } from "./tokens";

const as = async (kind: string, drawn: Step | undefined | Promise<Step | undefined>) => {
  const step = await drawn;
  return step && { ...step, kind };
};

/** Or most of its forms would have nobody to send them. */
function findAnOwner(world: World) {
  const { dice, model } = world;
  const organization = dice.one(model.organizations);
  if (!organization) return undefined;
  const { id, slug, members } = organization;
  const isAtHand = (one: Session) => isLive(one) && !one.impersonator && isRecent(model, one);
  const atHand = model.sessions.filter(isAtHand).map(({ account }) => account);
  const owners = [...members.keys()].filter(
    (one) => members.get(one) === "owner" && !one.isDisabled,
  );
  if (owners.some((one) => atHand.includes(one))) return undefined;
  const identity = dice.one(owners.flatMap((one) => usableIdentities(model, one)));
  if (identity) return as("sign in again", byIdentity(world, identity));
  const account = dice.one(atHand.filter((one) => members.has(one) || members.size < SEATS));
  if (!account) return undefined;
  return byAdmin(() => ({
    words: `makes ${account.name} an owner of ${slug}`,
    call: (organizations) => organizations.addMember(id, account.id, "owner"),
    rule: () => (members.has(account) ? setRoles : admitMember)(organization, account, ["owner"]),
  }))(world, organization);
}

/** Whatever an organization lacks next. */
function getGoing(world: World) {
  const { dice, model } = world;
  const off = ["organizations", "sso", "scim"].find((name) => !model.settings[name]);
  if (off) return dice.chance(0.15) ? deploying(world, { [off]: USUAL_SETTINGS[off] }) : undefined;
  if (model.organizations.length < 2 && dice.chance(0.5))
    return as("create an organization", create(world));
  const organization = dice.one(model.organizations);
  if (!organization) return undefined;
  const { connection, groupRoles } = organization;
  if (provenDomains(organization).length === 0 && dice.chance(0.7))
    return as("vouch for a domain", vouch(someFreeDomain)(world, organization));
  if (!connection) return as("save a connection", save(world, organization));
  if (tokensOf(model, organization).length === 0)
    return as("make a directory's token", makeToken(world, organization));
  if (isOn(connection))
    return groupRoles.length === 0 ? as("map a group", mapGroup(world, organization)) : undefined;
  if (dice.chance(0.5)) return undefined;
  return connection.hasPassedTest || dice.chance(0.5)
    ? as("turn a connection on", turnOn(world, organization))
    : as("test a connection", tryOut(world, organization));
}

/** A domain at which one customer has people passes to the other, who then asserts the same. */
function passADomainOn(world: World) {
  const { dice, model } = world;
  const { method, subject, address } = dice.one(model.identities.filter(isConnection)) ?? {};
  if (!method) return undefined;
  const [domain, first] = [domainIn(address), connectionOf(model, method).organization];
  const [holder, other] = [
    holderOf(model, domain),
    model.organizations.find((one) => one !== first),
  ];
  if (holder === first)
    return other && dice.chance(0.2)
      ? as("remove a domain", giveUp(() => domain)(world, first))
      : undefined;
  if (!holder) return other && as("vouch for a domain", vouch(() => domain)(world, other));
  const next = connectionAt(model, address);
  const isNew = next && !model.find({ method: next.id, subject });
  return isNew ? byProvider(world, next.id, subject, { address }) : undefined;
}

/** Someone who is provisioned or invited, or whose account nothing signs in to, proves their address. */
function turnUp(world: World) {
  const { dice, model } = world;
  const isShutOut = (one: Identity) =>
    (isConnection(one) || isPlaceholder(one)) && usableIdentities(model, one.account).length === 0;
  const inactive = model.organizations
    .flatMap(({ people }) => people)
    .filter((one) => !one.isActive);
  const invited = model.organizations.flatMap(({ invitations }) => invitations);
  const { address } =
    dice.one([...model.identities.filter(isShutOut), ...inactive, ...invited]) ?? {};
  if (!PEOPLE.includes(address?.slice(0, 3))) return undefined;
  const connection = dice.chance(0.7) && connectionAt(model, address);
  if (connection) return byProvider(world, connection.id, address.slice(0, 3), { address });
  return dice.chance(0.4) ? byCode(world, address) : undefined;
}

/** Nothing tries a session or a token in between, so only the change itself can have ended it. */
function undoAtOnce(world: World): Step | undefined {
  const { dice, model, job } = world;
  const grants = [...model.sessions, ...model.tokens].filter(isLive);
  const identity = dice.one(
    grants.map((one) => one.identity).filter((one) => one && signsIn(model, one)),
  );
  if (!identity) return undefined;
  const [{ id, name, organization }, { sso }] = [
    connectionOf(model, identity.method),
    job.organizations,
  ];
  const domain = dice.chance(0.5) ? domainIn(identity.address) : undefined;
  return {
    words: `a job ${domain ? `removes ${domain} from` : "turns off"} ${name}, and undoes that at once`,
    by: () => "a job",
    async send() {
      await (domain ? sso.removeDomain(organization.id, domain) : sso.turnOff(organization.id));
      if (domain) await sso.vouchForDomain(organization.id, domain);
      await sso.turnOn(organization.id);
      return "ok";
    },
    rule() {
      if (domain) removeDomain(model, organization, domain);
      else turnOff(organization);
      settle(model);
      if (domain) hold(model, organization, domain);
      if (organization.provider !== id) tieProvider(organization, id);
    },
  };
}

/** Someone who has come by a connection makes a token, which then has much to lose. */
function makeATokenByAConnection(world: World) {
  const { dice, model } = world;
  const hasNone = ({ identity }: Session) =>
    identity &&
    isConnection(identity) &&
    !model.tokens.some((one) => isLive(one) && one.identity === identity);
  const session = someSession(world, hasNone);
  const own = model.organizations.filter(({ members }) => members.has(session?.account));
  return issue(world, session, dice.chance(0.7) ? dice.one(own) : undefined);
}

/** The provider moves someone who is signed in, and only a recheck can tell. */
function waitForARecheck(world: World) {
  const { dice, model, providers, clock } = world;
  const session = dice.one(
    model.sessions.filter((one) => isLive(one) && one.identity && isConnection(one.identity)),
  );
  const { groupRoles = [] } = connectionOf(model, session?.identity.method)?.organization ?? {};
  if (groupRoles.length === 0) return undefined;
  const [{ subject }, { group }] = [session.identity, dice.one(groupRoles)];
  const groups = providers.staff[subject].groups.includes(group) ? [] : [group];
  return happening(`the customers put ${subject} in [${groups}], and 13 hours pass`, () => {
    providers.staff[subject].groups = groups;
    clock.advance(13 * 3600);
  });
}

/** An owner comes by the connection, so as to require it, and then by another method. */
function bringAnOwnerIn(world: World) {
  const { dice, model } = world;
  const { organization, id } = dice.one(model.connections.filter(isOn)) ?? {};
  if (!organization) return undefined;
  const isOwner = ({ account }: Session) => organization.members.get(account) === "owner";
  if (organization.requires.provider) {
    const isOwners = (one: Identity) => organization.members.get(one.account) === "owner";
    const other = dice.one(model.identities.filter((one) => isOwners(one) && one.method !== id));
    return other && dice.chance(0.5) ? byIdentity(world, other) : undefined;
  }
  const sessions = model.sessions.filter((one) => isLive(one) && one.identity?.method === id);
  const come = dice.one(sessions.filter(isOwner));
  if (come?.account.identities.length === 1 && dice.chance(0.5))
    return linkAddress(world, come, `${come.account.person}.spare@${HOME}`);
  if (come) return as("require a connection", requireIt(world, organization));
  const member = dice.one(sessions.filter(({ account }) => organization.members.has(account)));
  if (member) return as("change a member's role", makeOwner(member.account)(world, organization));
  const owner = someSession(world, isOwner);
  const own = owner?.account.identities.find(({ method }) => method === id);
  if (own) return byProvider(world, id, own.subject, { address: own.address });
  return owner && linkProvider(world, owner, id);
}

/** Someone who has a connection sets an app up, and must then answer with it. */
function meetTheGate(world: World) {
  const { dice, model } = world;
  const connected = model.identities.filter((one) => signsIn(model, one));
  const { method, subject, address } =
    dice.one(connected.filter(({ account }) => account.app)) ?? {};
  if (method) return byProvider(world, method, subject, { address });
  const session = someSession(world, ({ identity }) => connected.includes(identity));
  return session && setUpApp(world, session);
}

/** An admin views the app as an owner, and tries one of the owner's forms. */
function setUpWhileViewing(world: World) {
  const { dice, model } = world;
  const owned = ({ account }: Session) =>
    model.organizations.find(({ members }) => members.get(account) === "owner");
  const view = dice.one(liveViews(model).filter(owned));
  if (view)
    return dice.one([save, makeToken, mapGroup, removeConnection])(world, owned(view), view);
  const admin = dice.one(model.sessions.filter((one) => isLive(one) && isAdmin(one)));
  const owner = dice.one(model.sessions.filter((one) => owned(one) && !isAdmin(one)));
  return owner && dice.chance(0.5)
    ? as("begin to view a user", begin(world, admin, owner.account))
    : undefined;
}

/** An organization on whose connection alone an account rests removes that, and sets another up. */
function replaceAConnection(world: World) {
  const { dice, model } = world;
  const isAtHome = (one: Identity) =>
    connectionOf(model, one.method)?.organization.domains.get(domainIn(one.address));
  const only = model.identities.filter(
    (one) => isAtHome(one) && one.account.identities.length === 1,
  );
  const isLeft = ({ method }: Identity) =>
    connectionOf(model, method).organization.connection?.id !== method;
  const identity =
    dice.one(only.filter(isLeft)) ?? (dice.chance(0.08) ? dice.one(only) : undefined);
  if (!identity) return undefined;
  const [{ organization }, { subject, address }] = [connectionOf(model, identity.method), identity];
  if (!isLeft(identity)) return as("remove a connection", removeConnection(world, organization));
  if (!organization.connection) return as("save a connection", save(world, organization));
  const next = connectionAt(model, address);
  if (!next || model.find({ method: next.id, subject })) return undefined;
  return byProvider(world, next.id, subject, { address });
}

/** One that has all there is to lose. */
function deleteACustomer(world: World) {
  const { dice, model } = world;
  const hasAll = (one: Organization) => one.connection && one.people.length > 1;
  const organization = dice.one(model.organizations.filter(hasAll));
  return organization && deleteOrganization(world, organization);
}

export const customerPlots: Steps = {
  "get a customer going": [70, getGoing],
  "find an owner": [25, findAnOwner],
  "pass a domain on": [20, passADomainOn],
  "turn up": [20, turnUp],
  "bring an owner in": [25, bringAnOwnerIn],
  "meet the gate": [4, meetTheGate],
  "set up while viewing": [8, setUpWhileViewing],
  "delete a customer": [2, deleteACustomer],
  "replace a connection": [30, replaceAConnection],
  "undo at once": [3, undoAtOnce],
  "make a token by a connection": [20, makeATokenByAConnection],
  "wait for a recheck": [4, waitForARecheck],
};
