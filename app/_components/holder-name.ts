import type { ListedToken } from "@/lib/auth/pages";

/** Anyone can choose a name or an unverified address, so those come with the start of the id. */
export function holderName({ id, name, email, emailVerified }: ListedToken["user"]): string {
  const proven = (emailVerified && email) || `#${id.slice(0, 8)}`;
  const chosen = name ?? (emailVerified ? null : email);
  // The marks keep a name in a right-to-left script from moving what follows it.
  return chosen ? `\u2068${chosen}\u2069 (${proven})` : proven;
}
