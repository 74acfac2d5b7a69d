// Who gets into an organization, who stays out, and who may change it.

import { LIFETIMES, PERMISSIONS, RANKS, SEATS } from "../world/settings";
import { isConnection } from "./connections";
import { groupsAtSignIn, rolesByGroups } from "./group-roles";
import { domainsOf, isProvider, speaksFor, vouchesFor } from "./methods";
import {
  type Account,
  end,
  type Identity,
  type Invitation,
  keyOf,
  type Model,
  type Organization,
  type Proof,
  refuseIf,
} from "./model";

export const rankOf = (role?: string) => ["admin", "owner"].indexOf(role);

export function mayManage(own: string | undefined, role: string) {
  return rankOf(own) >= Math.max(rankOf("admin"), rankOf(role));
}

/** One role that stands alone, as a rank and the rest. */
export const asRoles = (role: string) => (RANKS.includes(role) ? [role] : ["member", role]);

export function rolesIn({ members, further }: Organization, account: Account) {
  return members.has(account) ? [members.get(account), ...further.get(account)] : undefined;
}

/** The one name that released code goes by. */
export function roleAmong([rank, first]: string[]) {
  return rank === "member" && first ? first : rank;
}

export function permissionsOf(roles: string[] = []) {
  return Object.keys(PERMISSIONS).filter((name) =>
    PERMISSIONS[name].some((role) => roles.includes(role)),
  );
}

/** A disabled owner could not look after it. */
export function isLastOwner({ members }: Organization, account: Account) {
  const canStandIn = ([other, role]: [Account, string]) =>
    other !== account && role === "owner" && !other.isDisabled;
  return members.get(account) === "owner" && ![...members].some(canStandIn);
}

/** What would show that someone is the same person: a provider account, or an address. */
function tracesOf(linked: Identity[], { unlinked }: Account) {
  const everHad = [...linked, ...unlinked];
  return [
    ...everHad.filter(isProvider).map(keyOf),
    ...everHad.flatMap(({ method, subject, isClaimed }) =>
      method === "email" && isClaimed ? subject : [],
    ),
    ...linked.flatMap(({ address, isClaimed }) => (isClaimed ? address : [])),
  ];
}

function bar({ barred }: Organization, traces: string[], at: number) {
  for (const trace of traces) barred.set(trace, Math.max(at, barred.get(trace) ?? 0));
}

/** Where this user was removed, or has tied the provider from outside, and since when. */
export function exclusionsOf(model: Model, account: Account) {
  return model.organizations.flatMap((organization): [Organization, number][] => {
    const { departures, tiedBy, members } = organization;
    if (departures.get(account)?.wasRemoved) return [[organization, departures.get(account).at]];
    return tiedBy === account && !members.has(account) ? [[organization, 0]] : [];
  });
}

/** Whatever they give up must not bring them in as a new user. */
export function keepOut(model: Model, account: Account, lost: Identity[]) {
  for (const [organization, at] of exclusionsOf(model, account))
    bar(organization, tracesOf(lost, account), at);
}

export function tieProvider(organization: Organization, provider?: string, by?: Account) {
  if (organization.provider !== provider) organization.requires.provider = false;
  Object.assign(organization, { provider, tiedBy: by, opensRegistration: false });
  if (by && !organization.members.has(by)) bar(organization, tracesOf(by.identities, by), 0);
}

/** When this person last left or was removed, whichever account they have come back with. */
function departureOf({ departures, barred }: Organization, account: Account) {
  const traces = tracesOf(account.identities, account);
  const times = [departures.get(account)?.at, ...traces.map((trace) => barred.get(trace))];
  const known = times.filter((time) => time !== undefined);
  return known.length > 0 ? Math.max(...known) : undefined;
}

export function predatesDeparture(organization: Organization, { sentAt }: Invitation, account) {
  return sentAt < (departureOf(organization, account) ?? 0);
}

/** Those that the organization knows a member by. */
export function addressesIn({ provider }: Organization, { identities }: Account) {
  return identities
    .filter(({ isVerified, isClaimed, method }) => isVerified || (isClaimed && method === provider))
    .map(({ address }) => address);
}

