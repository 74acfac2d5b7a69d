// What an event is, and what the table of events says about each kind.
import type { Activity } from "../accounts/activity";
import type { Translator } from "../messages/translator";
import type { Recipient } from "../notices/security";
import type { App } from "../runtime/app";
import type { Actor } from "./actor";
import type { AdminEvent } from "./admin-log";
import type { Effect } from "./effects";
import type { TrailFacts } from "./trail";
import type { Transaction } from "./transaction";

/** Each kind of event, with what it carries. A file that has rows of the table adds their kinds. */
// biome-ignore lint/suspicious/noEmptyInterface: other files add to it, which a type does not allow.
export interface EventKinds {}

export type Event<Kind extends keyof EventKinds = keyof EventKinds> = {
  [One in Kind]: { kind: One } & EventKinds[One];
}[Kind];

/** The user whose account has changed. */
export interface Subject {
  userId: string;
  /** For the admin log. */
  label?: string;
  /** Where a security email goes. */
  addresses?: Recipient[];
  isDeleted?: boolean;
}

/** A whole change. Its first event is what was asked for, and the others have followed from that. */
export interface Outcome {
  app: App;
  actor: Actor;
  now: number;
  events: Event[];
  subject?: Subject;
}

export interface Saving extends Outcome, Pick<Transaction, "db" | "afterCommit"> {
  /** What has followed from this event, as a log keeps it. Only the first event has any. */
  effects: string | null;
}

export interface EventRow<One> {
  /** Makes it so in the database. */
  write?(event: One, saving: Saving): Promise<unknown>;
  /** What a confirmation, the command line, a log and an email say of it, where it follows from another. */
  effect?(event: One): Pick<Effect, "kind"> & Partial<Effect>;
  /** Names what it destroys for good. A form that has not announced that is refused. */
  loss?(event: One): string;
  /** Throws unless the app's `before` hook agrees. */
  consent?(event: One, outcome: Outcome): Promise<void>;
  activity?(
    event: One,
    outcome: Outcome,
  ): Pick<Activity, "kind" | "provider" | "code" | "impersonator"> | undefined;
  /** By default it is about the change's user, and is logged only if it is what an admin asked for. */
  adminLog?(event: One): { action: AdminEvent; subject?: string; detail?: string; isAlways?: true };
  /** What its entry in the trail says, besides its kind, who has acted, and the change's user. */
  trail?(event: One): TrailFacts;
  /** It only keeps rows in order, or repeats a refusal, and so has no entry in the trail. */
  isBookkeeping?: true;
  /** An admin who views the app as a user may ask for it. It must give nobody access, and end nobody's. */
  isOpenToImpersonator?: true;
  /** The first sentence of a security email. */
  mail?(event: One, t: Translator, app: App): string;
  /** Runs after the commit, and must not throw. */
  hooks?(event: One, outcome: Outcome): Promise<unknown>;
}

export type EventRows<Kinds> = { [Kind in keyof Kinds]: EventRow<Kinds[Kind]> };

/** A kind with no row does not compile. */
export type EventTable = EventRows<EventKinds>;

export function rowOf({ events }: Pick<App, "events">, { kind }: Event): EventRow<Event> {
  return events[kind] as EventRow<Event>;
}
