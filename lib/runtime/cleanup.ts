import { usersWhoSkipped } from "../access/session-lookup";
import { pruneActivity } from "../accounts/activity";
import { pruneConflicts } from "../accounts/conflicts";
import { pruneInvitations } from "../accounts/invitations";
import { indexUsers } from "../accounts/search-index";
import { resealAuthenticators } from "../accounts/second-factors";
import { reconcileAccounts } from "../changes/change-account";
import { pruneLimits } from "../rate-limits/shared-limit";
import { prunePending } from "../session/pending-records";
import { pruneSessions } from "../session/records";
import { inBatches, type Pruner } from "../store/prune";
import { pruneSpent } from "../store/spent-values";
import { afterResponse } from "./after-response";
import type { App } from "./app";
import { bestEffort } from "./failures";
import { dropUnneededTokens } from "./provider-tokens";

export const CLEANUP_INTERVAL_MS = 3_600_000;

/** A timer calls this, and so does each sign-in, for hosts where timers do not run. */
export function cleanUpIfDue(app: App): void {
  if (app.now() < app.cleanup.dueAt) return;
  app.cleanup.dueAt = app.now() + CLEANUP_INTERVAL_MS;
  afterResponse(app, "cleanup", () => cleanUp(app));
}

/** Safe to run in several processes at once, and to stop at any point. */
export async function cleanUp(app: App): Promise<void> {
  const [{ store, settings, features }, now] = [app, app.now()];
  const pruners: Pruner[] = [
    // Tokens come first: a sign-in locks them before sessions, and so must never find it the other way.
    (db, dialect) =>
      pruneSessions(db, dialect, app.clock(), (id) => dropUnneededTokens(app, db, id)),
    pruneSpent(now),
    pruneLimits(now),
    prunePending(now),
    pruneInvitations(now),
    pruneActivity(now - settings.activityMs),
    pruneConflicts(now - settings.activityMs),
    ...features.flatMap((feature) => feature.pruners?.(now) ?? []),
  ];
  for (const prune of pruners) await inBatches(store, "cleanup", prune);
  await reconcileWithSettings(app);
  for (const { name, tend } of features)
    if (tend) await bestEffort(app, `the cleanup of ${name}`, () => tend(app));
  if (settings.secrets.length > 1) {
    await resealAuthenticators(await store.open(), app.authenticatorKeys);
    await app.vault.resealAll(await store.open(), app.now());
  }
  // Last, since it can take minutes after an upgrade.
  await indexUsers(store);
}

/** Turning second factors on, for one, ends the grants that have skipped one, also if no request shows them. */
async function reconcileWithSettings(app: App): Promise<void> {
  const db = await app.store.open();
  await reconcileAccounts(app, async () => {
    const userIds = app.settings.twoFactor ? await usersWhoSkipped(db) : [];
    for (const feature of app.features)
      userIds.push(...((await feature.usersToReconcile?.(app, db)) ?? []));
    return userIds;
  });
}
