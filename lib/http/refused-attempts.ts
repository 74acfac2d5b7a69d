// Puts a refusal of the present request in the trail.
import { headers } from "next/headers";
import { findSession } from "../access/session-lookup";
import {
  type Attempt,
  addToTrail,
  hasTrail,
  type TrailEntry,
  type TrailFacts,
} from "../changes/trail";
import { addressOf } from "../rate-limits/client-address";
import { afterResponse } from "../runtime/after-response";
import type { App } from "../runtime/app";

/** All the work is done after the response, whose time must not tell whom the refusal concerns. */
export async function noteRefusal(
  app: App,
  attempt: Attempt,
  code: NonNullable<TrailEntry["code"]>,
  facts: TrailFacts = {},
): Promise<void> {
  if (!hasTrail(app)) return;
  const [sent, at] = [await headers(), app.now()];
  const clientAddress = addressOf(sent, app.settings.trustedProxies);
  // A token's route pays no heed to a cookie.
  const sessionId = attempt !== "api_token" && (await app.sessionCookie.read(sent, at));
  afterResponse(app, "noting a refusal", async () => {
    const session = sessionId
      ? await app.store
          .open()
          .then((db) => findSession(app, db, sessionId))
          .catch(() => undefined)
      : undefined;
    const who = { actorId: session?.user.id, impersonatorId: session?.impersonator?.id };
    addToTrail(app, [{ name: "refused", at, attempt, code, ...who, ...facts, clientAddress }]);
  });
}
