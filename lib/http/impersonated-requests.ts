// Foyer cannot see what an app's own code does in a request of an impersonator's, but it sees the request.
import type { Session } from "../access/session-lookup";
import { record } from "../changes/record";
import { transact } from "../changes/transaction";
import { processWide } from "../config/process-wide";
import { cleanText } from "../protocol/claims";
import type { App } from "../runtime/app";
import { requestBeingServed } from "../session/next-internals";

const viewedIn = processWide("impersonated requests", () => new WeakMap<object, string>());

/** Whether the present request has been let in as an admin's view of this user. */
export function isImpersonating(userId: string): boolean {
  const request = requestBeingServed();
  return request !== undefined && viewedIn.get(request) === userId;
}

/** Call it before the request is served. `writesTo` is its path, if it may change something. That is logged once. */
export async function noteImpersonated(
  app: App,
  session: Session,
  writesTo?: string,
): Promise<void> {
  const userId = session.user.id;
  if (isImpersonating(userId)) return;
  viewedIn.set(requestBeingServed() ?? {}, userId);
  if (writesTo === undefined) return;
  await transact({ app, session }, [], (transaction) =>
    record(transaction, [{ kind: "request_sent", path: cleanText(writesTo) }], { userId }),
  );
}
