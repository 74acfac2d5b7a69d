// The one place that says how far a sign-in method is believed about an email address.
import { type Backing, findBacking, isConnectionId } from "../accounts/connections";
import { isAtDomain } from "../mail/email-key";
import type { AccessRules } from "../methods/method";
import type { App } from "../runtime/app";
import type { Db } from "../store/schema";

/**
 * "verified" lets an address be shown as such, and match an account. Only an "authoritative" one
 * can be given something, such as an invitation or a role.
 */
export type Vouching = "unverified" | "verified" | "authoritative";

/** A method that says that it has verified an address. */
export interface Voucher {
  id: string;
  /** Set if a customer runs it, and so can have it assert anything: the organizations that it serves. */
  serves?: string[];
  /** Set for a connection: those that its organization has proven. */
  domains?: string[];
}

export function voucherOfConnection(id: string, backing?: Backing): Voucher {
  const serves = backing?.since === undefined ? [] : [backing.organizationId];
  return { id, serves, domains: Object.keys(backing?.domains ?? {}) };
}

export async function voucherOf(app: App, db: Db, id: string): Promise<Voucher> {
  if (isConnectionId(id)) return voucherOfConnection(id, await findBacking(db, id));
  // Also for a provider that is no longer set up, whose identities are still there.
  for (const feature of app.otherMethods.some((method) => method.id === id) ? [] : app.features) {
    const serves = await feature.servedBy?.(db, id);
    if (serves) return { id, serves };
  }
  return { id };
}

/** `organizationId` asks only for that organization's own purposes. */
export function vouchingFor(
  { providers }: AccessRules,
  { id, serves, domains: proven }: Voucher,
  email: string,
  organizationId = "",
): Vouching {
  const isListed = (): boolean =>
    [...providers.values()].some((one) => isAtDomain(email, one.domains));
  // The app's own settings win over a customer's proof.
  if (proven) return isAtDomain(email, proven) && !isListed() ? "authoritative" : "unverified";
  const domains = providers.get(id)?.domains ?? [];
  if (isAtDomain(email, domains)) return "authoritative";
  if (serves && !(domains.length === 0 && serves.includes(organizationId))) return "unverified";
  return isListed() ? "verified" : "authoritative";
}
