import { setImmediate } from "node:timers/promises";

let turn: Promise<void> | undefined;

/**
 * Resolves once the event loop has taken in the requests that are waiting. They all get the same
 * promise, so they go on in step, and each finds the code of the one before in the processor's
 * cache. A promise for each would lose most of that gain. A lone request waits for nothing.
 */
export function nextTurn(): Promise<void> {
  turn ??= setImmediate().then(() => {
    turn = undefined;
  });
  return turn;
}
