import type { Organization } from "@/lib/auth";

/** A provider that is, or was, a customer's, with the organizations that it is tied to now. */
export interface CustomerProvider {
  provider: string;
  organizations: Organization[];
}

const NAMED = 3;

/** The organizations other than `ownId` that have this provider, as a phrase. Empty if none does. */
export function takenBy(customers: CustomerProvider[], provider: string, ownId: string): string {
  const tied = customers.find((one) => one.provider === provider)?.organizations ?? [];
  const names = tied.filter(({ id }) => id !== ownId).map(({ name }) => name);
  const rest = names.length > NAMED ? [`${names.length - NAMED} more`] : [];
  return new Intl.ListFormat("en-GB").format([...names.slice(0, NAMED), ...rest]);
}
