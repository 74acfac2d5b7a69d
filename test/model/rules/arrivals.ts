// Whom a connection may sign in, and the accounts that wait for whoever proves their address.
import {
  connectionOf,
  connectionVouches,
  domainIn,
  holderOf,
  isConnection,
  requireOpen,
  signsIn,
} from "./connections";
import { holdersOf, isPlaceholder, speaksFor, usableIdentities } from "./methods";
import { type Account, end, type Identity, type Model, type Proof, refuseIf } from "./model";
import { keepOut } from "./organizations";

interface Awaited {
  identity: Identity;
  /** If not, it only keeps a second account from being made. */
  mayJoin: boolean;
  situation: string;
}

/** `linking` is the account that a new identity is to be linked to. */
export function requireBacking(model: Model, { method, address }: Proof, linking?: Account) {
  requireOpen(model, method);
  refuseIf(!connectionVouches(model, method, address), "sso_address_outside");
  if (!linking || linking === connectionOf(model, method).setUpBy) return;
  // Verified or not, since it is the account's own user whom this protects.
  const released = model.releases.filter(({ account, key }) => account === linking && !key);
  const isAtHome = [...linking.identities, ...released].some(
    (one) => one.address && connectionVouches(model, method, one.address),
  );
  refuseIf(!isAtHome, "sso_link_refused");
}

/** An account whose connection no longer signs it in. */
function strandedAt(model: Model, { method, address }: Proof): Awaited | undefined {
  const own = connectionOf(model, method)?.organization;
  const left = model.identities
    .filter((one) => isConnection(one) && one.isClaimed && one.address === address)
    .filter((one) => !signsIn(model, one))
    .filter((one) => !own || connectionOf(model, one.method).organization === own)
    .sort((a, b) => b.usedAt - a.usedAt);
  const isStranded = ({ account }: Identity) => usableIdentities(model, account).length === 0;
  // The organization's next connection must not make its people second accounts. They link it.
  const identity = own ? left[0] : left.find(isStranded);
  const situation = `a stranded account is joined by ${own ? "its next connection" : "another method"}`;
  return identity && { identity, mayJoin: isStranded(identity), situation };
}

function placeholderAt(model: Model, { method, address }: Proof): Awaited | undefined {
  const person = holderOf(model, domainIn(address))?.people.find((one) => one.address === address);
  if (!person || !(person.isActive || model.settings.registration)) return undefined;
  const identity = person.account?.identities.find(isPlaceholder);
  const situation = `a provisioned person arrives by ${isConnection({ method }) ? "the connection" : "another method"}`;
  return identity && { identity, mayJoin: true, situation };
}

/**
 * For a new identity that has verified its address. Another account that has done so comes first,
 * unless that was only by a customer's word.
 */
export function awaitedAt(model: Model, proof: Proof) {
  if (!speaksFor(model, proof.method, proof.address)) return undefined;
  const holders = holdersOf(model, proof.address).filter(
    (one) => isConnection(proof) || !isConnection(one),
  );
  return [strandedAt(model, proof), placeholderAt(model, proof)].find(
    (one) => one && holders.every(({ account }) => account === one.identity.account),
  );
}

/** Once the account has an identity of its user's own. */
export function givePlaceholderUp(model: Model, account: Account) {
  const placeholder = account.identities.find(isPlaceholder);
  if (!placeholder) return;
  account.identities = account.identities.filter((one) => one !== placeholder);
  keepOut(model, account, [placeholder]);
  // As at the loss of any identity.
  end(
    model.sessions.filter((one) => one.account === account && one.impersonator),
    "its user arrived",
  );
}
