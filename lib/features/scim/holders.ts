// Which users have an address, as far as an organization may go by that.
import { findConnection } from "../../accounts/connections";
import {
  findByAddresses,
  type Identity,
  listIdentities,
  verifiedEmailOf,
} from "../../accounts/identities";
import type { Db, OrganizationRow } from "../../store/schema";
import { findRoles } from "../organizations/records";
import { isFormerMember } from "../organizations/removals";

export interface Holder {
  userId: string;
  address: string;
}

async function isOwnConnection(db: Db, organizationId: string, provider: string): Promise<boolean> {
  return (await findConnection(db, provider))?.organization_id === organizationId;
}

/** An address that is not verified counts only if the organization's own provider has claimed it. */
export async function holdersAmong(
  db: Db,
  organization: OrganizationRow,
  identities: Identity[],
): Promise<Holder[]> {
  const holders: Holder[] = [];
  for (const { userId, provider, claims, claimedEmail } of identities) {
    const isBelieved =
      claimedEmail &&
      (provider === organization.provider ||
        (await isOwnConnection(db, organization.id, provider)));
    const address = verifiedEmailOf(claims) ?? (isBelieved && claimedEmail);
    if (address) holders.push({ userId, address });
  }
  return holders;
}

export async function holdersOf(
  db: Db,
  organization: OrganizationRow,
  addresses: string[],
): Promise<Holder[]> {
  return holdersAmong(db, organization, await findByAddresses(db, addresses));
}

/** What a user has had to do with the organization. A stranger is none of its directory's business. */
export async function standingOf(
  db: Db,
  organizationId: string,
  userId: string,
): Promise<"member" | "known" | "stranger"> {
  if ((await findRoles(db, organizationId, [userId])).has(userId)) return "member";
  if (await isFormerMember(db, { organization_id: organizationId, user_id: userId }))
    return "known";
  for (const { provider } of await listIdentities(db, userId))
    if (await isOwnConnection(db, organizationId, provider)) return "known";
  return "stranger";
}
