// Of all that a connection says beside the standard claims, only its groups are kept, under a name of
// their own. An app's hooks may read `groups` or `roles`, and any customer can have those say "admin".
import type { Profile } from "../../protocol/claims";
import { at, type JsonObject } from "../../protocol/json";

const KEPT_AS = "sso:groups";

/** Undefined if the provider has left them out for being too many, as Entra does. */
export function groupsIn(claims: JsonObject, name = "groups"): string[] | undefined {
  const value = at(claims, name);
  if (value == null && (at(claims._claim_names, name) || claims.hasgroups)) return undefined;
  return [value].flat().filter((group) => typeof group === "string");
}

export function withGroupsAlone<Whole extends Profile>(profile: Whole, groups?: string[]): Whole {
  return { ...profile, additionalClaims: groups ? { [KEPT_AS]: groups } : {} };
}

export function keptGroups(additionalClaims: JsonObject): string[] | undefined {
  return KEPT_AS in additionalClaims ? groupsIn(additionalClaims, KEPT_AS) : undefined;
}
