import type { ErrorCode } from "../protocol/error-codes";
import { keepNewest } from "../store/prune";
import { insertRow } from "../store/rows";
import type { ActivityRow, Db } from "../store/schema";

export const MAX_ACTIVITY_PER_USER = 1000;

export type ActivityKind =
  | "registered"
  | "signed_in"
  | "refused"
  | "linked"
  | "unlinked"
  | "signed_out"
  | "session_revoked"
  | "provider_signed_out";

export interface Activity {
  userId: string;
  kind: ActivityKind;
  provider?: string;
  code?: ErrorCode;
  userAgent: string;
  at: number;
}

/** Past the cap, the user's oldest entries go. */
export async function recordActivity(
  db: Db,
  { userId, kind, provider, code, userAgent, at }: Activity,
): Promise<void> {
  await keepNewest(db, "activity", userId, "created_at", MAX_ACTIVITY_PER_USER - 1);
  const event = { kind, provider: provider ?? null, code: code ?? null, user_agent: userAgent };
  await insertRow(db, "activity", {
    id: crypto.randomUUID(),
    user_id: userId,
    ...event,
    created_at: at,
  });
}

export function listActivity(
  db: Db,
  userId: string,
  since: number,
  limit: number,
): Promise<(ActivityRow & { kind: ActivityKind })[]> {
  return db
    .selectFrom("activity")
    .selectAll()
    .$narrowType<{ kind: ActivityKind }>()
    .where("user_id", "=", userId)
    .where("created_at", ">=", since)
    .orderBy("created_at", "desc")
    .limit(limit)
    .execute();
}
