import type { ErrorCode } from "../protocol/error-codes";
import { keepNewest, type Pruner, pruneBefore } from "../store/prune";
import { insertRow } from "../store/rows";
import type { ActivityRow, Db } from "../store/schema";

export const MAX_ACTIVITY_PER_USER = 1000;

/** Apps' own pages list them all, and would stop compiling if there were more. */
export type ActivityKind =
  | "registered"
  | "signed_in"
  | "refused"
  | "linked"
  | "unlinked"
  | "signed_out"
  | "session_revoked"
  | "provider_signed_out";

/** Changes to a credential, each with the nearest ActivityKind and a stand-in for its provider. It must not grow either. */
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

/** A new kind goes here. It is stored under its own name, and pages that know only the above get the nearest. */
const FURTHER_KINDS = {
  second_factor_refused: ["refused"],
  address_changed: ["linked", "an email address"],
  address_released: ["unlinked", "an email address"],
  api_token_ended: ["unlinked", "an API token"],
  api_token_revoked_by_organization: ["unlinked", "an API token"],
  app_connected: ["linked", "an app"],
  app_disconnected: ["unlinked", "an app"],
  app_disconnected_by_organization: ["unlinked", "an app"],
  app_ended: ["unlinked", "an app"],
  app_token_reused: ["unlinked", "an app"],
  impersonated: ["signed_in", "an admin's access"],
} as const satisfies Record<string, [ActivityKind, string?]>;

export interface Activity {
  userId: string;
  kind: ActivityKind | CredentialEvent | keyof typeof FURTHER_KINDS;
  provider?: string;
  code?: ErrorCode;
  /** What followed from it, as it is stored. */
  effects?: string | null;
  userAgent: string;
  clientAddress?: string;
  /** The label of the admin who is viewing the app as the user. */
  impersonator?: string | null;
  at: number;
}

export function nearestKind({ kind, provider }: ActivityRow): {
  kind: ActivityKind;
  event?: CredentialEvent;
  provider?: string;
} {
  const known: Partial<Record<string, readonly [ActivityKind, string?]>> = {
    ...CREDENTIAL_EVENTS,
    ...FURTHER_KINDS,
  };
  const [nearest = kind as ActivityKind, standIn = provider ?? undefined] =
    (Object.hasOwn(known, kind) && known[kind]) || [];
  const event = Object.hasOwn(CREDENTIAL_EVENTS, kind) ? (kind as CredentialEvent) : undefined;
  return { kind: nearest, provider: standIn, event };
}

/** Past the cap, the user's oldest entries go. */
export async function recordActivity(
  db: Db,
  { userId, kind, provider, code, effects, userAgent, clientAddress, impersonator, at }: Activity,
): Promise<void> {
  await keepNewest(db, "activity", userId, "created_at", MAX_ACTIVITY_PER_USER - 1);
  await insertRow(db, "activity", {
    id: crypto.randomUUID(),
    user_id: userId,
    kind,
    provider: provider ?? null,
    code: code ?? null,
    foyer_effects: effects ?? null,
    user_agent: userAgent,
    foyer_client_address: clientAddress ?? null,
    foyer_impersonator: impersonator ?? null,
    created_at: at,
  });
}

export function listActivity(
  db: Db,
  userId: string,
  since: number,
  limit: number,
): Promise<ActivityRow[]> {
  return db
    .selectFrom("activity")
    .selectAll()
    .where("user_id", "=", userId)
    .where("created_at", ">=", since)
    .orderBy("created_at", "desc")
    .limit(limit)
    .execute();
}

export const pruneActivity = (before: number): Pruner =>
  pruneBefore("activity", "id", "created_at", before);
