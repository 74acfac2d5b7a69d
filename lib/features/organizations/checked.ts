// Remembers whom Foyer has let into an organization, so that an id from a form cannot stand in for that.
import type { Session } from "../../access/session-lookup";
import type { User } from "../../accounts/users";
import { processWide } from "../../config/process-wide";
import type { Organization } from "../../runtime/auth-config";

/** What `requireMember` or `requirePermission` returns, or the caller that `withToken` gives. */
export interface Insider {
  user: User;
  organization?: Organization;
}

interface Check {
  organizationId: string;
  user: User;
  /** Absent for a token. */
  session?: Session;
}

const checks = processWide("checked organizations", () => new WeakMap<Organization, Check>());

/** A copy for the app's own code, which stands for this check. */
export function checkedOrganization(
  { id, slug, name }: Organization,
  user: User,
  session?: Session,
): Organization {
  const organization = { id, slug, name };
  checks.set(organization, { organizationId: id, user, session });
  return organization;
}

export function requireChecked(insider: Insider, caller: string): Check {
  const check = insider?.organization && checks.get(insider.organization);
  if (check) return check;
  throw new Error(
    `${caller}() takes what requireMember() or requirePermission() has returned, or the caller of a token that was made for an organization`,
  );
}
