// Sends and withdraws invitations.

import { findClaimants, findHolders } from "../../accounts/identities";
import { isAtAllowedDomain } from "../../accounts/policy";
import { findUsers, userLock } from "../../accounts/users";
import type { SignedInActor } from "../../changes/actor";
import { beginChange } from "../../changes/change";
import { mailboxOf } from "../../mail/address";
import { emailKey } from "../../mail/email-key";
import type { Translator } from "../../messages/translator";
import {
  compose,
  type Delivery,
  isMailOn,
  outboxOf,
  siteNameOf,
  utcTime,
} from "../../notices/compose";
import { withoutLinks } from "../../notices/no-links";
import { AuthError, quote } from "../../protocol/errors";
import { randomToken } from "../../protocol/random";
import { giveBack, takeFromLimit } from "../../rate-limits/shared-limit";
import type { App } from "../../runtime/app";
import { bestEffort } from "../../runtime/failures";
import { requireConsent } from "../../runtime/hooks";
import { findRow, updateRows } from "../../store/rows";
import type { Db, MemberInvitationRow, OrganizationRow } from "../../store/schema";
import {
  changeOrganization,
  requireOrganizations,
  requireRank,
  requireRecentMember,
} from "./change";
import { untilCurrent } from "./consent";
import { labelOf } from "./log";
import { countMembers, findRoles, organizationOf } from "./records";
import {
  areSameRoles,
  heldRoles,
  mainRole,
  ranked,
  requireMayManage,
  requireValidChange,
  roleColumns,
} from "./roles";
import { loadOrganization, type OrganizationChange, type OrganizationEdit } from "./state";

const INVITATION_MS = 7 * 86_400_000;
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
  roles: string[];
  expiresAt: number;
  /** It opens only for someone who has verified the address, so it is no secret. */
  link: string;
}

export function invitationPath(id: string): string {
  return `/org/invitations/${id}`;
}

/** When it was last sent. Its `created_at` is reset if its email fails. */
export function sentAt({ expires_at }: MemberInvitationRow): number {
  return expires_at - INVITATION_MS;
}

function sentOf({ settings }: App, row: MemberInvitationRow): SentInvitation {
  const { id, email, role, expires_at: expiresAt } = row;
  return {
    id,
    email,
    role,
    roles: heldRoles(row),
    expiresAt,
    link: settings.url + invitationPath(id),
  };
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
  actor: SignedInActor,
  id: string,
  { address, roles }: { address: string; roles: string[] },
  t: Translator,
): Promise<Delivery> {
  const [{ app }, sender] = [actor, actor.session.user];
  const email = mailboxOf(address);
  if (!email) throw new AuthError("email_invalid", `${quote(address)} is not one email address`);
  requireValidChange(app, roles);
  if (!isAtAllowedDomain(email, app.config.allowedEmailDomains))
    throw new AuthError("email_domain_not_allowed");
  requireOrganizations(app);

  const offer = { email, roles: ranked(roles), senderId: sender.id };
  const hasHook = app.config.hooks?.beforeInvite !== undefined;
  const { events, state } = await untilCurrent(actor, id, async (round) => {
    if (hasHook) await askHook(actor, round.db, round.seen, offer);
    return changeOrganization(actor, id, {}, (change, db) => {
      if (hasHook) round.requireUnchanged(change);
      return makeOffer(change, db, offer);
    });
  });
  const made = events.find((event) => event.kind === "member_invited");
  if (!isMailOn(app)) return "off";
  if (!made) return "sent";

  const send = (): Promise<void> =>
    mail(actor, withoutLinks(t), sentOf(app, made.invitation), state.organization.name);
  if (await bestEffort(app, "mailing an invitation", send)) return "sent";
  await app.store.transaction([userLock(sender.id)], async (db) => {
    // So that another try is not taken for a double click.
    await updateRows(db, "foyer_member_invitations", { id: made.invitation.id }, { created_at: 0 });
    for (const key of Object.values(limitKeys(offer))) await giveBack(db, key);
  });
  return "failed";
}

interface Offer {
  email: string;
  roles: string[];
  senderId: string;
}

function limitKeys({ senderId, email }: Offer): Record<"all" | "toAddress", string[]> {
  return { all: ["invitations", senderId], toAddress: ["invitations", senderId, email] };
}

