// A removal outlasts the account, or the organization's provider would bring its holder back as a new user.
import { createHash } from "node:crypto";
import { isAtProvider } from "../../accounts/identities";
import { findRows, insertIfNew } from "../../store/rows";
import type { Db, IdentityRow, MemberRow } from "../../store/schema";

type Member = Pick<MemberRow, "organization_id" | "user_id">;

/** Hashed, since the row stays when its user is deleted. */
function hashOf(member: Member, identity: Pick<IdentityRow, "issuer" | "subject">): string {
  const parts = [member.organization_id, identity.issuer, identity.subject];
  return createHash("sha256").update(JSON.stringify(parts)).digest("base64url");
}

/** Of the user's accounts at providers, the unlinked ones included. */
async function hashesOf(db: Db, member: Member): Promise<string[]> {
  const { user_id } = member;
  return [
    ...(await findRows(db, "identities", { user_id })),
    ...(await findRows(db, "unlinked_identities", { user_id })),
  ]
    .filter(isAtProvider)
    .map((identity) => hashOf(member, identity));
}

export async function rememberRemoval(db: Db, member: Member): Promise<void> {
  const { organization_id } = member;
  for (const hash of await hashesOf(db, member))
    await insertIfNew(db, "foyer_removed_identities", { hash, organization_id, ended_at: 0 });
}

export async function wasRemoved(db: Db, member: Member): Promise<boolean> {
  const hashes = await hashesOf(db, member);
  if (hashes.length === 0) return false;
  const query = db.selectFrom("foyer_removed_identities").select("hash");
  return (await query.where("hash", "in", hashes).executeTakeFirst()) !== undefined;
}

export async function forgetRemoval(db: Db, member: Member): Promise<void> {
  const hashes = await hashesOf(db, member);
  if (hashes.length > 0)
    await db.deleteFrom("foyer_removed_identities").where("hash", "in", hashes).execute();
}
