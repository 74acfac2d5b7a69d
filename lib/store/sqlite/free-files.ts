import { setImmediate } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

/**
 * The driver has no way to finalize a statement, so a closed connection keeps its files until its
 * statements are collected. Only Windows minds, since it cannot delete an open file.
 */
export async function freeClosedFiles(): Promise<void> {
  if (process.platform !== "win32") return;
  setFlagsFromString("--expose-gc");
  runInNewContext("gc")();
  // Node runs a native object's destructor on a later turn.
  await setImmediate();
}
