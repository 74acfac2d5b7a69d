// Invitations, from the side of whoever is invited.

import { type Voucher, voucherOf, vouchingFor } from "../../access/vouching";
import { listIdentities, verifiedEmailOf } from "../../accounts/identities";
import type { SignedInActor } from "../../changes/actor";
import { AuthError } from "../../protocol/errors";
import type { App } from "../../runtime/app";
import type { Organization } from "../../runtime/auth-config";
import { findRow, findRows } from "../../store/rows";
import type { Db, MemberInvitationRow } from "../../store/schema";
import { changeOrganization, requireOrganizations } from "./change";
import { sentAt } from "./invite";
import { join } from "./join";
import { labelOfUser } from "./log";
import { departureOf } from "./removals";
import { areSameRoles, heldRoles } from "./roles";

/** Anyone can invite anyone, so a list of them is cut off. */
const MAX_LISTED = 50;

export interface ReceivedInvitation {
  id: string;
  organization: Organization;
  email: string;
  role: string;
  roles: string[];
  sender: string;
  expiresAt: number;
}

interface ProvenAddress {
  email: string;
  voucher: Voucher;
}

async function provenAddresses(app: App, db: Db, userId: string): Promise<ProvenAddress[]> {
  const proven: ProvenAddress[] = [];
  const tied = await findRows(db, "foyer_organizations", { tied_by: userId });
  for (const { provider, claims, claimedEmail } of await listIdentities(db, userId)) {
    const { serves, ...voucher } = await voucherOf(app, db, provider);
    // What it claimed as a customer's does not count once it is trusted, until it says so again.
    const email = verifiedEmailOf(claims) ?? (serves && claimedEmail);
    if (!email) continue;
    // Or an admin could tie a provider of their own, and have it assert an invited address.
    const others = serves?.filter((served) => !tied.some((one) => one.id === served));
    proven.push({ email, voucher: { ...voucher, serves: others } });
  }
  return proven;
}

function covers(app: App, proven: ProvenAddress[], invitation: MemberInvitationRow): boolean {
  return proven.some(
    ({ email, voucher }) =>
      email === invitation.email &&
      vouchingFor(app, voucher, email, invitation.organization_id) === "authoritative",
  );
}

/** It was sent before they left or were removed, as to an address that they have linked since. */
async function isFromBeforeDeparture(
  db: Db,
  user_id: string,
  invitation: MemberInvitationRow,
): Promise<boolean> {
  const { organization_id } = invitation;
  return sentAt(invitation) < ((await departureOf(db, { organization_id, user_id })) ?? 0);
}

/** The newest first, or only those with this id or to this organization. */
export async function listReceived(
  app: App,
  db: Db,
  userId: string,
  { id, organizationId }: { id?: string; organizationId?: string } = {},
): Promise<ReceivedInvitation[]> {
  const proven = await provenAddresses(app, db, userId);
  const addresses = proven.map(({ email }) => email);
  if (addresses.length === 0) return [];
  const rows = await db
    .selectFrom("foyer_member_invitations as i")
    .innerJoin("foyer_organizations as o", "o.id", "i.organization_id")
    .selectAll("i")
    .select(["o.slug", "o.name"])
    .where("i.email", "in", addresses)
    .where("i.expires_at", ">", app.now())
    .where((where) => where.and({ "i.id": id, "i.organization_id": organizationId }))
    .orderBy("i.expires_at", "desc")
    .limit(MAX_LISTED)
    .execute();
  const received: ReceivedInvitation[] = [];
  for (const row of rows) {
    if (!covers(app, proven, row) || (await isFromBeforeDeparture(db, userId, row))) continue;
    received.push({
      id: row.id,
      organization: { id: row.organization_id, slug: row.slug, name: row.name },
      email: row.email,
      role: row.role,
      roles: heldRoles(row),
      sender: await labelOfUser(db, row.sender_id),
      expiresAt: row.expires_at,
    });
  }
  return received;
}

/** Throws unless it is open, and is for one of the user's addresses. */
export async function requireInvitation(
  app: App,
  db: Db,
  userId: string,
  id: string,
): Promise<MemberInvitationRow> {
  const row = await findRow(db, "foyer_member_invitations", { id });
  if (!row || app.now() >= row.expires_at) throw new AuthError("invitation_ended");
  if (!covers(app, await provenAddresses(app, db, userId), row))
    throw new AuthError("invitation_not_yours");
  if (await isFromBeforeDeparture(db, userId, row)) throw new AuthError("invitation_ended");
  return row;
}

/** A member who accepts another keeps the roles that they have. Resolves to the organization's id. */
export async function acceptInvitation(actor: SignedInActor, id: string): Promise<string> {
  const [{ app }, userId] = [actor, actor.session.user.id];
  requireOrganizations(app);
  const accepted = await requireInvitation(app, await app.store.open(), userId, id);
  const [{ organization_id }, roles] = [accepted, heldRoles(accepted)];
  const check = async (_change: unknown, db: Db): Promise<void> => {
    if (!areSameRoles(heldRoles(await requireInvitation(app, db, userId, id)), roles))
      throw new AuthError("invitation_ended");
  };
  if (!(await join(actor, organization_id, { userId, roles, by: "invitation", check })))
    await changeOrganization(actor, organization_id, {}, ({ state, events }) => {
      const invitation = state.invitations.find((one) => one.id === id);
      if (invitation) events.push({ kind: "member_invitation_spent", invitation });
    });
  return organization_id;
}

export async function declineInvitation(actor: SignedInActor, id: string): Promise<void> {
  const [{ app }, userId] = [actor, actor.session.user.id];
  requireOrganizations(app);
  const { organization_id } = await requireInvitation(app, await app.store.open(), userId, id);
  await changeOrganization(actor, organization_id, {}, async ({ events }, db) => {
    const invitation = await requireInvitation(app, db, userId, id);
    events.push({ kind: "member_invitation_declined", invitation });
  });
}
