// The roles that follow from the groups of a connection or a directory.
import { connectionOf, hasScim, isConnection } from "./connections";
import {
  type Account,
  type Model,
  type Organization,
  type Person,
  type Proof,
  tokensOf,
} from "./model";

type Word = Pick<Proof, "method" | "groups">;

/** Those that have verified it, or of which the organization's own provider has said so. */
export function accountsAt(model: Model, organization: Organization, address: string) {
  const isOwn = (method: string) =>
    method === organization.provider || connectionOf(model, method)?.organization === organization;
  const holders = model.identities.filter(
    (one) => one.address === address && (one.isVerified || (one.isClaimed && isOwn(one.method))),
  );
  return [...new Set(holders.map(({ account }) => account))];
}

/** The one that it is known by, and any at its address that is no other active person's. */
export function accountsOf(model: Model, organization: Organization, person: Person) {
  const all = [person.account ?? [], accountsAt(model, organization, person.address)].flat();
  const isAnothers = (account: Account) =>
    organization.people.some(
      (one) => one.id !== person.id && one.isActive && one.account === account,
    );
  return [...new Set(all)].filter((account) => !isAnothers(account));
}

export function groupsOf({ groups }: Organization, person: Person) {
  return groups.filter(({ people }) => people.has(person)).map(({ name }) => name);
}

/** A role that some group brings is held by that group's people alone. An owner stays one. */
export function rolesByGroups({ groupRoles }: Organization, groups: string[], held = ["member"]) {
  const given = groupRoles.filter(({ group }) => groups.includes(group)).map(({ role }) => role);
  const isKept = (role: string) =>
    given.includes(role) || groupRoles.every((one) => one.role !== role);
  const roles = [...new Set([...held.filter(isKept), ...given])];
  const ranks = ["owner", "admin", "member"];
  const rank = ranks.find((one) => roles.includes(one)) ?? "member";
  return [rank, ...roles.filter((role) => !ranks.includes(role))];
}

/** Returns whether a member's roles have changed. */
export function followGroups(organization: Organization, account: Account, groups: string[]) {
  const { members, further } = organization;
  if (!members.has(account)) return false;
  const held = [members.get(account), ...further.get(account)];
  const [rank, ...rest] = rolesByGroups(organization, groups, held);
  members.set(account, rank);
  further.set(account, rest);
  return `${held}` !== `${[rank, ...rest]}`;
}

/** A directory that has groups and a token overrules the sign-in. Undefined where nobody has said. */
export function groupsAtSignIn(
  model: Model,
  organization: Organization,
  account: Account,
  word: Word,
) {
  const isSyncing = hasScim(model) && tokensOf(model, organization).length > 0;
  const people = isSyncing && organization.groups.length > 0 ? organization.people : [];
  const active = people.filter(({ isActive }) => isActive);
  const at = ({ address }: { address?: string }) =>
    accountsAt(model, organization, address).includes(account) &&
    active.find((one) => one.address === address);
  const person =
    active.find((one) => one.account === account) ?? account.identities.map(at).find(Boolean);
  if (person) return groupsOf(organization, person);
  return isConnection(word) ? word.groups : undefined;
}

/** At a sign-in or a recheck. Returns whether any roles have changed. */
export function followProvider(model: Model, account: Account, word: Word) {
  let hasChanged = false;
  for (const organization of model.settings.organizations ? model.organizations : []) {
    if (organization.provider !== word.method) continue;
    const groups = groupsAtSignIn(model, organization, account, word);
    if (groups && followGroups(organization, account, groups)) hasChanged = true;
  }
  return hasChanged;
}

/** After a change to their groups, or to what those bring. */
export function followDirectory(model: Model, organization: Organization, people: Person[]) {
  for (const person of people.filter(({ isActive }) => isActive))
    for (const account of accountsOf(model, organization, person))
      if (followGroups(organization, account, groupsOf(organization, person)))
        model.met.add("a directory's group changes a member's roles");
}
