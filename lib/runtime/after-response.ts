import { after } from "next/server";
import type { App } from "./app";
import { bestEffort } from "./failures";

/** For work that no response waits for. A serverless host keeps the process awake until it ends. */
export function afterResponse(app: App, event: string, work: () => unknown): void {
  void afterResponseOrNow(app, event, work);
}

/** The same, but outside a request it resolves only once the work is done, since a script may then exit. */
export async function afterResponseOrNow(
  app: App,
  event: string,
  work: () => unknown,
): Promise<void> {
  const task = (): Promise<boolean> => bestEffort(app, event, work);
  try {
    after(task);
  } catch {
    // Next throws outside a request, as in a timer or a script.
    await task();
  }
}
