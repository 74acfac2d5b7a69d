// Deletes an organization of any size without holding up other requests. It is marked at once, which
// every query for a live one heeds, and its rows then go in batches.

import { sql } from "kysely";
import type { Actor } from "../../changes/actor";
import { afterwards } from "../../changes/afterwards";
import type { EventKinds, Outcome } from "../../changes/event";
import { BATCH_SIZE } from "../../store/limits";
import { inBatches, type Pruner } from "../../store/prune";
import { deleteRows, updateRows } from "../../store/rows";
import type { Db } from "../../store/schema";
import { lockOrganization } from "./records";

/** The tables that grow with an organization, each with what tells its rows apart. A member's tokens go with them. */
const LARGE_TABLES = {
  foyer_members: "user_id",
  foyer_former_members: "user_id",
  foyer_removed_identities: "hash",
  foyer_organization_log: "id",
};

/** Frees its slug and its provider. A small one is gone altogether by the end of this. */
export async function markDeleted(db: Db, id: string, now: number): Promise<void> {
  const mark = { deleted_at: now, slug: `deleted:${id}`, provider: null, tied_by: null };
  await updateRows(db, "foyer_organizations", { id }, mark);
  await deleteBatch(db, id);
}

/** Resolves to how many rows went. With the last of them goes its own, and what the app has hung on that. */
async function deleteBatch(db: Db, id: string): Promise<number> {
  let count = 0;
  for (const [name, column] of Object.entries(LARGE_TABLES)) {
    const [table, key] = [sql.id(name), sql.id(column)];
    const batch = sql`select ${key} from ${table} where organization_id = ${id} limit ${BATCH_SIZE - count}`;
    const isOwn = column === "user_id" ? sql`organization_id = ${id} and` : sql``;
    const result = await sql`delete from ${table} where ${isOwn} ${key} in (${batch})`.execute(db);
    count += Number(result.numAffectedRows);
    if (count === BATCH_SIZE) return count;
  }
  await deleteRows(db, "foyer_organizations", { id });
  return count;
}

/** The cleanup runs it too, and so finishes what a process that died has left. */
export const pruneDeleted: Pruner = async (db) => {
  const deleted = await findDeleted(db);
  if (!deleted) return 0;
  await lockOrganization(db, deleted.id);
  await deleteBatch(db, deleted.id);
  // However few rows this one had left, another may be waiting.
  return BATCH_SIZE;
};

function findDeleted(db: Db): Promise<{ id: string } | undefined> {
  return db
    .selectFrom("foyer_organizations")
    .select("id")
    .where("deleted_at", "is not", null)
    .orderBy("deleted_at")
    .limit(1)
    .executeTakeFirst();
}

export function finishDeleting(actor: Actor): Promise<void> {
  const { store } = actor.app;
  return afterwards(actor, "deleting an organization's rows", async () => {
    if (await findDeleted(await store.open())) await inBatches(store, "cleanup", pruneDeleted);
  });
}

type KindAbout<Facts> = {
  [Kind in keyof EventKinds]: Facts extends EventKinds[Kind] ? Kind : never;
}[keyof EventKinds];

/** A rule for an account's change or an organization's, either of which can delete an organization. */
export function followDeletions(
  kind: KindAbout<{ organizationId: string }>,
): (outcome: Outcome) => void {
  return ({ events }) => {
    const deleted = events.flatMap((one) => (one.kind === "organization_deleted" ? one : []));
    const followed = events.filter((one) => one.kind === kind).length;
    for (const { organization } of deleted.slice(followed))
      events.push({ kind, organizationId: organization.id });
  };
}
