import { getTranslator } from "../../http/page-language";
import type { Organization } from "../../runtime/auth-config";
import { currentApp } from "../../runtime/current-app";
import type { Page } from "../../store/paging";
import { type LogEntry, listLog, withoutAppAdmin } from "./log";
import { filterIn, type LogKind, type LogQuery, logKinds } from "./log-filter";
import { organizationOf } from "./records";
import { forbid, requireMemberSession } from "./require-member";
import { isAtLeast } from "./roles";

export interface LogPage {
  organization: Organization;
  entries: Page<LogEntry>;
  /** The part of the query that filters, for the links to other pages and to the download. */
  filter: LogQuery;
  /** False if the filter is malformed. Then there are no entries. */
  isFilterValid: boolean;
  kinds: LogKind[];
  now: number;
}

export async function requireLogReader(slug: string): Promise<Organization> {
  const { row } = await requireMemberSession("slug", slug);
  return isAtLeast(row.role, "admin") ? organizationOf(row) : forbid(row.id, "owner, admin");
}

export async function organizationLogPage(
  slug: string,
  { after, kind, search, from, to }: Record<string, string | undefined>,
): Promise<LogPage> {
  const organization = await requireLogReader(slug);
  const [app, asked] = [currentApp(), { kind, search, from, to }];
  const filter = filterIn(asked);
  const page = filter && (await listLog(await app.store.open(), organization.id, after, filter));
  return {
    organization,
    entries: { items: page?.items.map(withoutAppAdmin) ?? [], next: page?.next },
    filter: asked,
    isFilterValid: filter !== undefined,
    kinds: logKinds(app, await getTranslator()),
    now: app.now(),
  };
}
