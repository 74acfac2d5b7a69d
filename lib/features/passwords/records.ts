import { findIdentity, type Identity } from "../../accounts/identities";
import { ISSUERS } from "../../methods/method";
import { findRow } from "../../store/rows";
import type { Db, PasswordRow } from "../../store/schema";

export function findPassword(db: Db, userId: string): Promise<PasswordRow | undefined> {
  return findRow(db, "foyer_passwords", { user_id: userId });
}

/** The one whose user's password counts at this address. Whoever has proven it comes before an imported user who never did. */
export async function identityAt(db: Db, email: string): Promise<Identity | undefined> {
  const [proven, imported] = [
    await findIdentity(db, ISSUERS.email, email),
    await findIdentity(db, ISSUERS.password, email),
  ];
  return (await findPassword(db, proven?.userId ?? "")) ? proven : imported;
}
