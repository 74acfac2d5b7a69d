import { MAX_NAME_LENGTH } from "../../accounts/users";
import { cleanText } from "../../protocol/claims";
import { AuthError } from "../../protocol/errors";
import type { Db } from "../../store/schema";

/** The name that its user gave a passkey, which is kept as the additional claim `label`. It may be empty. */
export function passkeyLabel(typed: string): string {
  const label = cleanText(typed);
  if (label.length > MAX_NAME_LENGTH) throw new AuthError("name_invalid");
  return label;
}

export function listPasskeys(
  db: Db,
  userId: string,
): Promise<Record<"identityId" | "id" | "publicKey", string>[]> {
  return db
    .selectFrom("foyer_passkeys")
    .innerJoin("identities", "identities.id", "identity_id")
    .select(["identity_id as identityId", "credential_id as id", "public_key as publicKey"])
    .where("user_id", "=", userId)
    .execute();
}
