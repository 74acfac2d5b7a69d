import { asciiDomain, emailKey } from "../mail/email-key";
import type { Profile, StandardClaims } from "../protocol/claims";
import { fold } from "../protocol/fold";
import type { JsonObject } from "../protocol/json";
import { BATCH_SIZE } from "../store/limits";
import { deleteRows, findRow, findRows, insertIfNew, updateRows, upsertRow } from "../store/rows";
import type { Db, IdentityRow } from "../store/schema";
import { type Backings, backingsOf } from "./connections";
import { listFormerProviders, rememberProvider } from "./former-providers";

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
  /** An address that a customer's provider calls verified, and is not believed about everywhere. */
  claimedEmail?: string;
  /** When its provider said what the claims and roles hold. */
  assertedAt?: number;
}

export function identityOf(row: IdentityRow): Identity {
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
    claimedEmail: row.foyer_claimed_email ?? undefined,
    assertedAt: row.foyer_asserted_at ?? undefined,
  };
}

/** As its `emailKey`. */
export function verifiedEmailOf({ email, email_verified }: StandardClaims): string | undefined {
  return email && email_verified ? emailKey(email) : undefined;
}

export async function findIdentity(
  db: Db,
  issuer: string,
  subject: string,
): Promise<Identity | undefined> {
  const row = await findRow(db, "identities", { issuer, subject });
  return row && identityOf(row);
}

export async function findIdentityById(db: Db, id: string): Promise<Identity | undefined> {
  const row = await findRow(db, "identities", { id });
  return row && identityOf(row);
}

export async function listIdentities(db: Db, userId: string): Promise<Identity[]> {
  const rows = await findRows(db, "identities", { user_id: userId });
  return rows.map(identityOf).sort((a, b) => a.linkedAt - b.linkedAt);
}

/** What a user has linked, now or ever. That bears on which methods they may use. */
export interface Links<One = Identity> {
  identities: One[];
  formerProviders: string[];
  /** For those of these providers that are connections. */
  backings?: Backings;
}

/** Empty for someone who is no user yet. */
export async function linksOf(db: Db, userId = ""): Promise<Links> {
  const identities = await listIdentities(db, userId);
  const formerProviders = await listFormerProviders(db, userId);
  const providers = [...identities.map(({ provider }) => provider), ...formerProviders];
  return { identities, formerProviders, backings: await backingsOf(db, providers) };
}

export async function findHolders(db: Db, email: string): Promise<Identity[]> {
  return (await findRows(db, "identities", { verified_email: emailKey(email) })).map(identityOf);
}

/** Those whose provider, which a customer runs, calls this address verified. */
export async function findClaimants(db: Db, email: string): Promise<Identity[]> {
  return (await findRows(db, "identities", { foyer_claimed_email: emailKey(email) })).map(
    identityOf,
  );
}

/** The holders and the claimants of these addresses, each of which is an `emailKey`. */
export async function findByAddresses(db: Db, emails: string[]): Promise<Identity[]> {
  if (emails.length === 0) return [];
  const having = (column: "verified_email" | "foyer_claimed_email") =>
    db.selectFrom("identities").selectAll().where(column, "in", emails);
  const rows = await having("verified_email").unionAll(having("foyer_claimed_email")).execute();
  return rows.map(identityOf);
}

export async function listIdentitiesOfAll(db: Db, userIds: string[]): Promise<Identity[]> {
  if (userIds.length === 0) return [];
  const rows = await db
    .selectFrom("identities")
    .selectAll()
    .where("user_id", "in", userIds)
    .execute();
  return rows.map(identityOf);
}

/** Some of the users for whom this provider or issuer has verified an address outside these domains. */
export async function usersVerifiedOutside(
  db: Db,
  source: Pick<Identity, "provider"> | Pick<Identity, "issuer">,
  domains: string[],
): Promise<string[]> {
  const rows = await db
    .selectFrom("identities")
    .select("user_id")
    .where((where) => where.and(source))
    .where("verified_email", "is not", null)
    .where((where) =>
      where.and(
        domains.map((domain) =>
          where("verified_email", "not like", `%@${asciiDomain(fold(domain, "NFC") ?? domain)}`),
        ),
      ),
    )
    .limit(BATCH_SIZE)
    .execute();
  return rows.map((row) => row.user_id);
}

export async function hasIdentityAt(db: Db, issuers: string[]): Promise<boolean> {
  const found = db.selectFrom("identities").select("id").where("issuer", "in", issuers).limit(1);
  return (await found.executeTakeFirst()) !== undefined;
}

/** Never the identity itself, which a concurrent first sign-in may just have written. */
export async function findOthersWithEmail(
  db: Db,
  email: string,
  self: Pick<Identity, "issuer" | "subject">,
): Promise<Identity[]> {
  return (await findHolders(db, email)).filter(
    ({ issuer, subject }) => issuer !== self.issuer || subject !== self.subject,
  );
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
    foyer_claimed_email: identity.claimedEmail ?? null,
    foyer_asserted_at: identity.assertedAt ?? null,
  };
  const lasting = { id, issuer, subject, user_id: identity.userId, created_at: identity.linkedAt };
  await upsertRow(db, "identities", "id", { ...lasting, ...latest }, latest);
}

export async function noteIdentityUse(db: Db, id: string, now: number): Promise<void> {
  await updateRows(db, "identities", { id }, { last_used_at: now });
}

export async function unlinkIdentity(db: Db, identity: Identity): Promise<void> {
  await rememberProvider(db, identity.userId, identity.provider);
  await deleteIdentity(db, identity.id);
  await noteUnlinked(db, identity);
}

/** Unlike unlinking, it leaves no memory of it. */
export async function deleteIdentity(db: Db, id: string): Promise<void> {
  await deleteRows(db, "identities", { id });
}

/** From then on it joins this user only if they link it. */
export async function noteUnlinked(
  db: Db,
  { userId, issuer, subject }: Pick<Identity, "userId" | "issuer" | "subject">,
): Promise<void> {
  await insertIfNew(db, "unlinked_identities", { user_id: userId, issuer, subject });
}

export async function listUnlinked(
  db: Db,
  userId: string,
): Promise<Pick<Identity, "issuer" | "subject">[]> {
  const rows = await findRows(db, "unlinked_identities", { user_id: userId });
  return rows.map(({ issuer, subject }) => ({ issuer, subject }));
}

/**
 * Some providers tell a name or an email address only at the first sign-in, so those are kept.
 * The address may have changed hands since, and so is kept as unverified.
 */
export function refreshedClaims(
  old: StandardClaims | undefined,
  fresh: StandardClaims,
): StandardClaims {
  const { name, given_name, family_name, email, picture } = old ?? fresh;
  return {
    ...fresh,
    ...(name && !fresh.name && { name, given_name, family_name }),
    // An emailed code tells nothing of the person, who may have been imported with a picture.
    ...(picture && fresh.sub === fresh.email && !fresh.picture && { picture }),
    ...(email && !fresh.email && { email, email_verified: false }),
  };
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

/** As opposed to an emailed code, a passkey or an imported password. */
export function isAtProvider({ issuer }: Pick<Identity, "issuer">): boolean {
  return !issuer.startsWith("foyer:");
}
