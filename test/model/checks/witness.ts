// Who has taken a step and whether it has changed anything, which decide what must be on record.
import { expect } from "vitest";
import { fingerprintOf } from "../rules/fingerprint";
import { isLive, ownBehind } from "../rules/model";
import type { Step } from "../steps/step";
import type { World } from "../world/world";
import { checkLogs } from "./logs";
import { watchReuse } from "./oauth";
import { checkChangeInTrail, checkRefusalInTrail } from "./trail";

/** Call it before the step, and its `check` once the model has followed. */
export function witness(world: World, kind: string, step: Step) {
  const { model } = world;
  const [before, sessions, sender] = [fingerprintOf(model), model.sessions.length, step.by?.()];
  const [job, session] = typeof sender === "string" ? [sender] : [undefined, sender];
  const live = session && isLive(session) ? session : undefined;
  const actor = job ?? (step.actsAsOwn ? ownBehind(session) : session);
  const isBarred = Boolean(live?.impersonator) && !step.isOpenToImpersonator && !step.actsAsOwn;
  const checkReuse = watchReuse(world);

  async function check(outcome: string, isDone: boolean) {
    const entries = [...world.trail];
    const isThrownToCaller = (job || step.isCall) && outcome !== "403";
    const isAskedFirst = step.opensPage && outcome === "reauthentication_required";
    if (!isThrownToCaller && !isAskedFirst) checkRefusalInTrail(entries, outcome, live);
    checkReuse();
    if (!isDone || step.isHappening || fingerprintOf(model) === before) return;

    expect(isBarred, "whether an impersonator has made a change that is barred").toBe(false);
    // Whoever signs in is the actor of that.
    const by = actor ?? model.sessions[sessions];
    checkChangeInTrail(entries, kind, by);
    await checkLogs(world, entries, by);
  }
  return { sender, isBarred, check };
}
