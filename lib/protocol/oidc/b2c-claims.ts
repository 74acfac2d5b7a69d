import type { RawClaims } from "../claims";
import { AuthError } from "../errors";
import { at, type JsonObject } from "../json";

// Azure AD B2C is often set up as a plain OpenID provider, and departs from the standard claims.

/** Nothing says that an address from this list was checked. */
export function withListedEmail(claims: JsonObject): RawClaims {
  const listed = at(claims, "emails.0");
  if (claims.email || typeof listed !== "string") return claims;
  return { ...claims, email: listed, email_verified: false };
}

/** An old user flow gives everyone the same sentence as `sub`, which would make them one user. */
export function refuseSharedSubject(subject: string): void {
  if (/^not supported/i.test(subject))
    throw new AuthError("profile_invalid", "the provider sends no real sub. The id is in oid");
}
