import { findUser, type Person, personOf } from "../../accounts/users";
import { type Page, pageOf } from "../../store/paging";
import { insertRow } from "../../store/rows";
import type { Db } from "../../store/schema";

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

export interface LogEntry {
  id: string;
  action: LogAction;
  /** `actor` and `subject` are the names that the two had at the time. */
  actor: string;
  byAppAdmin: boolean;
  subject: string;
  /** A role, or the slug after a renaming. */
  detail: string;
  at: number;
}

export type Author = Pick<LogEntry, "actor" | "byAppAdmin">;

/** Anyone can choose a name or an unverified address, so those come with the start of the id. */
export function labelOf({ id, name, email, emailVerified }: Person): string {
  return (emailVerified && email) || (name ? `${name} (${id.slice(0, 8)})` : id);
}

export async function labelOfUser(db: Db, userId: string): Promise<string> {
  const row = await findUser(db, userId);
  return row ? labelOf(personOf(userId, row)) : userId;
}

/** Call it while the organization is locked. */
export async function record(
  db: Db,
  organizationId: string,
  { actor, byAppAdmin, at, action, subject, detail }: Omit<LogEntry, "id">,
): Promise<void> {
  await insertRow(db, "foyer_organization_log", {
    id: crypto.randomUUID(),
    organization_id: organizationId,
    action,
    actor,
    by_app_admin: byAppAdmin ? 1 : 0,
    subject,
    detail,
    created_at: at,
  });
}

export async function listLog(
  db: Db,
  organizationId: string,
  after?: string,
): Promise<Page<LogEntry>> {
  const entries = db
    .selectFrom("foyer_organization_log")
    .selectAll()
    .$narrowType<{ action: LogAction }>()
    .where("organization_id", "=", organizationId);
  const { items, next } = await pageOf(entries, after);
  return {
    items: items.map(({ id, action, actor, by_app_admin, subject, detail, created_at }) => ({
      id,
      action,
      actor,
      byAppAdmin: by_app_admin === 1,
      subject,
      detail,
      at: created_at,
    })),
    next,
  };
}
