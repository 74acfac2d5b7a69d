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

/**
 * Changes to a credential. Each has the nearest ActivityKind and a provider's id beside it, since
 * owners' pages list every ActivityKind, and would stop compiling if there were more.
 */
export const CREDENTIAL_EVENTS = {
  password_set: ["linked", "password"],
  password_removed: ["unlinked", "password"],
  authenticator_added: ["linked", "authenticator"],
  authenticator_removed: ["unlinked", "authenticator"],
  recovery_codes_replaced: ["linked", "recovery codes"],
  recovery_code_used: ["signed_in", "a recovery code"],
  api_token_created: ["linked", "an API token"],
  api_token_revoked: ["unlinked", "an API token"],
} as const satisfies Record<string, [ActivityKind, string]>;

export type CredentialEvent = keyof typeof CREDENTIAL_EVENTS;

export function isCredentialEvent(kind: string): kind is CredentialEvent {
  return Object.hasOwn(CREDENTIAL_EVENTS, kind);
}

export interface Activity {
  userId: string;
  kind: ActivityKind | CredentialEvent;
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
): Promise<(ActivityRow & Pick<Activity, "kind">)[]> {
  return db
    .selectFrom("activity")
    .selectAll()
    .$narrowType<Pick<Activity, "kind">>()
    .where("user_id", "=", userId)
    .where("created_at", ">=", since)
    .orderBy("created_at", "desc")
    .limit(limit)
    .execute();
}
