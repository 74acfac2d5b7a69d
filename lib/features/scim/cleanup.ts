// Removes what a directory no longer needs, and finishes what a process that died has left.

import { sql } from "kysely";
import type { AccountChange } from "../../changes/account";
import { deleteAccount } from "../../changes/account-edits";
import { changeAccountWithConsent } from "../../changes/change-account";
import { AuthError } from "../../protocol/errors";
import type { App } from "../../runtime/app";
import { bestEffort } from "../../runtime/failures";
import { BATCH_SIZE } from "../../store/limits";
import { inBatches, prune } from "../../store/prune";
import { deleteRows, run } from "../../store/rows";
import { findPlaceholder, isPlaceholder } from "./placeholders";
import { followDueGroups } from "./roles";

/** Deletes the user, unless anything but the directory has given them something. It cannot fail. */
export async function discardPlaceholder(app: App, userId: string): Promise<void> {
  await bestEffort(app, "deleting a placeholder", () =>
    changeAccountWithConsent({ app, system: "SCIM" }, userId, deleteIfUnused),
  );
}

function deleteIfUnused(change: AccountChange): void {
  const { identities, memberships, grantedRoles } = change.state;
  if (!identities.every(isPlaceholder) || memberships.length > 0 || grantedRoles.length > 0)
    throw new AuthError("nothing_pending", "the user has a sign-in, a membership or a role");
  deleteAccount(change);
}

export async function tend(app: App): Promise<void> {
  const db = await app.store.open();
  const idsFrom = async (text: string): Promise<string[]> =>
    (await run<{ organization_id: string }>(db, text, [])).rows.map((row) => row.organization_id);

  const due = "select distinct organization_id from foyer_directory_people where roles_due = 1";
  for (const id of app.settings.organizations ? await idsFrom(due) : [])
    await followDueGroups(app, id);
  const ended = "select organization_id from foyer_directories where ended_at is not null";
  for (const id of await idsFrom(ended)) await deleteDirectory(app, id);
}

/** With its placeholders, in which nobody could arrive any more. */
async function deleteDirectory(app: App, organization_id: string): Promise<void> {
  const [{ store }, db] = [app, await app.store.open()];
  const text = "select id from foyer_directory_people where organization_id = ? limit ?";
  for (;;) {
    const { rows } = await run<{ id: string }>(db, text, [organization_id, BATCH_SIZE]);
    if (rows.length === 0) break;
    const ids = rows.map(({ id }) => id);
    for (const id of ids) {
      const placeholder = await findPlaceholder(db, id);
      if (placeholder) await discardPlaceholder(app, placeholder.userId);
    }
    await store.transaction(["cleanup"], (locked) =>
      locked.deleteFrom("foyer_directory_people").where("id", "in", ids).execute(),
    );
  }
  await inBatches(store, "cleanup", (locked, dialect) =>
    prune(
      locked,
      dialect,
      "foyer_directory_groups",
      "id",
      sql`organization_id = ${organization_id}`,
    ),
  );
  await store.write((locked) => deleteRows(locked, "foyer_directories", { organization_id }));
}
