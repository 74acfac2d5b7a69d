// A removal holds until a new invitation. It outlasts the account, or its holder could come back as a new user.

import {
  type Identity,
  isAtProvider,
  listIdentities,
  listUnlinked,
  verifiedEmailOf,
} from "../../accounts/identities";
import { ISSUERS } from "../../methods/method";
import { digestOf } from "../../protocol/digest";
import { deleteRows, findRow, upsertRow } from "../../store/rows";
import type { Db, FormerMemberRow } from "../../store/schema";

/** An identity, whether or not it is still linked. */
export type Trace = Pick<Identity, "issuer" | "subject"> &
  Partial<Pick<Identity, "claims" | "claimedEmail">>;

type Member = Pick<FormerMemberRow, "organization_id" | "user_id">;

/** Of the accounts at providers, and of the email addresses. Hashed, since the rows stay when their user is deleted. */
function hashesOf(organizationId: string, traces: Trace[]): string[] {
  const names = traces.flatMap((trace) => {
    const { issuer, subject, claims, claimedEmail } = trace;
    const unlinked = issuer === ISSUERS.email ? subject : undefined;
    const address = claims ? (verifiedEmailOf(claims) ?? claimedEmail) : unlinked;
    return [
      ...(isAtProvider(trace) ? [[issuer, subject]] : []),
      ...(address ? [[ISSUERS.email, address]] : []),
    ];
  });
  const hashOf = (name: string[]): string => digestOf(JSON.stringify([organizationId, ...name]));
  return [...new Set(names.map(hashOf))].sort();
}

async function tracesOf(db: Db, userId: string): Promise<Trace[]> {
  return [...(await listIdentities(db, userId)), ...(await listUnlinked(db, userId))];
}

export async function rememberTraces(
  db: Db,
  organization_id: string,
  traces: Trace[],
  ended_at: number,
): Promise<void> {
  for (const hash of hashesOf(organization_id, traces))
    if (ended_at >= ((await findRow(db, "foyer_removed_identities", { hash }))?.ended_at ?? 0))
      await upsertRow(db, "foyer_removed_identities", "hash", { hash, organization_id, ended_at });
}

/** Keeps whoever has one of this user's accounts or addresses from joining by a sign-in. */
export async function exclude(
  db: Db,
  { organization_id, user_id }: Member,
  endedAt: number,
): Promise<void> {
  await rememberTraces(db, organization_id, await tracesOf(db, user_id), endedAt);
}

/** For an address that has passed to someone else. */
export async function forgetAddress(db: Db, organizationId: string, email: string): Promise<void> {
  for (const hash of hashesOf(organizationId, [{ issuer: ISSUERS.email, subject: email }]))
    await deleteRows(db, "foyer_removed_identities", { hash });
}

/** Someone who has only left is not remembered past their account. */
export async function endMembership(db: Db, former: FormerMemberRow): Promise<void> {
  const { organization_id, user_id, has_left, ended_at } = former;
  await deleteRows(db, "foyer_members", { organization_id, user_id });
  await upsertRow(db, "foyer_former_members", "organization_id, user_id", former);
  if (!has_left) await exclude(db, former, ended_at);
}

/** When someone with one of these was last removed. Undefined if they never were. */
export async function removalOf(
  db: Db,
  organizationId: string,
  traces: Trace[],
): Promise<number | undefined> {
  const hashes = hashesOf(organizationId, traces);
  if (hashes.length === 0) return undefined;
  const rows = await db
    .selectFrom("foyer_removed_identities")
    .select("ended_at")
    .where("hash", "in", hashes)
    .execute();
  return rows.length > 0 ? Math.max(...rows.map((row) => row.ended_at)) : undefined;
}

export async function isFormerMember(db: Db, member: Member): Promise<boolean> {
  return (await findRow(db, "foyer_former_members", member)) !== undefined;
}

/** When this person last left or was removed, as this user or as another. */
export async function departureOf(db: Db, member: Member): Promise<number | undefined> {
  const times = [
    (await findRow(db, "foyer_former_members", member))?.ended_at,
    await removalOf(db, member.organization_id, await tracesOf(db, member.user_id)),
  ].filter((time) => time !== undefined);
  return times.length > 0 ? Math.max(...times) : undefined;
}

export async function forgetDeparture(db: Db, { organization_id, user_id }: Member): Promise<void> {
  await deleteRows(db, "foyer_former_members", { organization_id, user_id });
  const hashes = hashesOf(organization_id, await tracesOf(db, user_id));
  if (hashes.length > 0)
    await db.deleteFrom("foyer_removed_identities").where("hash", "in", hashes).execute();
}
