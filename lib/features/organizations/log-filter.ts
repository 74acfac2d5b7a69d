// Which entries of an organization's log its page and its download show.
import { textIn } from "../../messages/own-text";
import type { Translator } from "../../messages/translator";
import { cleanText } from "../../protocol/claims";
import type { App } from "../../runtime/app";
import { type LogEvent, type LogFilter, OWN_PREFIX } from "./log";

const DAY_MS = 86_400_000;
const MAX_LENGTH = 200;
const GROUPS = ["members", "invitations", "settings"] as const;

const GROUP_OF: Record<LogEvent, (typeof GROUPS)[number]> = {
  joined: "members",
  joined_by_provider: "members",
  added: "members",
  provisioned: "members",
  role_changed: "members",
  handed_over: "members",
  removed: "members",
  left: "members",
  api_token_revoked: "members",
  app_revoked: "members",
  invited: "invitations",
  withdrawn: "invitations",
  declined: "invitations",
  invitation_ended: "invitations",
  created: "settings",
  renamed: "settings",
  deleted: "settings",
  provider_tied: "settings",
  provider_untied: "settings",
  provider_required: "settings",
  provider_optional: "settings",
  second_factor_required: "settings",
  second_factor_optional: "settings",
  group_mapped: "settings",
  group_unmapped: "settings",
  domain_proven: "settings",
  domain_removed: "settings",
  connection_saved: "settings",
  connection_removed: "settings",
  directory_token_created: "settings",
  directory_token_revoked: "settings",
};

/** As in a query. `from` and `to` are days in UTC, and both count. */
export type LogQuery = Partial<Record<"kind" | "search" | "from" | "to", string>>;

export interface LogKind {
  kind: string;
  label: string;
}

/** What the filter offers: Foyer's groups of events, and then each of the app's. */
export function logKinds({ config }: App, t: Translator): LogKind[] {
  const own = Object.entries(config.organizations?.events ?? {});
  return [
    ...GROUPS.map((kind) => ({ kind, label: t(`org.log.filter.${kind}`) })),
    ...own.map(([name, { label }]) => ({
      kind: OWN_PREFIX + name,
      label: textIn(t.locale, label),
    })),
  ];
}

/** Undefined if a part of it is malformed. To leave that part out would show more than was asked for. */
export function filterIn({ kind, search = "", from, to }: LogQuery): LogFilter | undefined {
  if ([kind, search, from, to].some((text = "") => text.length > MAX_LENGTH)) return undefined;
  const since = from ? startOf(from) : undefined;
  const until = to ? startOf(to) + DAY_MS : undefined;
  if (Number.isNaN(since) || Number.isNaN(until)) return undefined;
  const events = kind ? eventsOf(kind) : undefined;
  return events?.length === 0 ? undefined : { events, text: cleanText(search), since, until };
}

function eventsOf(kind: string): string[] {
  // Also one that the app no longer declares, whose entries are still there.
  if (kind.startsWith(OWN_PREFIX)) return [cleanText(kind)];
  return Object.entries(GROUP_OF).flatMap(([event, group]) => (group === kind ? event : []));
}

function startOf(day: string): number {
  const start = new Date(`${day}T00:00:00Z`);
  // A date such as 30 February would roll over.
  return start.toJSON()?.slice(0, 10) === day ? start.getTime() : Number.NaN;
}
