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

export async function findIdentityById(db: Db, id: string): Promise<Identity | undefined> {
  const row = await db.selectFrom("identities").selectAll().where("id", "=", id).executeTakeFirst();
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

/** Never the identity itself, which a concurrent first sign-in may just have written. */
export function findOthersWithEmail(
  db: Db,
  email: string,
  self: Pick<Identity, "issuer" | "subject">,
): Promise<Pick<Identity, "userId" | "provider">[]> {
  return db
    .selectFrom("identities")
    .select(["user_id as userId", "provider"])
    .where("verified_email", "=", email)
    .where(({ not, and }) => not(and(self)))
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

export async function unlinkIdentity(
  db: Db,
  { id, userId, issuer, subject }: Identity,
): Promise<void> {
  await db.deleteFrom("identities").where("id", "=", id).execute();
  await db
    .insertInto("unlinked_identities")
    .values({ user_id: userId, issuer, subject })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}

export async function findUnlinkers(db: Db, issuer: string, subject: string): Promise<string[]> {
  const rows = await db
    .selectFrom("unlinked_identities")
    .select("user_id")
    .where((where) => where.and({ issuer, subject }))
    .execute();
  return rows.map((row) => row.user_id);
}

export function listUnlinked(
  db: Db,
  userId: string,
): Promise<Pick<Identity, "issuer" | "subject">[]> {
  return db
    .selectFrom("unlinked_identities")
    .select(["issuer", "subject"])
    .where("user_id", "=", userId)
    .execute();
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
