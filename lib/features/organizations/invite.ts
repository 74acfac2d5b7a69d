// Sends and withdraws invitations.
import { emailKey } from "../../accounts/email-key";
import { isAtAllowedDomain } from "../../accounts/policy";
import { mailboxOf } from "../../mail/address";
import type { Translator } from "../../messages/translator";
import { working } from "../../methods/method";
import { compose, type Delivery, siteNameOf, utcTime } from "../../notices/compose";
import { AuthError, quote } from "../../protocol/errors";
import { randomToken } from "../../protocol/random";
import { takeFromLimit } from "../../rate-limits/shared-limit";
import type { App } from "../../runtime/app";
import { bestEffort } from "../../runtime/failures";
import { deleteRows, findRow, updateRows, upsertRow } from "../../store/rows";
import type { Db, MemberInvitationRow } from "../../store/schema";
import { type Agent, changeOrganization, requireRecentAgent, type UserAgent } from "./change";
import { requireKnownRole, requireMayManage } from "./roles";

export const INVITATION_DAYS = 7;
/** For each organization. Its settings page lists them all. */
export const MAX_OPEN_INVITATIONS = 200;
/** For each sender, in all their organizations together. */
const SENDS = { limit: 100, seconds: 86_400 };
const SENDS_TO_ONE_ADDRESS = { limit: 5, seconds: 86_400 };
const REPEAT_MS = 30_000;

export interface SentInvitation {
  id: string;
  email: string;
  role: string;
  expiresAt: number;
  /** It opens only for someone who has verified the address, so it is no secret. */
  link: string;
}

export function invitationPath(id: string): string {
  return `/org/invitations/${id}`;
}

function sentOf(
  { settings }: App,
  { id, email, role, expires_at }: MemberInvitationRow,
): SentInvitation {
  return { id, email, role, expiresAt: expires_at, link: settings.url + invitationPath(id) };
}

/** The newest first. */
export async function listSent(
  app: App,
  db: Db,
  organizationId: string,
): Promise<SentInvitation[]> {
  const rows = await db
    .selectFrom("foyer_member_invitations")
    .selectAll()
    .where("organization_id", "=", organizationId)
    .where("expires_at", ">", app.now())
    .orderBy("expires_at", "desc")
    .execute();
  return rows.map((row) => sentOf(app, row));
}

/** It never asks whether the address has an account. A second one renews the first, and keeps its link. */
export async function invite(
  agent: UserAgent,
  id: string,
  { address, role }: { address: string; role: string },
  t: Translator,
): Promise<Delivery> {
  const [{ app }, sender] = [agent, agent.session.user];
  const email = mailboxOf(address);
  if (!email) throw new AuthError("email_invalid", `${quote(address)} is not one email address`);
  requireKnownRole(app, role);
  if (!isAtAllowedDomain(email, app.config.allowedEmailDomains))
    throw new AuthError("email_domain_not_allowed");

  const made = await changeOrganization(
    agent,
    id,
    "admin",
    async ({ db, organization, log }, own) => {
      requireMayManage(own, role);
      if (role === "owner") requireRecentAgent(agent);
      if (await isShownAsMember(db, id, email)) throw new AuthError("already_member");
      const [now, open] = [app.now(), await listSent(app, db, id)];
      const old = await findRow(db, "foyer_member_invitations", { organization_id: id, email });
      if (old && now < old.expires_at) requireMayManage(own, old.role);
      if (old?.sender_id === sender.id && old.role === role && now < old.created_at + REPEAT_MS)
        return undefined;

      const isAllowed =
        open.filter((other) => other.email !== email).length < MAX_OPEN_INVITATIONS &&
        (await takeFromLimit(db, ["invitations", sender.id], SENDS, now)).ok &&
        (await takeFromLimit(db, ["invitations", sender.id, email], SENDS_TO_ONE_ADDRESS, now)).ok;
      if (!isAllowed) throw new AuthError("too_many_invitations");
      const row = {
        id: old?.id ?? randomToken(),
        organization_id: id,
        email,
        role,
        sender_id: sender.id,
        created_at: now,
        expires_at: now + INVITATION_DAYS * 86_400_000,
      };
      await upsertRow(db, "foyer_member_invitations", "id", row);
      await log("invited", email, role);
      return { invitation: sentOf(app, row), name: organization.name };
    },
  );
  if (!app.email) return "off";
  if (!made) return "sent";

  const send = (): Promise<void> => mail(agent, t, made.invitation, made.name);
  if (await bestEffort(app, "mailing an invitation", send)) return "sent";
  // So that another try is not taken for a double click.
  await app.store.write((db) =>
    updateRows(db, "foyer_member_invitations", { id: made.invitation.id }, { created_at: 0 }),
  );
  return "failed";
}

/** Only by the address that the list of members shows, since a member's other ones are private. */
async function isShownAsMember(db: Db, organizationId: string, email: string): Promise<boolean> {
  const holders = await db
    .selectFrom("identities")
    .innerJoin("foyer_members", "foyer_members.user_id", "identities.user_id")
    .innerJoin("users", "users.id", "identities.user_id")
    .select("users.email")
    .where("verified_email", "=", email)
    .where("organization_id", "=", organizationId)
    .execute();
  return holders.some((holder) => emailKey(holder.email ?? "") === email);
}

/** The subject has nothing that the sender chose, since anyone can name an organization anything. */
async function mail(
  { app, author }: Agent,
  t: Translator,
  { email, link, expiresAt }: SentInvitation,
  organization: string,
): Promise<void> {
  const site = siteNameOf(app);
  const wording = compose(t, t("mail.organization.subject", { site }), [
    t("mail.organization.text", { sender: author.actor, organization, site }),
    { link },
    t("mail.organization.validity", { until: utcTime(t, expiresAt) }),
  ]);
  await working(app.email).mailer.send({ to: email, ...wording });
}

export function withdrawInvitation(agent: Agent, id: string, invitationId: string): Promise<void> {
  return changeOrganization(agent, id, "admin", async ({ db, log }, own) => {
    const key = { id: invitationId, organization_id: id };
    const invitation = await findRow(db, "foyer_member_invitations", key);
    if (!invitation) throw new AuthError("invitation_ended");
    requireMayManage(own, invitation.role);
    await deleteRows(db, "foyer_member_invitations", key);
    await log("withdrawn", invitation.email);
  });
}
