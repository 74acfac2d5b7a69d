// The way back into an account whose connection is off or gone, or has lost the account's domain.
import { wouldSignIn } from "../../access/backing";
import { isConnectionId } from "../../accounts/connections";
import { findClaimants, findHolders, type Identity, linksOf } from "../../accounts/identities";
import { allowedIdentities, findMethod, workingIdentities } from "../../methods/methods";
import type { App } from "../../runtime/app";
import type { Awaiting, Newcomer } from "../../runtime/feature";
import type { Db } from "../../store/schema";

/**
 * If nothing else signs in to it, whoever proves its address gets in. Among connections that is
 * only its own organization's next one, since a domain can pass to another customer.
 */
export async function strandedAccount(
  app: App,
  db: Db,
  { voucher, email }: Required<Newcomer>,
  holders: Identity[],
): Promise<Awaiting | undefined> {
  // Also while single sign-on is off, or they would get a second account and lose the first for good.
  const known = [
    ...(app.connections ? await findHolders(db, email) : holders),
    ...(await findClaimants(db, email)),
  ];
  const connected = known.filter(({ provider }) => isConnectionId(provider));
  const isByConnection = isConnectionId(voucher.id);
  for (const identity of connected.sort((a, b) => b.lastUsedAt - a.lastUsedAt)) {
    const links = await linksOf(db, identity.userId);
    const backing = links.backings?.[identity.provider];
    if (app.connections && wouldSignIn(backing, identity)) continue;
    if (isByConnection && !voucher.serves?.includes(backing?.organizationId ?? "")) continue;
    // A method that is misconfigured for now still counts.
    const hasOtherWay =
      workingIdentities(app, links).length > 0 ||
      allowedIdentities(app, links).some(({ provider }) => findMethod(app, provider));
    if (!hasOtherWay || isByConnection) return { identity, mayJoin: !hasOtherWay };
  }
  return undefined;
}
