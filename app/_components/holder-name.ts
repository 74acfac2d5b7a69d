import type { ListedToken } from "@/lib/auth/pages";
import { isolated } from "./isolated";

/** Anyone can choose a name or an unverified address, so those come with the start of the id. */
export function holderName({ id, name, email, emailVerified }: ListedToken["user"]): string {
  const proven = (emailVerified && email) || `#${id.slice(0, 8)}`;
  const chosen = name ?? (emailVerified ? null : email);
  return chosen ? `${isolated(chosen)} (${proven})` : proven;
}
