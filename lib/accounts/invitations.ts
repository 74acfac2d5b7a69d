import { AuthError } from "../protocol/errors";
import { deleteRows, findRow, findRows, upsertRow } from "../store/rows";
import type { Db, InvitationRow } from "../store/schema";
import { findUser, joinRoles, setGrantedRoles } from "./users";

export interface Invitation {
  email: string;
  roles: string[];
  expiresAt: number;
}

/** The user who invites, and the roles of which they must keep one. With none, they need none. */
export interface Sender {
  id: string;
  roles: string[];
}

/** A second one for the same email address replaces the first. */
export async function saveInvitation(
  db: Db,
  { email, roles, expiresAt }: Invitation,
  now: number,
  sender?: Sender,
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

/** False if there was none. */
export function deleteInvitation(db: Db, email: string): Promise<boolean> {
  return deleteRows(db, "foyer_invitations", { email });
}

/** Those to the app, and those to organizations. */
export async function endInvitationsOf(db: Db, senderId: string): Promise<void> {
  await deleteRows(db, "foyer_member_invitations", { sender_id: senderId });
  await deleteRows(db, "foyer_invitations", { sender_id: senderId });
}

/** Call it when a user may have lost a role. It ends the invitations that they sent by that role. */
export async function endUnbackedInvitations(db: Db, senderId: string): Promise<void> {
  const sent = await findRows(db, "foyer_invitations", { sender_id: senderId });
  if (sent.length === 0) return;
  const identities = await findRows(db, "identities", { user_id: senderId });
  const granted = (await findUser(db, senderId))?.foyer_roles ?? "[]";
  const held = joinRoles(granted, ...identities.map(({ roles }) => roles));

  // One with no roles on record is taken to be from the console.
  const isBacked = ({ sender_roles }: InvitationRow): boolean => {
    const needed = joinRoles(sender_roles ?? '["admin"]');
    return needed.length === 0 || needed.some((role) => held.includes(role));
  };
  for (const { email } of sent.filter((row) => !isBacked(row)))
    await deleteRows(db, "foyer_invitations", { email, sender_id: senderId });
}
