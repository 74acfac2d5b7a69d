// An import may know a user's verified address, and not their subject at the provider that they use.
import { findRows } from "../store/rows";
import type { Db } from "../store/schema";
import { type Identity, isAtProvider, linksOf } from "./identities";

/** For a source that does not say which provider that is. */
export const ANY_PROVIDER = "*";

/**
 * Whether this provider may join the imported identity's user by proving its address, as it could at
 * the source. That holds once: it ends when the user has, or has had, what was expected.
 */
export async function isExpected(db: Db, imported: Identity, provider: string): Promise<boolean> {
  const rows = await findRows(db, "foyer_expected_providers", { identity_id: imported.id });
  if (rows.length === 0) return false;
  const { identities, formerProviders } = await linksOf(db, imported.userId);
  const used = [
    ...identities.filter(isAtProvider).map((identity) => identity.provider),
    ...formerProviders.filter((id) => !["email", "password", "passkey"].includes(id)),
  ];
  return rows.some((row) =>
    row.provider === ANY_PROVIDER
      ? used.length === 0
      : row.provider === provider && !used.includes(provider),
  );
}
