import { deleteRows, upsertRow } from "../store/rows";
import type { Db } from "../store/schema";
import { findUser, joinRoles, setGrantedRoles } from "./users";

export interface Invitation {
  email: string;
  roles: string[];
  expiresAt: number;
}

const MAX_LISTED = 500;

/** A second one for the same email address replaces the first. */
export async function saveInvitation(
  db: Db,
  { email, roles, expiresAt }: Invitation,
  now: number,
): Promise<void> {
  const row = { email, roles: JSON.stringify(roles), created_at: now, expires_at: expiresAt };
  await upsertRow(db, "foyer_invitations", "email", row);
}

/** Those that have not expired, or the one for `email`. */
export async function openInvitations(db: Db, now: number, email?: string): Promise<Invitation[]> {
  const rows = await db
    .selectFrom("foyer_invitations")
    .selectAll()
    .where("expires_at", ">", now)
    .where((where) => where.and({ email }))
    .orderBy("expires_at", "desc")
    .limit(MAX_LISTED)
    .execute();
  return rows.map((row) => ({
    email: row.email,
    roles: JSON.parse(row.roles),
    expiresAt: row.expires_at,
  }));
}

export async function acceptInvitation(
  db: Db,
  { email, roles }: Invitation,
  userId: string,
): Promise<void> {
  const granted = (await findUser(db, userId))?.foyer_roles ?? "[]";
  await setGrantedRoles(db, userId, joinRoles(granted, JSON.stringify(roles)));
  await deleteInvitation(db, email);
}

/** False if there was none. */
export function deleteInvitation(db: Db, email: string): Promise<boolean> {
  return deleteRows(db, "foyer_invitations", { email });
}
