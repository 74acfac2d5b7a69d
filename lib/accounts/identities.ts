import type { Profile, StandardClaims } from "../protocol/claims";
import type { JsonObject } from "../protocol/json";
import type { Db, IdentityRow } from "../store/schema";

const MAX_ADDITIONAL_CLAIMS_LENGTH = 16 * 1024;

export interface Identity extends Profile {
  id: string;
  userId: string;
  issuer: string;
  subject: string;
  provider: string;
  roles: string[];
  linkedAt: number;
  lastUsedAt: number;
}

function fromRow(row: IdentityRow): Identity {
  return {
    id: row.id,
    userId: row.user_id,
    issuer: row.issuer,
    subject: row.subject,
    provider: row.provider,
    claims: JSON.parse(row.claims),
    additionalClaims: JSON.parse(row.additional_claims),
    roles: JSON.parse(row.roles),
    linkedAt: row.created_at,
    lastUsedAt: row.last_used_at,
  };
}

export function verifiedEmailOf(claims: StandardClaims): string | undefined {
  return claims.email_verified ? claims.email : undefined;
}

export async function findIdentity(
  db: Db,
  issuer: string,
  subject: string,
): Promise<Identity | undefined> {
  const row = await db
    .selectFrom("identities")
    .selectAll()
    .where("issuer", "=", issuer)
    .where("subject", "=", subject)
    .executeTakeFirst();
  return row && fromRow(row);
}

export async function listIdentities(db: Db, userId: string): Promise<Identity[]> {
  const rows = await db
    .selectFrom("identities")
    .selectAll()
    .where("user_id", "=", userId)
    .execute();
  return rows.map(fromRow).sort((a, b) => a.linkedAt - b.linkedAt);
}

export function findByVerifiedEmail(
  db: Db,
  email: string,
): Promise<Pick<Identity, "userId" | "provider">[]> {
  return db
    .selectFrom("identities")
    .select(["user_id as userId", "provider"])
    .where("verified_email", "=", email)
    .execute();
}

/** Inserts or refreshes. An identity's user, issuer and subject never change. */
export async function saveIdentity(db: Db, identity: Identity): Promise<void> {
  const { id, issuer, subject } = identity;
  const latest = {
    provider: identity.provider,
    claims: JSON.stringify(identity.claims),
    additional_claims: JSON.stringify(withinLimit(identity.additionalClaims)),
    verified_email: verifiedEmailOf(identity.claims) ?? null,
    roles: JSON.stringify(identity.roles),
    last_used_at: identity.lastUsedAt,
  };
  await db
    .insertInto("identities")
    .values({
      id,
      issuer,
      subject,
      user_id: identity.userId,
      created_at: identity.linkedAt,
      ...latest,
    })
    .onConflict((conflict) => conflict.column("id").doUpdateSet(latest))
    .execute();
}

export async function deleteIdentity(db: Db, id: string): Promise<void> {
  await db.deleteFrom("identities").where("id", "=", id).execute();
}

/** Some providers tell a name only at the first sign-in. Every other claim is taken afresh. */
export function refreshedClaims(
  old: StandardClaims | undefined,
  fresh: StandardClaims,
): StandardClaims {
  if (!old?.name || fresh.name) return fresh;
  return { ...fresh, name: old.name, given_name: old.given_name, family_name: old.family_name };
}

/** Keeps each claim whole or not at all. */
function withinLimit(claims: JsonObject): JsonObject {
  let room = MAX_ADDITIONAL_CLAIMS_LENGTH;
  const fits = (entry: [string, unknown]): boolean => {
    const { length } = JSON.stringify(entry);
    if (length > room) return false;
    room -= length;
    return true;
  };
  return Object.fromEntries(Object.entries(claims).filter(fits));
}
