// The judge refuses what rested on a lost domain at once. This catches the accounts up afterwards.
import {
  amendConnection,
  issuerOfConnection,
  listConnectionsDue,
} from "../../accounts/connections";
import { usersVerifiedOutside } from "../../accounts/identities";
import { reconcileAccounts } from "../../changes/change-account";
import type { App } from "../../runtime/app";
import { BATCH_SIZE } from "../../store/limits";
import { backingOf } from "./records";

/** A sign-in that was under way may yet verify an address, so the cleanup looks once more after this. */
const SETTLE_MS = 60_000;

/** Safe to run in several processes at once, and to stop at any point. */
export async function sweep(app: App): Promise<void> {
  const db = await app.store.open();
  for (const row of await listConnectionsDue(db, "narrowed_at", app.now(), BATCH_SIZE)) {
    const { id, narrowed_at } = row;
    const isSettled = app.now() > (narrowed_at ?? 0) + SETTLE_MS;
    const [source, domains] = [
      { issuer: issuerOfConnection(id) },
      Object.keys(backingOf(row).domains),
    ];
    await reconcileAccounts(app, () => usersVerifiedOutside(db, source, domains));
    if (isSettled) await amendConnection(db, { id, narrowed_at }, { narrowed_at: null });
  }
}
