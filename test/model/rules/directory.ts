// What a directory may do, and to whom. A refusal is named by its status.
import { LIFETIMES, SEATS } from "../world/settings";
import { addAccount, addIdentity, deleteAccount } from "./accounts";
import { connectionOf, domainIn, hasScim, holderOf } from "./connections";
import { accountsAt, accountsOf, followGroups, groupsOf, rolesByGroups } from "./group-roles";
import { isAllowedAddress, isPlaceholder } from "./methods";
import {
  type Account,
  type DirectoryToken,
  end,
  type Identity,
  isLive,
  type Model,
  type Organization,
  type Person,
  Refusal,
  refuseIf,
  tokensOf,
} from "./model";
import { admitMember, expel } from "./organizations";

/** The one before it goes on working for a while, and any older one ends. */
export function addToken(model: Model, organization: Organization, value: string) {
  const [previous, ...older] = tokensOf(model, organization).reverse();
  end(older, "two newer ones were made");
  if (previous?.expiresAt === Infinity)
    previous.expiresAt = model.now + LIFETIMES.replacedDirectoryToken;
  const name = model.newName(`${organization.slug}'s directory token`);
  model.directoryTokens.push({ name, value, organization, expiresAt: Infinity });
}

export function requireToken(model: Model, token: DirectoryToken) {
  refuseIf(!hasScim(model), "SCIM 404");
  refuseIf(!isLive(token), "SCIM 401");
}

const placeholderOf = (model: Model, { id }: Person) => model.find({ method: "SCIM", subject: id });

/** Unless someone else has given it something. */
export function discardPlaceholder(model: Model, person: Person) {
  const { account } = placeholderOf(model, person) ?? {};
  if (!account || account.roles.length > 0) return;
  if (!model.organizations.some(({ members }) => members.has(account)))
    deleteAccount(model, account);
}

/** Anyone else's account is none of the directory's business. */
function standingOf(model: Model, organization: Organization, account: Account) {
  if (organization.members.has(account)) return "a member";
  if (organization.departures.has(account)) return "a former member";
  const isOwn = ({ method }) => connectionOf(model, method)?.organization === organization;
  return account.identities.some(isOwn) ? "someone of its connection" : undefined;
}

/** The real account that the person is to have at this address. */
function accountFor(model: Model, organization: Organization, person: Person, address: string) {
  // The record may be activated for the address's next holder.
  const hasPassedOn =
    !person.isActive &&
    model.releases.some((one) => one.account === person.account && one.address === address);
  const account = hasPassedOn ? undefined : person.account;
  const own = accountsOf(model, organization, { ...person, account, address })
    .filter(({ identities }) => !identities.some(isPlaceholder))
    .filter((one) => one === account || standingOf(model, organization, one));
  const hasOutsider = accountsAt(model, organization, address).some((one) => !own.includes(one));
  if (hasOutsider && (own.length === 0 || address !== person.address)) {
    model.met.add("a directory is refused an outsider's account");
    refuseIf(true, "SCIM 409");
  }
  return own.find((one) => organization.members.has(one)) ?? own[0];
}

/** A new person, a reactivation, or a write to one who is active, which brings back nobody who has gone. */
export function activate(
  model: Model,
  organization: Organization,
  person: Person,
  address: string,
) {
  const { people, members, groups } = organization;
  refuseIf(
    people.some((one) => one !== person && one.address === address),
    "SCIM 409",
  );
  const isOwn = holderOf(model, domainIn(address)) === organization;
  refuseIf(!isOwn || !isAllowedAddress(model, address), "SCIM 400");

  const [real, placeholder] = [
    accountFor(model, organization, person, address),
    placeholderOf(model, person),
  ];
  const isComing = !person.isActive;
  // A placeholder's membership is not given up for an account that has none.
  const keepsPlaceholder =
    !isComing && placeholder && person.account === placeholder.account && !members.has(real);
  let account = (keepsPlaceholder ? undefined : real) ?? placeholder?.account;
  const joins = isComing && !members.has(account);
  const isOpen = model.settings.registration || organization.opensRegistration;
  refuseIf(joins && !account && !isOpen, "SCIM 403");
  refuseIf(joins && (members.size >= SEATS || account?.isDisabled), "SCIM 403");

  if (isComing && real)
    model.met.add(`a directory adopts ${standingOf(model, organization, real)}`);
  if (joins && !account) {
    account = addAccount(model, address.slice(0, 3));
    addIdentity(model, account, { method: "SCIM", subject: person.id, address }).isClaimed = true;
  }
  Object.assign(person, { address, account, isActive: true });
  if (!people.includes(person)) people.push(person);
  if (placeholder && placeholder.account === account) placeholder.address = address;
  if (joins) {
    admitMember(
      organization,
      account,
      groups.length > 0 ? rolesByGroups(organization, groupsOf(organization, person)) : ["member"],
    );
    organization.barred.delete(address);
    organization.newcomers.pop();
  }
  if (groups.length > 0) followGroups(organization, account, groupsOf(organization, person));
  if (placeholder && placeholder.account !== account) {
    if (members.delete(placeholder.account))
      organization.departures.set(placeholder.account, { at: model.now, wasRemoved: false });
    discardPlaceholder(model, person);
  }
}

/** A member who has verified an active person's address is that person from then on. */
export function recognise(model: Model, { account, address, isVerified }: Identity) {
  const organization =
    isVerified && hasScim(model) ? holderOf(model, domainIn(address)) : undefined;
  if (!organization?.members.has(account)) return;
  const person = organization.people.find((one) => one.isActive && one.address === address);
  try {
    if (person && person.account !== account) activate(model, organization, person, address);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
}

export function recogniseNewcomers(model: Model) {
  for (const account of model.organizations.flatMap(({ newcomers }) => newcomers.splice(0)))
    for (const identity of account.identities) recognise(model, identity);
}

export function deactivate(model: Model, organization: Organization, person: Person) {
  for (const account of accountsOf(model, organization, person)) {
    const rank = organization.members.get(account);
    if (!rank) continue;
    if (rank === "owner") model.met.add("a directory removes an owner");
    if (
      model.tokens.some(
        (one) => isLive(one) && one.account === account && one.organization === organization,
      )
    )
      model.met.add("a directory ends a member's token");
    expel(model, organization, account);
  }
  organization.barred.set(person.address, model.now);
  person.isActive = false;
}

export function deletePerson(model: Model, organization: Organization, person: Person) {
  deactivate(model, organization, person);
  organization.people = organization.people.filter((one) => one !== person);
  for (const { people } of organization.groups) people.delete(person);
  discardPlaceholder(model, person);
}
