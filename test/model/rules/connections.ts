// Who holds a domain, and what a connection stands for.
import type { Connection, Identity, Model, Organization, Proof } from "./model";
import { refuseIf } from "./model";

export const hasSso = ({ settings }: Model) => settings.sso && settings.organizations;
export const hasScim = ({ settings }: Model) => settings.scim && settings.organizations;

export const isConnection = ({ method }: Pick<Proof, "method">) => method.startsWith("sso_");
export const domainIn = (address: string) => address.split("@")[1];

/** Also one that has been removed. */
export function connectionOf({ connections }: Model, method?: string) {
  return connections.find(({ id }) => id === method);
}

export function provenDomains({ domains }: Organization) {
  return [...domains.keys()].filter((domain) => domains.get(domain));
}

export function holderOf({ organizations }: Model, domain: string) {
  return organizations.find(({ domains }) => domains.get(domain));
}

export function isOn({ id, organization }: Connection) {
  return organization.connection?.id === id && organization.provider === id;
}

/** Whether it is on or off. */
export function connectionVouches(model: Model, method: string, address: string) {
  return holderOf(model, domainIn(address))?.connection?.id === method;
}

/** Where someone is sent who types this address. */
export function connectionAt(model: Model, address: string) {
  const connection = holderOf(model, domainIn(address))?.connection;
  return connection && hasSso(model) && isOn(connection) ? connection : undefined;
}

export function signsIn(model: Model, { method, address }: Identity) {
  return isConnection({ method }) && connectionAt(model, address)?.id === method;
}

/** A domain that is gained after a loss may be the same again, so it backs nothing from before that. */
export function hasLostBacking(model: Model, { method, address }: Identity, createdAt: number) {
  if (!isConnection({ method })) return false;
  const backsFrom = connectionOf(model, method).backsFrom.get(domainIn(address));
  return !connectionVouches(model, method, address) || createdAt < backsFrom;
}

/** Any other method passes. */
export function requireOpen(model: Model, method: string) {
  const connection = connectionOf(model, method);
  refuseIf(connection && !(hasSso(model) && isOn(connection)), "provider_unknown");
}

export function hold(model: Model, organization: Organization, domain: string) {
  refuseIf((holderOf(model, domain) ?? organization) !== organization, "domain_taken");
  const { connection, domains } = organization;
  if (!domains.get(domain)) connection?.backsFrom.set(domain, connection.lostAt);
  domains.set(domain, true);
}

export function turnOff(organization: Organization) {
  if (!organization.connection || !isOn(organization.connection)) return;
  organization.requires.provider = false;
  Object.assign(organization, { provider: undefined, tiedBy: undefined, opensRegistration: false });
}

export function removeDomain(model: Model, organization: Organization, domain: string) {
  const { domains, connection } = organization;
  refuseIf(!domains.has(domain), "nothing_pending");
  const isLast = `${provenDomains(organization)}` === domain;
  if (domains.get(domain) && connection) connection.lostAt = model.now;
  domains.delete(domain);
  if (isLast && connection && isOn(connection)) model.met.add("a connection loses its last domain");
  if (isLast) turnOff(organization);
}
