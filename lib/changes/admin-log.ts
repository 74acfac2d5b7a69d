import { type Page, pageOf } from "../store/paging";
import { insertRow } from "../store/rows";
import type { Db } from "../store/schema";

/**
 * These are listed as "revoke", with what was taken as their `detail`. Owners' pages name every
 * `action`, and would stop compiling if there were more.
 */
const REVOCATIONS = { reset_second_factor: "second factor", revoke_api_token: "API token" };

export type Revocation = keyof typeof REVOCATIONS;
export type Action = AdminAction["action"] | Revocation;

const isRevocation = (action: Action): action is Revocation => Object.hasOwn(REVOCATIONS, action);

export interface AdminAction {
  id: string;
  action:
    | "grant"
    | "revoke"
    | "disable"
    | "enable"
    | "sign_out"
    | "delete"
    | "invite"
    | "withdraw"
    | "attach"
    | "release";
  /** Set where a "revoke" took something other than a role. */
  revocation?: Revocation;
  /** Null for the command line or a job. */
  actorId: string | null;
  /** `actor` and `subject` are the names that the two had at the time. */
  actor: string;
  /** Null for an invitation. */
  userId: string | null;
  subject: string;
  /** The roles, the identity or the email address that it was about. */
  detail: string;
  at: number;
}

export async function recordAction(
  db: Db,
  {
    actorId,
    userId,
    at,
    ...rest
  }: Omit<AdminAction, "id" | "action" | "revocation"> & { action: Action },
): Promise<void> {
  const row = {
    ...rest,
    id: crypto.randomUUID(),
    actor_id: actorId,
    user_id: userId,
    created_at: at,
  };
  await insertRow(db, "foyer_admin_log", row);
}

export async function listActions(
  db: Db,
  { userId, after }: { userId?: string; after?: string },
): Promise<Page<AdminAction>> {
  const entries = db
    .selectFrom("foyer_admin_log")
    .selectAll()
    .$narrowType<{ action: Action }>()
    .where((where) => where.and({ user_id: userId }));
  const { items, next } = await pageOf(entries, after);
  return {
    items: items.map(({ actor_id, user_id, created_at, action, ...rest }) => ({
      ...rest,
      ...(isRevocation(action)
        ? {
            action: "revoke" as const,
            revocation: action,
            detail: rest.detail || REVOCATIONS[action],
          }
        : { action }),
      actorId: actor_id,
      userId: user_id,
      at: created_at,
    })),
    next,
  };
}
