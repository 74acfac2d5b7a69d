import { type RawBuilder, sql } from "kysely";
import { emailKey } from "../mail/email-key";
import type { StandardClaims } from "../protocol/claims";
import { deleteRows, findRow, insertRow, run, updateRows } from "../store/rows";
import type { Db, UserFields, UserRow } from "../store/schema";

export const MAX_NAME_LENGTH = 100;
/** For an identity, and again for those that an admin grants. */
export const MAX_ROLES = 200;

export interface Person {
  id: string;
  name: string | null;
  email: string | null;
  emailVerified: boolean;
  picture: string | null;
}

/** An admin who is viewing the app as a user. */
export interface Impersonator {
  id: string;
  /** Their verified email address, or else their id. */
  label: string;
}

export interface User extends Person, UserFields {
  /** Set if it is not really this user who makes the request. */
  impersonator?: Impersonator;
  /** Those that an admin has granted, and those of the identity that opened this session. */
  roles: string[];
}

/** The columns that an identity supplies. */
type Shown = "name" | "email" | "email_verified" | "picture";

export interface LinkedIdentity {
  provider: string;
  subject: string;
  claims: StandardClaims;
}

export function personOf(id: string, row: Pick<UserRow, Shown | "custom_name">): Person {
  const { name, custom_name, email, email_verified, picture } = row;
  return { id, name: custom_name ?? name, email, emailVerified: email_verified === 1, picture };
}

/** Sorts addresses so that the one which the account shows comes first. */
export function ownFirst(shown?: string | null): (a: string, b: string) => number {
  const own = emailKey(shown ?? "");
  return (a, b) => Number(b === own) - Number(a === own);
}

/** From lists as they are stored. */
export function joinRoles(...lists: string[]): string[] {
  return [...new Set(lists.flatMap((list): string[] => JSON.parse(list)))];
}

/** Whatever decides who has an email address, or an invitation for it, holds this lock. */
export function emailLock(email: string): string {
  return `email:${email}`;
}

export function identityLock(issuer: string, subject: string): string {
  return `identity:${issuer} ${subject}`;
}

/** Whatever changes a user's account holds this lock. */
export function userLock(userId: string): string {
  return `user:${userId}`;
}

interface ProfileSource {
  id: string;
  claims: StandardClaims;
}

export function nameIn(claims: StandardClaims): string | undefined {
  return claims.name ?? claims.preferred_username ?? claims.nickname;
}

function profileFrom({ id, claims }: ProfileSource): Pick<UserRow, Shown | "profile_identity_id"> {
  return {
    profile_identity_id: id,
    name: nameIn(claims) ?? null,
    email: claims.email ?? null,
    email_verified: claims.email_verified ? 1 : 0,
    picture: claims.picture ?? null,
  };
}

export function findUser(db: Db, id: string): Promise<UserRow | undefined> {
  return findRow(db, "users", { id });
}

export async function findUsers(db: Db, ids: string[]): Promise<UserRow[]> {
  return ids.length > 0 ? db.selectFrom("users").selectAll().where("id", "in", ids).execute() : [];
}

/** For a query on another table, whose `column` has a user's id. A join could make PostgreSQL read every user. */
export function isEnabledUser(column: string): RawBuilder<boolean> {
  return sql`(select foyer_disabled_at is null from users where id = ${sql.ref(column)})`;
}

/** The same for the name and the email address that a list shows, on a line each. */
export function shownTextOf(column: string): RawBuilder<string> {
  return sql`(select coalesce(custom_name, name, '') || ${"\n"} || coalesce(email, '')
    from users where id = ${sql.ref(column)})`;
}

export async function updateUser(
  db: Db,
  id: string,
  changes: Partial<Pick<UserRow, "custom_name" | "foyer_disabled_at">>,
): Promise<void> {
  await updateRows(db, "users", { id }, changes);
}

/** All else of theirs goes too, by its foreign keys. */
export async function deleteUser(db: Db, id: string): Promise<void> {
  await deleteRows(db, "users", { id });
}

export async function insertUser(
  db: Db,
  user: Pick<UserRow, "id" | "custom_name" | "created_at">,
  identity: ProfileSource,
): Promise<void> {
  await insertRow(db, "users", { ...user, ...profileFrom(identity) });
}

/** Takes the profile from `identity`. With `ifFrom`, only where it came from that one so far. */
export async function takeProfile(
  db: Db,
  userId: string,
  identity: ProfileSource,
  ifFrom?: string,
): Promise<void> {
  const match = { id: userId, ...(ifFrom !== undefined && { profile_identity_id: ifFrom }) };
  await updateRows(db, "users", match, profileFrom(identity));
}

export async function setGrantedRoles(db: Db, userId: string, roles: string[]): Promise<void> {
  await updateRows(db, "users", { id: userId }, { foyer_roles: JSON.stringify(roles) });
}

export async function isDisabled(db: Db, userId: string): Promise<boolean> {
  const text = "select id from users where id = ? and foyer_disabled_at is not null";
  return (await run(db, text, [userId])).rows.length > 0;
}
