import { AuthError } from "../protocol/errors";
import { type Pruner, pruneBefore } from "../store/prune";
import { deleteRows, findRow, findRows, upsertRow } from "../store/rows";
import type { Db, InvitationRow } from "../store/schema";
import { findUser, joinRoles, setGrantedRoles } from "./users";

export interface Invitation {
  email: string;
  roles: string[];
  expiresAt: number;
}

export interface SentInvitation {
  email: string;
  /** Its sender must keep one of these. With none, they need none. */
  senderRoles: string[];
}

/** A second one for the same email address replaces the first. */
export async function saveInvitation(
  db: Db,
  { email, roles, expiresAt }: Invitation,
  now: number,
  sender?: { id: string; roles: string[] },
): Promise<void> {
  await upsertRow(db, "foyer_invitations", "email", {
    email,
    roles: JSON.stringify(roles),
    sender_id: sender?.id ?? null,
    sender_roles: sender ? JSON.stringify(sender.roles) : null,
    created_at: now,
    expires_at: expiresAt,
  });
}

function fromRow({ email, roles, expires_at }: InvitationRow): Invitation {
  return { email, roles: JSON.parse(roles), expiresAt: expires_at };
}

/** Those that have not expired, in the order of their addresses. */
export async function openInvitations(
  db: Db,
  now: number,
  { after = "", limit }: { after?: string; limit?: number } = {},
): Promise<Invitation[]> {
  const open = db
    .selectFrom("foyer_invitations")
    .selectAll()
    .where("expires_at", ">", now)
    .where("email", ">", after)
    .orderBy("email");
  return (await (limit ? open.limit(limit) : open).execute()).map(fromRow);
}

/** Never one of the user's own, which would turn a role that a provider can take back into a grant. */
export async function findInvitation(
  db: Db,
  email: string,
  now: number,
  userId?: string,
): Promise<Invitation | undefined> {
  const row = await findRow(db, "foyer_invitations", { email });
  return row && row.expires_at > now && row.sender_id !== userId ? fromRow(row) : undefined;
}

export async function acceptInvitation(
  db: Db,
  { email, roles }: Invitation,
  userId: string,
): Promise<void> {
  // Its sender's authority ends under another lock than ours, so the row itself decides.
  if (!(await deleteInvitation(db, email)))
    throw new AuthError("nothing_pending", "the invitation ended during the sign-in");
  const granted = (await findUser(db, userId))?.foyer_roles ?? "[]";
  await setGrantedRoles(db, userId, joinRoles(granted, JSON.stringify(roles)));
}

/** False if there was none, or if `senderId` is given and someone else has sent it. */
export function deleteInvitation(db: Db, email: string, senderId?: string): Promise<boolean> {
  return deleteRows(db, "foyer_invitations", { email, ...(senderId && { sender_id: senderId }) });
}

/** The open ones. */
export async function listSentInvitations(
  db: Db,
  senderId: string,
  now: number,
): Promise<SentInvitation[]> {
  const rows = await findRows(db, "foyer_invitations", { sender_id: senderId });
  // One with no roles on record is taken to be from the console.
  return rows
    .filter(({ expires_at }) => expires_at > now)
    .map(({ email, sender_roles }) => ({
      email,
      senderRoles: joinRoles(sender_roles ?? '["admin"]'),
    }));
}

export const pruneInvitations = (now: number): Pruner =>
  pruneBefore("foyer_invitations", "email", "expires_at", now);
