import type { JsonObject } from "../json";

/** Whether the ID token lacks something that the scope asked for. */
export function lacksClaims(claims: JsonObject, scope: string): boolean {
  const scopes = scope.split(" ");
  const expected = {
    profile: ["name"],
    email: ["email", "email_verified"],
    phone: ["phone_number"],
    address: ["address"],
    groups: ["groups"],
  };
  return Object.entries(expected).some(
    ([name, members]) =>
      scopes.includes(name) && members.some((member) => claims[member] === undefined),
  );
}

/** The signed token wins. A "verified" flag counts only for the value that it came with. */
export function mergeClaims(idToken: JsonObject, userinfo: JsonObject): JsonObject {
  const stated = Object.entries(idToken).filter(([, value]) => value !== null && value !== "");
  const merged = { ...userinfo, ...Object.fromEntries(stated) };
  for (const name of ["email", "phone_number"]) {
    const flag = `${name}_verified`;
    merged[flag] = [idToken, userinfo].find(
      (from) => from[name] === merged[name] && flag in from,
    )?.[flag];
  }
  return merged;
}
