// Invitations, from the side of whoever is invited.

import { type Voucher, vouchingFor } from "../../access/vouching";
import { listIdentities, verifiedEmailOf } from "../../accounts/identities";
import { AuthError } from "../../protocol/errors";
import type { App } from "../../runtime/app";
import type { Organization } from "../../runtime/auth-config";
import { deleteRows, findRow } from "../../store/rows";
import type { Db, MemberInvitationRow } from "../../store/schema";
import { beginChange, type Change, requireOrganizations, type UserAgent } from "./change";
import { voucherOf } from "./customer-providers";
import { join } from "./join";
import { labelOfUser } from "./log";

/** Anyone can invite anyone, so a list of them is cut off. */
const MAX_LISTED = 50;

export interface ReceivedInvitation {
  id: string;
  organization: Organization;
  email: string;
  role: string;
  sender: string;
  expiresAt: number;
}

interface ProvenAddress {
  email: string;
  voucher: Voucher;
}

async function provenAddresses(app: App, db: Db, userId: string): Promise<ProvenAddress[]> {
  const proven: ProvenAddress[] = [];
  for (const { provider, claims, claimedEmail } of await listIdentities(db, userId)) {
    const email = verifiedEmailOf(claims) ?? claimedEmail;
    if (email) proven.push({ email, voucher: await voucherOf(app, db, provider) });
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
  return Promise.all(
    rows
      .filter((row) => covers(app, proven, row))
      .map(async (row) => ({
        id: row.id,
        organization: { id: row.organization_id, slug: row.slug, name: row.name },
        email: row.email,
        role: row.role,
        sender: await labelOfUser(db, row.sender_id),
        expiresAt: row.expires_at,
      })),
  );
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
  return row;
}

/** A member who accepts another keeps the role that they have. Resolves to the organization's id. */
export async function acceptInvitation(agent: UserAgent, id: string): Promise<string> {
  const [{ app }, userId] = [agent, agent.session.user.id];
  requireOrganizations(app);
  const { organization_id, role } = await requireInvitation(
    app,
    await app.store.open(),
    userId,
    id,
  );
  const spend = async ({ db }: Change): Promise<void> => {
    await requireInvitation(app, db, userId, id);
    // Disabling its sender holds another lock than ours, so the row itself decides.
    if (!(await deleteRows(db, "foyer_member_invitations", { id, role })))
      throw new AuthError("invitation_ended");
  };
  if (!(await join(agent, organization_id, { userId, role, by: "invitation", spend })))
    await app.store.write((db) => deleteRows(db, "foyer_member_invitations", { id }));
  return organization_id;
}

export function declineInvitation(agent: UserAgent, id: string): Promise<void> {
  requireOrganizations(agent.app);
  return agent.transaction([], async (db) => {
    const { organization_id, email } = await requireInvitation(
      agent.app,
      db,
      agent.session.user.id,
      id,
    );
    const { log } = await beginChange(
      { ...agent, author: { actor: email, byAppAdmin: false } },
      db,
      organization_id,
    );
    if (await deleteRows(db, "foyer_member_invitations", { id })) await log("declined");
  });
}

/** For a sign-in by someone who has no account, while registration is closed. */
export async function isInvitedToRegister(app: App, db: Db, email: string): Promise<boolean> {
  if (!app.settings.organizations || !app.config.organizations?.invitationsOpenRegistration)
    return false;
  const open = await db
    .selectFrom("foyer_member_invitations")
    .select("id")
    .where("email", "=", email)
    .where("expires_at", ">", app.now())
    .limit(1)
    .executeTakeFirst();
  return open !== undefined;
}
