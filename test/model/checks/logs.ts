// What the logs must say of an impersonation, and of signing everyone out.
import { expect } from "vitest";
import type { TrailEntry } from "../../../lib/auth";
import type { Session } from "../rules/model";
import { REASON } from "../steps/impersonation";
import type { Actor } from "../steps/step";
import type { World } from "../world/world";

async function newRows(world: World, table: string) {
  return (await world.rows(table)).filter(({ created_at }) => created_at >= world.model.now);
}

async function expectInAdminLog(world: World, entry: object) {
  expect(await newRows(world, "foyer_admin_log"), "the admin log").toContainEqual(
    expect.objectContaining(entry),
  );
}

async function checkBeginning(world: World, { account, impersonator }: Session) {
  const both = { actor_id: impersonator.account.id, user_id: account.id };
  await expectInAdminLog(world, { ...both, detail: REASON });
  const activity = await newRows(world, "activity");
  const told = activity.filter((row) => row.user_id === account.id && row.foyer_impersonator);
  expect(told, "the user's activity").toHaveLength(1);
  expect(JSON.stringify(activity), "the user's activity").not.toContain(REASON);
}

async function checkBothNamed(world: World, view: Session, entries: TrailEntry[]) {
  // The admin log has the changes that were made through Foyer.
  if (entries.some(({ name }) => name !== "app_event"))
    await expectInAdminLog(world, { actor_id: view.impersonator.account.id });
  if (!entries.some(({ organizationId }) => organizationId)) return;
  const { foyer_impersonator: label } = (await world.rows("sessions")).find(
    ({ id }) => id === view.id,
  );
  const rows = await newRows(world, "foyer_organization_log");
  expect(rows.length, "new entries in the organization's log").toBeGreaterThan(0);
  // It names people by an address, or else by the start of their id.
  const labels = [
    view.account.id.slice(0, 8),
    ...view.account.identities.map(({ address }) => address),
  ];
  for (const { actor, impersonator } of rows) {
    expect(impersonator, "the admin in the organization's log").toBe(label);
    expect(
      labels.some((one) => actor.includes(one)),
      `whether ${actor} is the user`,
    ).toBe(true);
  }
}

/** For a step that has changed something, and whose entries in the trail have been checked. */
export async function checkLogs(world: World, entries: TrailEntry[], by?: Actor) {
  const has = (name: string) => entries.some((entry) => entry.name === name);
  const session = typeof by === "string" ? undefined : by;
  if (has("impersonation_began")) await checkBeginning(world, world.model.sessions.at(-1));
  if (has("impersonation_stopped") || has("everyone_signed_out"))
    await expectInAdminLog(world, session ? { actor_id: session.account.id } : { actor: by });
  if (session?.impersonator) await checkBothNamed(world, session, entries);
}
