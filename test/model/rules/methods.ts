// Whose word on an address counts, and who may use which sign-in method.

import { PROVIDERS } from "../world/settings";
import { connectionVouches, isConnection, signsIn } from "./connections";
import type { Account, Identity, Model, Proof } from "./model";

export const isProvider = ({ method }: Pick<Proof, "method">) =>
  PROVIDERS.includes(method) || isConnection({ method });
export const isPlaceholder = ({ method }: Identity) => method === "SCIM";
export const isPasskey = ({ method }: Identity) => method === "passkey";
export const takesPassword = ({ method }: Identity) => method === "email" || method === "password";

const isAt = (domains: string[], address = "") => domains.includes(address.split("@")[1]);

export function isAllowedAddress({ settings: { allowedDomains } }: Model, address?: string) {
  return allowedDomains.length === 0 || isAt(allowedDomains, address);
}

export function isCompanyAddress({ settings }: Model, address: string) {
  return isAt(settings.companyDomains, address);
}

export function domainsOf({ settings }: Model, method: string) {
  return method === "company" ? settings.companyDomains : [];
}

export function vouchesFor(model: Model, method: string, address: string) {
  if (isConnection({ method })) return connectionVouches(model, method, address);
  return !model.distrusted.has(method) || isAt(domainsOf(model, method), address);
}

/** An invitation to the company's domain takes the company's word. */
export function speaksFor(model: Model, method: string, address: string) {
  return method === "company" || !isCompanyAddress(model, address);
}

export function verifiedAddress({ address, isVerified }: Identity) {
  return isVerified ? address : undefined;
}

export function holdersOf({ identities }: Model, address: string) {
  return identities.filter((identity) => verifiedAddress(identity) === address);
}

function hasUsedCompany(account?: Account) {
  const everHad = account ? [...account.identities, ...account.unlinked] : [];
  return everHad.some(({ method }) => method === "company");
}

function hasAllowedAddress(model: Model, { identities }: Account) {
  return identities.some((identity) => isAllowedAddress(model, verifiedAddress(identity)));
}

/** Why the rules forbid this method to this user now. `address` is the one that it has verified. */
export function barrierTo(
  model: Model,
  { method, subject }: Pick<Proof, "method" | "subject">,
  address?: string,
  account?: Account,
) {
  const { companyAllowsEmail, companyAllowsPasskeys } = model.settings;
  if (method === "passkey") {
    if (!companyAllowsPasskeys && hasUsedCompany(account)) return "way_not_allowed";
    return hasAllowedAddress(model, account) ? undefined : "email_domain_not_allowed";
  }
  if (!isProvider({ method })) {
    if (isCompanyAddress(model, subject)) return "email_has_provider";
    if (!companyAllowsEmail && hasUsedCompany(account)) return "way_not_allowed";
  }
  return isAllowedAddress(model, address) ? undefined : "email_domain_not_allowed";
}

export function isForbidden(model: Model, identity: Identity) {
  if (isConnection(identity) && !signsIn(model, identity)) return true;
  return Boolean(barrierTo(model, identity, verifiedAddress(identity), identity.account));
}

export function mayHaveTokens(model: Model, account: Account) {
  const { companyAllowsEmail, companyAllowsPasskeys } = model.settings;
  const isBanned = !(companyAllowsEmail && companyAllowsPasskeys) && hasUsedCompany(account);
  return !isBanned && hasAllowedAddress(model, account);
}

/** A short one counts only while second factors are asked for. */
export function workingPassword({ settings }: Model, account?: Account) {
  return account?.password?.isShort && !settings.twoFactor ? undefined : account?.password;
}

/** Whose password is checked for an address. Whoever has proven it comes first. */
export function identityForPassword(model: Model, subject: string) {
  const proven = model.find({ method: "email", subject });
  return proven?.account.password ? proven : model.find({ method: "password", subject });
}

/** The account whose password can join it to a code for this address, in place of a new account. */
export function claimantOf(model: Model, address: string) {
  const { account } = model.find({ method: "password", subject: address }) ?? {};
  const isOpen = model.settings.passwords && holdersOf(model, address).length === 0;
  return isOpen && workingPassword(model, account) ? account : undefined;
}

/** An imported address at which another user's password counts. */
export function isOutranked(model: Model, { method, subject, account }: Identity) {
  return method === "password" && identityForPassword(model, subject)?.account !== account;
}

/** Whether it would really sign its user in. */
export function isUsable(model: Model, identity: Identity) {
  const [{ settings }, { method, account }] = [model, identity];
  if (isForbidden(model, identity) || isOutranked(model, identity)) return false;
  if (method === "passkey") return settings.passkeys;
  if (method === "password") return settings.passwords && Boolean(workingPassword(model, account));
  return !isPlaceholder(identity);
}

export function usableIdentities(model: Model, { identities }: Account) {
  return identities.filter((identity) => isUsable(model, identity));
}

/** Whether something would still sign its user in without it. */
export function canSpare(model: Model, identity: Identity) {
  const { account } = identity;
  const rest = { ...account, unlinked: [...account.unlinked, identity] };
  rest.identities = account.identities.filter((other) => other !== identity);
  return rest.identities.some((other) =>
    isUsable(model, isPasskey(other) ? { ...other, account: rest } : other),
  );
}
