// Carries a change's events out, by what the table says of each.

import { recordActivity } from "../accounts/activity";
import { isPlainName } from "../notices/no-links";
import { sendSecurityEmail } from "../notices/security";
import { AuthError } from "../protocol/errors";
import type { Db } from "../store/schema";
import { labelOf } from "./actor";
import { recordAction } from "./admin-log";
import { lossesOf, requireOpenToActor } from "./change";
import { describeEffects, type Effect, effectsOf } from "./effects";
import { type Event, type Outcome, rowOf, type Saving, type Subject } from "./event";
import { addChangeToTrail } from "./trail";
import type { Transaction } from "./transaction";

/** Writes and logs them in this transaction, and has the hooks and the email follow its commit. */
export async function save({ db, afterCommit }: Transaction, outcome: Outcome): Promise<void> {
  const { app, actor, now, events, subject } = outcome;
  requireOpenToActor(outcome);
  requireAnnounced(outcome);
  const effects = effectsOf(outcome);
  const stored = effects.length > 0 ? JSON.stringify(effects) : null;
  const savingOf = (event: Event): Saving => {
    const followed = event === events[0] ? stored : null;
    return { app, actor, now, events, subject, db, afterCommit, effects: followed };
  };
  for (const event of events) await rowOf(app, event).write?.(event, savingOf(event));
  for (const event of events) await log(event, savingOf(event));
  await logImpersonator(db, outcome);
  afterCommit(() => tell(outcome, effects));
}

/** For events that take nothing away, and so need nothing to be loaded or reconciled. */
export function record(
  transaction: Transaction,
  events: Event[],
  subject?: Subject,
): Promise<void> {
  const { actor } = transaction;
  return save(transaction, { app: actor.app, actor, now: actor.app.now(), events, subject });
}

/** Another tab may have added something since this one showed its confirmation. */
export function requireAnnounced(outcome: Outcome): void {
  const announced = outcome.actor.announced?.split(" ");
  if (announced && lossesOf(outcome).some((loss) => !announced.includes(loss)))
    throw new AuthError("nothing_pending", "it would remove more than its confirmation has said");
}

/** Throws unless the app's hooks agree to each event. Call it outside any transaction. */
export async function requireConsents(outcome: Outcome): Promise<void> {
  requireOpenToActor(outcome);
  for (const event of outcome.events) await rowOf(outcome.app, event).consent?.(event, outcome);
}

async function log(event: Event, saving: Saving): Promise<void> {
  const { app, actor, db, now: at, events, subject, effects } = saving;
  const row = rowOf(app, event);
  const activity = row.activity?.(event, saving);
  if (activity && subject && !subject.isDeleted) {
    // The browser of an admin, be it the app's or an organization's, is none of the user's devices.
    const isOther = actor.admin || (actor.session && actor.session.user.id !== subject.userId);
    const { userAgent = "", clientAddress } = isOther ? {} : actor;
    const address = app.settings.keepsAddresses && { clientAddress };
    const who = { userId: subject.userId, userAgent, ...address };
    await recordActivity(db, { ...who, ...activity, effects, at });
  }

  const entry = row.adminLog?.(event);
  if (entry && (entry.isAlways || (actor.admin && event === events[0]))) {
    const user = actor.session?.user;
    await recordAction(db, {
      action: entry.action,
      actor_id: actor.admin?.id ?? user?.id ?? null,
      actor: actor.admin?.name ?? (user ? labelOf(user) : "The app"),
      user_id: entry.subject === undefined ? (subject?.userId ?? null) : null,
      subject: entry.subject ?? subject?.label ?? "",
      detail: entry.detail ?? "",
      effects,
      created_at: at,
    });
  }
  for (const feature of app.features) if (feature.log) await feature.log(event, saving);
}

/** Whatever an admin changes in a user's name is in the admin log, under both names. */
async function logImpersonator(
  db: Db,
  { app, actor, now, events: [asked] }: Outcome,
): Promise<void> {
  const { user, impersonator } = actor.session ?? {};
  if (!user || !impersonator || !asked) return;
  const [what, { detail } = {}] = [
    asked.kind.replaceAll("_", " "),
    rowOf(app, asked).trail?.(asked),
  ];
  await recordAction(db, {
    action: "act_as",
    actor_id: impersonator.id,
    actor: impersonator.label,
    user_id: user.id,
    subject: labelOf(user),
    detail: detail ? `${what}, ${detail}` : what,
    created_at: now,
  });
}

async function tell(outcome: Outcome, effects: Effect[]): Promise<void> {
  const { app, actor, events, subject } = outcome;
  await addChangeToTrail(outcome);
  // What was asked for comes last, so that its hook finds all else done.
  for (const event of [...events.slice(1), ...events.slice(0, 1)])
    await rowOf(app, event).hooks?.(event, outcome);
  actor.onEffects?.(effects);

  const headline = events.find((event) => rowOf(app, event).mail);
  if (!headline || !subject?.addresses || subject.isDeleted) return;
  const safe = effects.map((effect) => ({
    ...effect,
    names: effect.names.filter(isPlainName),
  }));
  const { userId, addresses } = subject;
  await sendSecurityEmail(app, { userId, addresses, byAdmin: Boolean(actor.admin) }, (t) =>
    [
      rowOf(app, headline).mail?.(headline, t, app) ?? "",
      describeEffects(t, safe, { when: "past" }),
    ].filter(Boolean),
  );
}
