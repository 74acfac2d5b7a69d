import { findMovedIssuers } from "../../lib/accounts/moved-issuers";
import { variableName } from "../../lib/config/variable-name";
import type { WorkingProvider } from "../../lib/runtime/providers";
import type { Db } from "../../lib/store/schema";
import { type Finding, warning } from "./findings";

/** Compares each provider's issuer with those in the store. */
export async function checkIssuers(db: Db, providers: WorkingProvider[]): Promise<Finding[]> {
  const moved = await findMovedIssuers(db, providers);
  return moved.map(({ provider, stored, current }) => {
    const variable = variableName(provider, "canonicalIssuer");
    return warning(
      `${provider} has the issuer ${current}, but it has identities stored under ${stored}, and those people cannot reach their accounts`,
      `If it is the same provider at a new URL, set ${variable}=${stored}. If it is another one, set ${variable}=${current}`,
    );
  });
}
