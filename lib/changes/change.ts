// A change is worked out on a copy of the state, with no database. So it can be shown before it is made.
import type { Translator } from "../messages/translator";
import type { ErrorCode } from "../protocol/error-codes";
import { AuthError } from "../protocol/errors";
import { type Actor, refuseImpersonator } from "./actor";
import { describeEffects, type Effect, effectsOf } from "./effects";
import { type Event, type Outcome, rowOf } from "./event";

export interface Change<State> extends Outcome {
  before: State;
  /** A shallow copy. Replace its members, and never alter one in place. */
  state: State;
}

/** Alters the state and adds an event that says so, or throws a refusal. It is pure. */
export type Edit<State> = (change: Change<State>) => void;

export function beginChange<State>(actor: Actor, before: State): Change<State> {
  const { app } = actor;
  return { app, actor, now: app.now(), before, state: { ...before }, events: [] };
}

/** Applies the rules until none adds anything, so that their order cannot matter. */
export function reconcile<State>(change: Change<State>, rules: (Edit<State> | undefined)[]): void {
  for (let count = -1; count < change.events.length; ) {
    count = change.events.length;
    for (const rule of rules) rule?.(change);
  }
}

export function has({ events }: Outcome, kind: Event["kind"]): boolean {
  return events.some((event) => event.kind === kind);
}

export function lossesOf({ app, events }: Outcome): string[] {
  return events.slice(1).flatMap((event) => rowOf(app, event).loss?.(event) ?? []);
}

/** An admin who views the app as a user can ask only for what the table opens to them. */
export function requireOpenToActor({ app, actor, events: [asked] }: Outcome): void {
  if (actor.session && asked && !rowOf(app, asked).isOpenToImpersonator)
    refuseImpersonator(actor.session);
}

/** What a confirmation says. */
export interface Consequences {
  /** Empty if nothing follows. */
  text: string;
  effects: Effect[];
  /** Set if the change would be refused. */
  refusal?: ErrorCode;
  /** For the form's field of this name. */
  announced: string;
}

/** `plan` is the real change, reconciled. Only its commit is left out. */
export function consequencesOf(plan: () => Outcome, t: Translator): Consequences {
  try {
    const outcome = plan();
    requireOpenToActor(outcome);
    const effects = effectsOf(outcome);
    const whose = outcome.actor.admin ? "other" : "own";
    const text = describeEffects(t, effects, { whose });
    return { text, effects, announced: lossesOf(outcome).join(" ") };
  } catch (error) {
    if (!(error instanceof AuthError)) throw error;
    return { text: t.error(error.exactCode), effects: [], refusal: error.code, announced: "" };
  }
}
