import { findRows, insertIfNew, updateRows } from "../store/rows";
import type { Db } from "../store/schema";
import { type Identity, saveIdentity } from "./identities";
import { takeProfile } from "./users";

/** An admin has taken `email` from this identity and its user, whatever a provider goes on saying. */
export async function saveRelease(db: Db, email: string, released: Identity): Promise<void> {
  const { id, userId, issuer, subject } = released;
  await updateRows(db, "identities", { id }, { subject });
  await saveIdentity(db, released);
  await insertIfNew(db, "foyer_releases", { user_id: userId, email, issuer, subject });
  await takeProfile(db, userId, released, id);
}

export async function listReleases(
  db: Db,
  userId: string,
): Promise<Record<"email" | "issuer" | "subject", string>[]> {
  const rows = await findRows(db, "foyer_releases", { user_id: userId });
  return rows.map(({ email, issuer, subject }) => ({ email, issuer, subject }));
}

/** By identity too, since one that is unlinked could come back as a new user. */
export async function isReleased(
  db: Db,
  email: string,
  { issuer, subject }: Pick<Identity, "issuer" | "subject">,
  userId?: string,
): Promise<boolean> {
  return (await findRows(db, "foyer_releases", { email })).some(
    (row) => row.user_id === userId || (row.issuer === issuer && row.subject === subject),
  );
}
