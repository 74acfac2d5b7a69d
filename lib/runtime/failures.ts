import type { ExactCode } from "../protocol/error-codes";
import { AuthError } from "../protocol/errors";
import { isOutage } from "../store/outage";
import { adviceFor } from "./advice";
import type { App } from "./app";

/** Logs why something failed, and returns the code that may be shown for it. */
export async function report(
  app: App,
  event: string,
  error: unknown,
  provider?: string,
): Promise<ExactCode> {
  const isExpected = error instanceof AuthError;
  const unexpected = isOutage(error) ? "store_unavailable" : "internal_error";
  const [code, cause] = isExpected
    ? [error.exactCode, error.detail]
    : ([unexpected, describe(error)] as const);
  const fix = adviceFor(code, cause, app.providers.get(provider ?? ""));
  app.log(isExpected ? "warn" : "error", event, { provider, code, cause, fix });
  return code;
}

export function describe(error: unknown): string {
  if (error instanceof AuthError) return `${error.exactCode}: ${error.detail}`;
  return error instanceof AggregateError ? error.errors.map(String).join("; ") : String(error);
}

/** For what must not undo or hold up the work that has been done. False if it failed. */
export async function bestEffort(app: App, event: string, work: () => unknown): Promise<boolean> {
  try {
    await work();
    return true;
  } catch (error) {
    app.log("warn", `${event} failed`, { cause: describe(error) });
    return false;
  }
}
