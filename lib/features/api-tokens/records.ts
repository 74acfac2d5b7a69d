// API tokens, as they are stored.
import { createHash } from "node:crypto";
import type { Organization } from "../../runtime/auth-config";
import type { Db } from "../../store/schema";

export const TOKEN_PREFIX = "foyer_";
/** Every token has this scope. */
export const BASE_SCOPE = "profile";

export interface ApiToken {
  id: string;
  name: string;
  scopes: string[];
  organization?: Organization;
  createdAt: number;
  /** Null if it never expires. */
  expiresAt: number | null;
  lastUsedAt: number | null;
}

/** A token has 238 random bits, so it needs neither a slow hash nor a key that could be rotated. */
export function hashOf(token: string): string {
  return createHash("sha256").update(token).digest("base64url");
}

/** The newest first, with those that expired lately. */
export async function listTokens(db: Db, userId: string): Promise<ApiToken[]> {
  const rows = await db
    .selectFrom("foyer_api_tokens as t")
    .leftJoin("foyer_organizations as o", "o.id", "t.organization_id")
    .selectAll("t")
    .select(["o.slug", "o.name as organization_name"])
    .where("t.user_id", "=", userId)
    .orderBy("t.created_at", "desc")
    .execute();
  return rows.map((row) => ({
    id: row.id,
    name: row.name,
    scopes: JSON.parse(row.scopes),
    organization: row.organization_id
      ? { id: row.organization_id, slug: row.slug ?? "", name: row.organization_name ?? "" }
      : undefined,
    createdAt: row.created_at,
    expiresAt: row.expires_at,
    lastUsedAt: row.last_used_at,
  }));
}