async function requireMayOffer(
  change: OrganizationChange,
  db: Db,
  { email, roles }: Offer,
): Promise<void> {
  const [own, { actor, state }] = [requireRank(change, "admin"), change];
  requireMayManage(own, mainRole(roles));
  if (roles.includes("owner")) requireRecentMember(actor);
  if (await isShownAsMember(db, state.organization, email)) throw new AuthError("already_member");
  const open = state.invitations.find((one) => one.email === email);
  if (open) requireMayManage(own, open.role);
}

/** The hook may buy a seat, so it is not run for someone who may not invite. */
async function askHook(
  actor: SignedInActor,
  db: Db,
  seen: OrganizationRow,
  offer: Offer,
): Promise<void> {
  // The members first, or someone who accepts meanwhile would count twice, and take a seat that is free.
  const members = await countMembers(db, seen.id);
  const state = await loadOrganization(actor.app, db, seen, { userIds: [offer.senderId] });
  await requireMayOffer(beginChange(actor, state), db, offer);
  const others = state.invitations.filter(({ email }) => email !== offer.email);
  const proposal = {
    ...offer,
    organization: organizationOf(seen),
    role: mainRole(offer.roles),
    members,
    invitations: others.length,
    isRenewal: others.length < state.invitations.length,
  };
  await requireConsent(actor.app, "beforeInvite", proposal, "invitation_refused");
}

async function makeOffer(change: OrganizationChange, db: Db, offer: Offer): Promise<void> {
  await requireMayOffer(change, db, offer);
  const [{ now, state, events }, { email, roles, senderId }] = [change, offer];
  const key = { organization_id: state.organization.id, email };
  const old = await findRow(db, "foyer_member_invitations", key);
  const isSame = old?.sender_id === senderId && areSameRoles(heldRoles(old), roles);
  if (isSame && now < old.created_at + REPEAT_MS) return;

  const others = state.invitations.filter((other) => other.email !== email);
  const { all, toAddress } = limitKeys(offer);
  const isAllowed =
    others.length < MAX_OPEN_INVITATIONS &&
    (await takeFromLimit(db, all, SENDS, now)).ok &&
    (await takeFromLimit(db, toAddress, SENDS_TO_ONE_ADDRESS, now)).ok;
  if (!isAllowed) throw new AuthError("too_many_invitations");
  const invitation = {
    id: old?.id ?? randomToken(),
    ...key,
    ...roleColumns(roles),
    sender_id: senderId,
    created_at: now,
    expires_at: now + INVITATION_MS,
  };
  state.invitations = [...others, invitation];
  events.push({ kind: "member_invited", invitation });
}

/** Only by the address that the list of members shows, since a member's other ones are private. */
async function isShownAsMember(
  db: Db,
  { id, provider }: OrganizationRow,
  email: string,
): Promise<boolean> {
  const claimants = (await findClaimants(db, email)).filter((one) => one.provider === provider);
  const holders = [...(await findHolders(db, email)), ...claimants].map(({ userId }) => userId);
  const members = await findUsers(db, [...(await findRoles(db, id, holders)).keys()]);
  return members.some((member) => emailKey(member.email ?? "") === email);
}

/** The subject has nothing that the sender chose, since anyone can name an organization anything. */
async function mail(
  { app, session }: SignedInActor,
  t: Translator,
  { email, link, expiresAt }: SentInvitation,
  organization: string,
): Promise<void> {
  const site = siteNameOf(app);
  const wording = compose(t, t("mail.organization.subject", { site }), [
    t("mail.organization.text", { sender: labelOf(session.user), organization, site }),
    { link },
    t("mail.organization.validity", { until: utcTime(t, expiresAt) }),
  ]);
  await outboxOf(app).mailer.send({ to: email, ...wording });
}

export function withdrawInvitation(invitationId: string): OrganizationEdit {
  return (change) => {
    const [own, { state, events }] = [requireRank(change, "admin"), change];
    const invitation = state.invitations.find(({ id }) => id === invitationId);
    if (!invitation) throw new AuthError("invitation_ended");
    requireMayManage(own, invitation.role);
    state.invitations = state.invitations.filter((other) => other !== invitation);
    events.push({ kind: "member_invitation_withdrawn", invitation });
  };
}
