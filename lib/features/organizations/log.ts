import { sql } from "kysely";
import { findUser, type Person, personOf } from "../../accounts/users";
import { type Effect, storedEffects } from "../../changes/effects";
import type { Outcome } from "../../changes/event";
import { type Event, rowOf, type Saving } from "../../changes/event";
import { contains, type Page, pageOf } from "../../store/paging";
import { type Pruner, pruneBefore } from "../../store/prune";
import { insertRow } from "../../store/rows";
import type { Db, OrganizationLogRow } from "../../store/schema";

const KEPT_MS = 365 * 86_400_000;

/** Apps' own pages may list them all, and would stop compiling if there were more. */
export type LogAction =
  | "created"
  | "renamed"
  | "deleted"
  | "invited"
  | "withdrawn"
  | "declined"
  | "joined"
  | "joined_by_provider"
  | "added"
  | "role_changed"
  | "handed_over"
  | "removed"
  | "left"
  | "provider_tied"
  | "provider_untied"
  | "provider_required"
  | "provider_optional"
  | "second_factor_required"
  | "second_factor_optional";

/** A new event goes here, with the nearest of the above. */
const FURTHER_EVENTS = {
  invitation_ended: "withdrawn",
  provisioned: "added",
  group_mapped: "role_changed",
  group_unmapped: "role_changed",
  domain_proven: "provider_tied",
  domain_removed: "provider_untied",
  connection_saved: "provider_tied",
  connection_removed: "provider_untied",
  directory_token_created: "provider_tied",
  directory_token_revoked: "provider_untied",
  api_token_revoked: "withdrawn",
  app_revoked: "withdrawn",
} as const satisfies Record<string, LogAction>;

/** Keeps the names of the app's own events apart from Foyer's, now and in later versions. */
export const OWN_PREFIX = "app:";

export type LogEvent = LogAction | keyof typeof FURTHER_EVENTS;

export interface NewEntry {
  /** The organization's. */
  id: string;
  event: LogEvent | `${typeof OWN_PREFIX}${string}`;
  subject?: string;
  detail?: string;
  /** By default, whoever has made the change. */
  actor?: string;
}

declare module "../../changes/event" {
  interface EventRow<One> {
    organizationLog?(event: One, outcome: Outcome): NewEntry[];
  }
}

export interface LogEntry {
  id: string;
  /** The nearest of these to `event`. One of the app's own has none, and has its `event` here too. */
  action: LogAction;
  /** Exactly what happened. A later version may add to these. */
  event: string;
  /** What followed from it, for `describeEffects`. */
  effects: Effect[];
  /** `actor` and `subject` are the names that the two had at the time. */
  actor: string;
  byAppAdmin: boolean;
  /** The admin who was viewing the app as `actor`. */
  impersonator?: string;
  subject: string;
  /** Roles, the slug after a renaming, or what the app has given for an event of its own. */
  detail: string;
  at: number;
}

/** Anyone can choose a name or an unverified address, so those come with the start of the id. */
export function labelOf({ id, name, email, emailVerified }: Person): string {
  const chosen = name ?? email;
  return (emailVerified && email) || (chosen ? `${chosen} (${id.slice(0, 8)})` : id);
}

export async function labelOfUser(db: Db, userId: string): Promise<string> {
  const row = await findUser(db, userId);
  return row ? labelOf(personOf(userId, row)) : userId;
}

/** The organization is locked by now. */
export async function writeToLog(event: Event, saving: Saving): Promise<void> {
  const { app, actor, db, now, events, effects } = saving;
  const entries = rowOf(app, event).organizationLog?.(event, saving) ?? [];
  for (const entry of entries) {
    const { id, subject = "", detail = "" } = entry;
    if (events.some((one) => one.kind === "organization_deleted" && one.organization.id === id))
      continue;
    const own =
      actor.admin?.name ?? actor.system ?? (actor.session ? labelOf(actor.session.user) : subject);
    await insertRow(db, "foyer_organization_log", {
      id: crypto.randomUUID(),
      organization_id: id,
      action: entry.event,
      actor: entry.actor ?? own,
      by_app_admin: actor.admin && entry.actor === undefined ? 1 : 0,
      impersonator: actor.session?.impersonator?.label ?? null,
      subject,
      detail,
      effects: entry === entries.at(-1) ? effects : null,
      created_at: now,
    });
  }
}

export interface LogFilter {
  events?: string[];
  /** Any part of what the entry shows of who has acted, of its subject or of its detail. */
  text?: string;
  since?: number;
  /** The first moment that does not count. */
  until?: number;
}

/** Without the name of an admin of the app, which a search must not give away either. */
const SEARCHED = sql`case when by_app_admin = 1 then '' else actor end
  || ' ' || coalesce(impersonator, '') || ' ' || subject || ' ' || detail`;

export async function listLog(
  db: Db,
  organizationId: string,
  after?: string,
  { events, text, since, until }: LogFilter = {},
  size?: number,
): Promise<Page<LogEntry>> {
  let entries = db
    .selectFrom("foyer_organization_log")
    .selectAll()
    .where("organization_id", "=", organizationId);
  if (events) entries = entries.where("action", "in", events);
  if (since !== undefined) entries = entries.where("created_at", ">=", since);
  if (until !== undefined) entries = entries.where("created_at", "<", until);
  if (text) entries = entries.where(contains(SEARCHED, text));
  const { items, next } = await pageOf(entries, after, undefined, size);
  return { items: items.map(entryOf), next };
}

/** Who runs the app is not the organization's business. */
export function withoutAppAdmin(entry: LogEntry): LogEntry {
  return entry.byAppAdmin ? { ...entry, actor: "" } : entry;
}

function entryOf({
  id,
  action: event,
  actor,
  subject,
  detail,
  ...row
}: OrganizationLogRow): LogEntry {
  const further = Object.entries(FURTHER_EVENTS).find(([name]) => name === event);
  return {
    id,
    action: further?.[1] ?? (event as LogAction),
    event,
    effects: storedEffects(row.effects),
    actor,
    byAppAdmin: row.by_app_admin === 1,
    impersonator: row.impersonator ?? undefined,
    subject,
    detail,
    at: row.created_at,
  };
}

export const pruneLog = (now: number): Pruner =>
  pruneBefore("foyer_organization_log", "id", "created_at", now - KEPT_MS);
