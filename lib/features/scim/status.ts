// What an organization's owners are shown of its directory.
import type { App } from "../../runtime/app";
import { findRow } from "../../store/rows";
import type { Db } from "../../store/schema";
import { baseUrlOf, listErrors, listTokens } from "./directories";
import { countGroups, listGroupNames } from "./group-records";
import { countActive } from "./person-records";

const MAX_GROUP_NAMES = 200;

export interface DirectoryStatus {
  url: string;
  /** Those that work, the newest first. */
  tokens: { id: string; createdAt: number; lastUsedAt?: number; expiresAt?: number }[];
  /** When a request last came with a valid token, to within a minute. */
  lastSyncAt?: number;
  people: number;
  activePeople: number;
  groups: number;
  /** The first of them by name. */
  groupNames: string[];
  /** The newest first. */
  errors: {
    id: string;
    at: number;
    method: string;
    path: string;
    status: number;
    detail: string;
  }[];
}

export async function directoryStatus(
  app: App,
  db: Db,
  organizationId: string,
): Promise<DirectoryStatus> {
  const directory = await findRow(db, "foyer_directories", { organization_id: organizationId });
  const tokens = await listTokens(db, organizationId, app.now());
  const errors = await listErrors(db, organizationId);
  return {
    url: baseUrlOf(app),
    tokens: tokens.map((row) => ({
      id: row.id,
      createdAt: row.created_at,
      lastUsedAt: row.last_used_at ?? undefined,
      expiresAt: row.expires_at ?? undefined,
    })),
    lastSyncAt: directory?.last_sync_at ?? undefined,
    people: directory?.people ?? 0,
    activePeople: await countActive(db, organizationId),
    groups: await countGroups(db, organizationId),
    groupNames: await listGroupNames(db, organizationId, MAX_GROUP_NAMES),
    errors: errors.map(({ number, created_at: at, method, path, status, detail }) => ({
      id: String(number),
      at,
      method,
      path,
      status,
      detail,
    })),
  };
}
