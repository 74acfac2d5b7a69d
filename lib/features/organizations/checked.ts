// Remembers whom Foyer has let into an organization, so that an id from a form cannot stand in for that.
import type { Session } from "../../access/session-lookup";
import type { User } from "../../accounts/users";
import { processWide } from "../../config/process-wide";
import type { Organization } from "../../runtime/auth-config";
import { requestBeingServed } from "../../session/next-internals";
import type { MemberRow } from "../../store/schema";

/** What `requireMember` or `requirePermission` returns, or the caller that `withToken` gives. */
export interface Insider {
  user: User;
  organization?: Organization;
}

type Row = Organization & Pick<MemberRow, "role" | "all_roles">;

interface Check {
  organizationId: string;
  user: User;
  /** Absent for a token. */
  session?: Session;
  /** As it was read, whatever the app's code has made of its copy. */
  row: Row;
  request?: object;
}

const checks = processWide("checked organizations", () => new WeakMap<Organization, Check>());

/** A copy for the app's own code, which stands for this check. */
export function checkedOrganization(row: Row, user: User, session?: Session): Organization {
  const { id, slug, name } = row;
  const organization = { id, slug, name };
  checks.set(organization, {
    organizationId: id,
    user,
    session,
    row,
    request: requestBeingServed(),
  });
  return organization;
}

export function requireChecked(insider: Insider, caller: string): Check {
  const check = insider?.organization && checks.get(insider.organization);
  if (check) return check;
  throw new Error(
    `${caller}() takes what requireMember() or requirePermission() has returned, or the caller of a token that was made for an organization`,
  );
}
