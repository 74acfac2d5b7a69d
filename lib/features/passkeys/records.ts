import { listIdentities } from "../../accounts/identities";
import { MAX_NAME_LENGTH } from "../../accounts/users";
import { isPasskey } from "../../methods/method";
import { cleanText } from "../../protocol/claims";
import { AuthError } from "../../protocol/errors";
import type { Db } from "../../store/schema";

/** The name that its user gave a passkey, which is kept as the additional claim `label`. It may be empty. */
export function passkeyLabel(typed: string): string {
  const label = cleanText(typed);
  if (label.length > MAX_NAME_LENGTH) throw new AuthError("name_invalid");
  return label;
}

export async function listPasskeys(
  db: Db,
  userId: string,
): Promise<Record<"identityId" | "id" | "publicKey", string>[]> {
  const ids = (await listIdentities(db, userId)).filter(isPasskey).map(({ id }) => id);
  if (ids.length === 0) return [];
  return db
    .selectFrom("foyer_passkeys")
    .select(["identity_id as identityId", "credential_id as id", "public_key as publicKey"])
    .where("identity_id", "in", ids)
    .execute();
}
