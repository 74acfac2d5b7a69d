import { variableName } from "../config/variable-name";
import { at, isObject, type JsonObject } from "../protocol/json";
import type { WorkingProvider } from "./providers";

/** SCIM's members, and their common variants. Any other, such as `active`, may take the role back. */
const DESCRIBING = ["value", "name", "id", "display", "description", "type", "primary", "$ref"];
const ZITADEL_ROLES = /^urn:zitadel:.*:roles$/;

export type Claimed = Record<"roles" | "groups", string[]>;

export function claimedBy(provider: WorkingProvider, claims: JsonObject): Claimed {
  const { rolesClaim } = provider.options;
  return {
    groups: namesInClaim(provider, claims, "groups"),
    roles: rolesClaim ? namesInClaim(provider, claims, rolesClaim) : [],
  };
}

/** The names in a claim of roles or groups. What is lost on the way is logged. */
function namesInClaim(
  { id, options, watch }: WorkingProvider,
  claims: JsonObject,
  path: string,
): string[] {
  const value = at(claims, path);
  if (value == null) {
    const isInScope = path === "groups" && /\bgroups\b/.test(String(at(options, "scope")));
    const askedBy = path === options.rolesClaim ? "rolesClaim" : isInScope && "scope";
    if (at(claims._claim_names, path) || (path === "groups" && claims.hasgroups)) {
      watch.notice(
        `The provider left out ${path}, as it does for someone with too many. Have it send only the groups assigned to this app, or use app roles and ${variableName(id, "rolesClaim")}=roles`,
      );
    } else if (askedBy) {
      watch.notice(
        `${variableName(id, askedBy)} names ${path}, which a sign-in did not bring. If that person has any, have the provider put the claim in the ID token or the profile`,
      );
    }
    return [];
  }

  if (typeof value === "string") {
    // Never split on a guess: the one group "Former admin" must not become the role "admin".
    const isList = options.rolesSeparator && path === (options.rolesClaim ?? "groups");
    if (isList) return split(value, path, options.rolesSeparator === "space" ? / / : /, */);
    if (/[ ,]/.test(value) && !options.rolesSeparator)
      watch.notice(
        `${path} is taken as one name. If it is a list, set ${variableName(id, "rolesSeparator")}`,
      );
    return [value];
  }
  let names = Array.isArray(value) ? value.map(nameOf) : [undefined];
  if (ZITADEL_ROLES.test(path)) names = [value].flat().flatMap(grantedIn);
  if (names.includes(undefined)) watch.notice(`${path} holds something that is not a name`);
  return names.filter((name) => name !== undefined);
}

/** Cognito puts brackets around a custom attribute that has several values. */
function split(text: string, path: string, separator: RegExp): string[] {
  const list = path.startsWith("custom:") ? text.replace(/^\[(.*,.*)\]$/, "$1") : text;
  return list.split(separator).filter(Boolean);
}

function nameOf(item: unknown): string | undefined {
  const isPlain = isObject(item) && Object.keys(item).every((key) => DESCRIBING.includes(key));
  const name = isPlain ? (item.value ?? item.name) : item;
  return typeof name === "string" ? name : undefined;
}

/** Zitadel's form: each role, with the domains of the organisations that grant it. */
function grantedIn(item: unknown): (string | undefined)[] {
  if (!isObject(item)) return [nameOf(item)];
  return Object.entries(item).map(([role, by]) =>
    isObject(by) && Object.values(by).some((domain) => typeof domain === "string")
      ? role
      : undefined,
  );
}
