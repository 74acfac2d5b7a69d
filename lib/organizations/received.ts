// Invitations, from the side of whoever is invited.
import { isAtDomain } from "../accounts/email-key";
import { listIdentities, verifiedEmailOf } from "../accounts/identities";
import { speaksFor } from "../methods/rules";
import { AuthError } from "../protocol/errors";
import type { App } from "../runtime/app";
import type { Organization } from "../runtime/auth-config";
import { deleteRows, findRow } from "../store/rows";
import type { Db, MemberInvitationRow } from "../store/schema";
import { beginChange, type Change, requireOrganizations, type UserAgent } from "./change";
import { isCustomersProvider } from "./customer-providers";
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
  /** Set if it counts only for the organizations that are tied to this provider. */
  onlyFor?: string;
}

/** Those that a sign-in method has verified, and is believed about. */
async function provenAddresses(app: App, db: Db, userId: string): Promise<ProvenAddress[]> {
  const proven: ProvenAddress[] = [];
  for (const { provider, claims } of await listIdentities(db, userId)) {
    const email = verifiedEmailOf(claims);
    if (!email || !speaksFor(app, provider, email)) continue;
    const { domains = [], trustEmail } = app.providers.get(provider) ?? {};
    if (isAtDomain(email, domains) || !(await isCustomersProvider(app, db, provider)))
      proven.push({ email });
    else if (domains.length === 0)
      proven.push({ email, onlyFor: trustEmail ? undefined : provider });
  }
  return proven;
}

function covers(proven: ProvenAddress[], invited: string, tiedTo?: string | null): boolean {
  return proven.some(({ email, onlyFor }) => email === invited && (!onlyFor || onlyFor === tiedTo));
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
    .select(["o.slug", "o.name", "o.provider"])
    .where("i.email", "in", addresses)
    .where("i.expires_at", ">", app.now())
    .where((where) => where.and({ "i.id": id, "i.organization_id": organizationId }))
    .orderBy("i.expires_at", "desc")
    .limit(MAX_LISTED)
    .execute();
  return Promise.all(
    rows
      .filter(({ email, provider }) => covers(proven, email, provider))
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
  const organization = await findRow(db, "foyer_organizations", { id: row.organization_id });
  if (!covers(await provenAddresses(app, db, userId), row.email, organization?.provider))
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
