// One entry for each event and each refused attempt, for the log and for the app's `onEvent`.
import type { ExactCode } from "../protocol/error-codes";
import type { Concerned } from "../protocol/errors";
import { afterResponseOrNow } from "../runtime/after-response";
import type { App } from "../runtime/app";
import { callHook } from "../runtime/hooks";
import { type Outcome, rowOf } from "./event";

/** Each is named here one by one, so that no secret can come along. */
export interface TrailFacts extends Concerned {
  /** The admin who was viewing the app as a user. */
  impersonatorId?: string;
  provider?: string;
  /** Such as a role, a slug or a reason. */
  detail?: string;
}

export type Attempt = "sign_in" | "link" | "change" | "request" | "api_token" | "access";

export interface TrailEntry extends TrailFacts {
  id: string;
  /** What has happened, such as "signed_in", or "refused". A later version may add to these. */
  name: string;
  at: number;
  /** For "refused": what was tried, and why it failed. "forbidden" is a 403 for lack of a role. */
  attempt?: Attempt;
  code?: ExactCode | "forbidden";
  /** The user who has acted. Absent for a stranger, a job, the command line and Foyer itself. */
  actorId?: string;
  /** The name of the job or the command that has acted. */
  job?: string;
  clientAddress?: string;
}

export function hasTrail({ settings, config }: App): boolean {
  return settings.logEvents || config.hooks?.onEvent !== undefined;
}

export async function addChangeToTrail({
  app,
  actor,
  now,
  events,
  subject,
}: Outcome): Promise<void> {
  if (!hasTrail(app)) return;
  const { session, admin, provenUserId, clientAddress } = actor;
  const shared = {
    at: now,
    actorId: admin?.id ?? session?.user.id ?? provenUserId,
    job: admin?.id === null ? admin.name : actor.system,
    impersonatorId: session?.impersonator?.id,
    userId: subject?.userId,
    clientAddress,
  };
  const told = events.filter((event) => !rowOf(app, event).isBookkeeping);
  await addToTrail(
    app,
    told.map((event) => ({ name: event.kind, ...shared, ...rowOf(app, event).trail?.(event) })),
  );
}

/** The hook is told in this order, and no response waits for it. */
export async function addToTrail(app: App, given: Omit<TrailEntry, "id">[]): Promise<void> {
  const entries = given.map((entry) => withoutBlanks({ ...entry, id: crypto.randomUUID() }));
  for (const entry of app.settings.logEvents ? entries : []) app.log("info", "trail", { ...entry });
  if (app.config.hooks?.onEvent)
    await afterResponseOrNow(app, "onEvent", async () => {
      for (const entry of entries) await callHook(app, "onEvent", entry);
    });
}

function withoutBlanks(entry: TrailEntry): TrailEntry {
  return Object.fromEntries(Object.entries(entry).filter(([, value]) => value)) as TrailEntry;
}
