// A directory's own row, its tokens and its recent errors, as they are stored.

import { digestOf } from "../../protocol/digest";
import type { App } from "../../runtime/app";
import type { DirectoryErrorRow, DirectoryTokenRow } from "../../store/directory-rows";
import { findRow, findRows, insertRow, run, updateRows } from "../../store/rows";
import type { Db } from "../../store/schema";
import { ERRORS_KEPT, MAX_PEOPLE } from "./limits";

/** A sync is thousands of requests, and its reads should not all write. */
const NOTE_USE_EVERY_MS = 60_000;

export const BASE_PATH = "/api/auth/scim/v2";

export function baseUrlOf({ settings }: App): string {
  return settings.url + BASE_PATH;
}

/** A token has 192 random bits, so it needs no slow hash. */
export function hashOf(token: string): string {
  return digestOf(token);
}

function isLive({ expires_at }: DirectoryTokenRow, now: number): boolean {
  return expires_at === null || now < expires_at;
}

export async function findToken(
  db: Db,
  token: string,
  now: number,
): Promise<DirectoryTokenRow | undefined> {
  const row = await findRow(db, "foyer_directory_tokens", { hash: hashOf(token) });
  return row && isLive(row, now) ? row : undefined;
}

/** Those that work, the newest first. */
export async function listTokens(
  db: Db,
  organization_id: string,
  now: number,
): Promise<DirectoryTokenRow[]> {
  const rows = await findRows(db, "foyer_directory_tokens", { organization_id });
  const isReplaced = (row: DirectoryTokenRow): number => Number(row.expires_at !== null);
  return rows.filter((row) => isLive(row, now)).sort((a, b) => isReplaced(a) - isReplaced(b));
}

export async function noteUse(
  { store }: App,
  { id, organization_id, last_used_at }: DirectoryTokenRow,
  now: number,
): Promise<void> {
  if (last_used_at !== null && now < last_used_at + NOTE_USE_EVERY_MS) return;
  await store.write(async (db) => {
    await updateRows(db, "foyer_directories", { organization_id }, { last_sync_at: now });
    await updateRows(db, "foyer_directory_tokens", { id }, { last_used_at: now });
  });
}

/** False if there is no room for one more. */
export async function addToPeople(db: Db, organizationId: string, added: 1 | -1): Promise<boolean> {
  const text =
    "update foyer_directories set people = people + ? where organization_id = ? and people + ? <= ?";
  return Boolean((await run(db, text, [added, organizationId, added, MAX_PEOPLE])).numAffectedRows);
}

/** The newest first. */
export async function listErrors(db: Db, organization_id: string): Promise<DirectoryErrorRow[]> {
  const rows = await findRows(db, "foyer_directory_errors", { organization_id });
  return rows.sort((a, b) => b.number - a.number);
}

export function noteError({ store }: App, row: Omit<DirectoryErrorRow, "number">): Promise<void> {
  const id = row.organization_id;
  return store.transaction([`directory errors:${id}`], async (db) => {
    const number = ((await listErrors(db, id))[0]?.number ?? 0) + 1;
    await insertRow(db, "foyer_directory_errors", { ...row, number });
    const text = "delete from foyer_directory_errors where organization_id = ? and number <= ?";
    await run(db, text, [id, number - ERRORS_KEPT]);
  });
}
