import { findRows, insertIfNew } from "../store/rows";
import type { Db } from "../store/schema";
import type { Identity } from "./identities";

/** An admin has taken `email` from this identity and its user, whatever a provider goes on saying. */
export async function saveRelease(
  db: Db,
  email: string,
  { userId, issuer, subject }: Identity,
): Promise<void> {
  await insertIfNew(db, "foyer_releases", { user_id: userId, email, issuer, subject });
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
