import { cleanText } from "../../protocol/claims";
import { AuthError, quote } from "../../protocol/errors";
import type { Organization } from "../../runtime/auth-config";
import { isSlug, MAX_ORGANIZATION_NAME_LENGTH, MAX_SLUG_LENGTH, slugFrom } from "./slug";

/** Pages under /org have these names. */
const RESERVED = ["access", "invitations", "new"];

export type Naming = Omit<Organization, "id">;

/** An empty slug is made from the name. */
export function checkedNaming(typed: Naming): Naming {
  const name = cleanText(typed.name);
  // The name goes into an email, where a mail program would make a link of a URL.
  if (
    !/[\p{L}\p{N}\p{S}]/u.test(name) ||
    name.includes("://") ||
    name.length > MAX_ORGANIZATION_NAME_LENGTH
  )
    throw new AuthError(
      "organization_name_invalid",
      `a name has 1 to ${MAX_ORGANIZATION_NAME_LENGTH} characters, and no URL`,
    );
  const slug = typed.slug.trim().toLowerCase() || slugFrom(name);
  if (!isSlug(slug))
    throw new AuthError(
      "slug_invalid",
      `${quote(slug)} is not a slug. Use up to ${MAX_SLUG_LENGTH} letters from a to z, digits and single hyphens`,
    );
  if (RESERVED.includes(slug)) throw slugTaken(slug);
  return { name, slug };
}

export function slugTaken(slug: string): AuthError {
  return new AuthError("slug_taken", `the slug ${slug} is taken`);
}

/** Whatever gives an organization a slug holds this lock. */
export function slugLock(slug: string): string {
  return `slug:${slug}`;
}
