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
import { processWide } from "../config/process-wide";
import type { ExactCode } from "../protocol/error-codes";
import { AuthError } from "../protocol/errors";
import { addressOf } from "../rate-limits/client-address";
import { afterResponse } from "../runtime/after-response";
import type { App } from "../runtime/app";
import { report } from "../runtime/failures";
import { countSignIn } from "../runtime/telemetry";

const names = processWide("names of attempts", () => new WeakMap<object, string>());

/** Says what the request with these headers is trying to do, in case it is refused. */
export function nameAttempt(sent: object, name: string): void {
  names.set(sent, name);
}

/** Logs why an attempt failed, puts it in the trail, and returns the code that may be shown for it. */
export async function reportRefused(
  app: App,
  attempt: Attempt,
  event: string,
  error: unknown,
  provider?: string,
): Promise<ExactCode> {
  const code = await report(app, event, error, provider);
  const concerned = error instanceof AuthError ? error.concerned : undefined;
  await noteRefusal(app, attempt, code, { provider, ...concerned });
  return code;
}

/** All the work is done after the response, whose time must not tell whom the refusal concerns. */
export async function noteRefusal(
  app: App,
  attempt: Attempt,
  code: NonNullable<TrailEntry["code"]>,
  facts: TrailFacts = {},
): Promise<void> {
  if (attempt === "sign_in" || attempt === "link") countSignIn(facts.provider, code);
  if (!hasTrail(app)) return;
  const [sent, at] = [await headers(), app.now()];
  const detail = facts.detail ?? names.get(sent);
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
    await addToTrail(app, [
      { name: "refused", at, attempt, code, ...who, ...facts, detail, clientAddress },
    ]);
  });
}
