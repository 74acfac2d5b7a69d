// Settings must show as live, and as usable, exactly what a request accepts.
import { expect } from "vitest";
import { settingsPage } from "../../../lib/auth/pages";
import { mustEnrol, suspensionOf } from "../rules/grants";
import { canSpare, isUsable } from "../rules/methods";
import { type Grant, isLive, keyOf, type Session } from "../rules/model";
import { grantsOf, isGrant } from "../rules/oauth-model";
import type { World } from "../world/world";
import { expectListed } from "./token-lists";

/** The views that the last check of their user's devices has seen, and whether they were live. */
const seenLive = new WeakMap<Session, boolean>();

/** Each view is looked for when it has begun, and again when it has ended. */
export async function checkViewsInLists(world: World) {
  for (const view of world.model.sessions) {
    if (!view.impersonator || seenLive.get(view) === isLive(view)) continue;
    seenLive.set(view, isLive(view));
    await checkLists(world, ({ account }) => account === view.account);
  }
}

export async function checkLists(world: World, isWanted = (_: Session) => true) {
  const { dice, model } = world;
  const canLook = (one: Session) => isLive(one) && !mustEnrol(model, one);
  const session = dice.one(model.sessions.filter(canLook).filter(isWanted));
  if (!session) return;
  const { account } = session;
  const load = () => settingsPage({ sessions: 100, activity: 0 });
  const { account: shown, apiTokens, connectedApps = [] } = await world.open(session.browser, load);
  const isOwn = (grant: Grant) => grant.account === account && isLive(grant);
  const namesOf = (grants: { name: string }[]) => grants.map(({ name }) => name).sort();

  const devices = shown.sessions.map(({ id }) => model.sessions.find((one) => one.id === id));
  expect(namesOf(devices), `the devices of ${account.name}`).toEqual(
    namesOf(model.sessions.filter(isOwn)),
  );
  if (apiTokens) {
    const working = model.tokens.filter(
      (one) => isOwn(one) && !isGrant(one) && !suspensionOf(model, one),
    );
    const live = apiTokens.tokens.filter(({ refusal }) => !refusal);
    expect(namesOf(live), `the working tokens of ${account.name}`).toEqual(namesOf(working));
  }
  expectListed(model, connectedApps, grantsOf(model).filter(isOwn), `the apps of ${account.name}`);
  for (const { id, canUnlink, ...listed } of shown.identities) {
    const identity = account.identities.find((one) => one.id === id);
    const label = `${identity ? keyOf(identity) : "a released address"} of ${account.name}`;
    const usable = identity !== undefined && isUsable(model, identity);
    expect(listed.isUsable, `whether ${label} is usable`).toBe(usable);
    if (identity)
      expect(canUnlink, `whether ${label} can be unlinked`).toBe(canSpare(model, identity));
  }
}