export function isAddressedTo(
  model: Model,
  organization: Organization,
  invitation: Invitation,
  account: Account,
) {
  const { provider, tiedBy } = organization;
  return account.identities.some(({ method, address, isVerified, isClaimed }) => {
    if (isConnection({ method }))
      return isClaimed && address === invitation.address && vouchesFor(model, method, address);
    // What it claimed as a customer's does not count once it is trusted, until it says so again.
    const counts = isVerified || (isClaimed && model.distrusted.has(method));
    if (!counts || address !== invitation.address || !speaksFor(model, method, address))
      return false;
    const isOwnProvider = method === provider && domainsOf(model, method).length === 0;
    return vouchesFor(model, method, address) || (isOwnProvider && tiedBy !== account);
  });
}

export function requireSeat({ members }: Organization) {
  refuseIf(members.size >= SEATS, "join_refused");
}

export function admitMember(
  organization: Organization,
  account: Account,
  [rank, ...further]: string[],
) {
  organization.members.set(account, rank);
  organization.further.set(account, further);
  organization.departures.delete(account);
  organization.newcomers.push(account);
  for (const trace of tracesOf(account.identities, account)) organization.barred.delete(trace);
  const own = addressesIn(organization, account);
  organization.invitations = organization.invitations.filter(
    ({ address }) => !own.includes(address),
  );
}

export function joinByProvider(model: Model, account: Account, identity: Identity) {
  for (const organization of model.settings.organizations ? model.organizations : []) {
    const { provider, members, tiedBy, invitations } = organization;
    if (provider !== identity.method || members.has(account) || members.size >= SEATS) continue;
    const hasDeparted = departureOf(organization, account) !== undefined;
    if (hasDeparted && organization.people.some((one) => one.account === account && !one.isActive))
      model.met.add("a deactivated person signs in, and stays out");
    if (tiedBy === account || hasDeparted) continue;
    // They join by accepting it, and so get its role.
    if (invitations.some((one) => isAddressedTo(model, organization, one, account))) continue;
    const groups = groupsAtSignIn(model, organization, account, identity) ?? [];
    admitMember(organization, account, rolesByGroups(organization, groups));
  }
}

/** While registration is closed. */
export function isLetInByTie(model: Model, proof: Proof) {
  const isOpen = ({ provider, opensRegistration, barred }: Organization) =>
    provider === proof.method &&
    opensRegistration &&
    !barred.has(keyOf(proof)) &&
    !barred.has(proof.address);
  return model.settings.organizations && model.organizations.some(isOpen);
}

export function setRoles(
  organization: Organization,
  account: Account,
  [rank, ...further]: string[],
) {
  refuseIf(rank !== "owner" && isLastOwner(organization, account), "last_owner");
  organization.members.set(account, rank);
  organization.further.set(account, further);
}

export function leave(model: Model, organization: Organization, account: Account) {
  refuseIf(!organization.members.has(account), "member_unknown");
  refuseIf(isLastOwner(organization, account), "last_owner");
  organization.members.delete(account);
  organization.departures.set(account, { at: model.now, wasRemoved: false });
}

export function removeMember(model: Model, organization: Organization, account: Account) {
  leave(model, organization, account);
  expel(model, organization, account);
}

/** Even the last owner. */
export function expel(model: Model, organization: Organization, account: Account) {
  organization.members.delete(account);
  organization.departures.set(account, { at: model.now, wasRemoved: true });
  bar(organization, tracesOf(account.identities, account), model.now);
}

export function addOrganization(
  model: Model,
  naming: Record<"slug" | "name", string>,
  owner: Account,
) {
  const empty = {
    invitations: [],
    everSent: [],
    notes: [],
    further: new Map([[owner, []]]),
    requires: {},
    departures: new Map(),
    barred: new Map(),
    domains: new Map(),
    groupRoles: [],
    newcomers: [],
    people: [],
    groups: [],
  };
  model.organizations.push({ ...naming, ...empty, members: new Map([[owner, "owner"]]) });
}

export function dropOrganization(model: Model, organization: Organization) {
  Object.assign(organization, { isDeleted: true, members: new Map(), invitations: [] });
  if (organization.connection) model.met.add("a connection goes with its organization");
  organization.connection = undefined;
  organization.domains.clear();
  model.abandoned.push(...organization.people.splice(0));
  const tokens = model.directoryTokens.filter((one) => one.organization === organization);
  end(tokens, "its organization was deleted");
  model.organizations = model.organizations.filter((other) => other !== organization);
}

export function settleOrganization(model: Model, organization: Organization) {
  organization.invitations = organization.invitations.filter(
    ({ sender, sentAt, roles: [role] }) =>
      model.now - sentAt < LIFETIMES.invitation &&
      !sender.isDisabled &&
      mayManage(organization.members.get(sender), role),
  );
}
