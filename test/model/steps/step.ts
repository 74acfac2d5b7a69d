// What a step is, and the choices that many kinds of step share.

import type { Effect } from "../rules/effects";
import { isRecent, mustEnrol, requireSession } from "../rules/grants";
import { type Account, isLive, type Organization, refuseIf, type Session } from "../rules/model";
import { outcomeOf } from "../world/outcomes";
import type { World } from "../world/world";

export interface Consequences {
  effects: Effect[];
  refusal?: string;
  announced?: string;
}

/** Where the app says what follows from a change. */
export interface Report {
  subject: Account | Organization;
  log: "activity" | "foyer_admin_log" | "foyer_organization_log";
  /** The records that the change is about, which its effects leave out. */
  asked?(): unknown[];
  /** Resolves to undefined where the page does not open. */
  readDialog?(): Promise<Consequences | undefined>;
  /** What another tab may do while the dialog is open, so that it no longer says enough. */
  meanwhile?(): Step | undefined;
}

/** A session, or the name of a job. */
export type Actor = Session | string;

export interface Step {
  words: string;
  /** Set if it only prepares the kind that was drawn, and counts as this one. */
  kind?: string;
  /** Who sends it, asked just before. It is absent for strangers and providers. */
  by?(): Actor | undefined;
  /** From a view's browser, it acts in the admin's own name. */
  actsAsOwn?: boolean;
  /** The manual lets an admin do it while viewing the app as a user. */
  isOpenToImpersonator?: boolean;
  /** The app's own code calls `admin()`, and is thrown a refusal, of which the trail is not told. */
  isCall?: boolean;
  /** It begins at a page, which asks for a recent sign-in before anything has been tried. */
  opensPage?: boolean;
  /** It happens around the app, and is no request to it. */
  isHappening?: boolean;
  /** Does it to the app, and resolves to the outcome. */
  send(announced?: string): Promise<string>;
  /** Then does it to the model, as that is by now. It throws a Refusal, or returns any other outcome than "ok". */
  rule(): unknown;
  report?: Report;
  /** It can be left open in a tab, and sent many steps later. */
  canWait?: boolean;
}

/** Each kind's weight, and how one is drawn. That gives nothing while none is possible. */
export type Steps = Record<
  string,
  [weight: number, draw: (world: World) => Step | undefined | Promise<Step | undefined>]
>;

/** Mostly one that may make changes, and for which `isPromising` holds. */
export function someSession({ dice, model }: World, isPromising = (_: Session): unknown => true) {
  const candidates = [...model.sessions.filter(isLive), ...model.sessions.slice(-2)];
  return dice.mostly(
    candidates,
    (one) => isLive(one) && isRecent(model, one) && !mustEnrol(model, one) && isPromising(one),
  );
}

export const named = ({ name, account }: Pick<Session, "name" | "account">) =>
  `${account.name} (${name})`;

/** An old tab sends the cookie of whoever has signed in last in its browser. */
export function latestIn(session: Session): Session {
  return session.successor ? latestIn(session.successor) : session;
}

interface Form extends Pick<Step, "words" | "report" | "isOpenToImpersonator"> {
  action: (form: FormData) => Promise<unknown>;
  fields?: Record<string, string | undefined>;
  /** What the action checks before it looks at whom the form was shown to. */
  guard?(session: Session): void;
  /** `result` is what the action has resolved to. */
  rule(session: Session, result): unknown;
}

/** A server action's form, as it is shown in this session. */
export function formIn(world: World, shownIn: Session, form: Form): Step {
  let result: unknown;
  return {
    words: `${named(shownIn)} ${form.words}`,
    report: form.report,
    canWait: true,
    isOpenToImpersonator: form.isOpenToImpersonator,
    by: () => latestIn(shownIn),
    async send(announced) {
      const fields = { ...form.fields, shownTo: shownIn.account.id, announced };
      result = await world.open(latestIn(shownIn).browser, form.action, fields);
      return outcomeOf(result);
    },
    rule() {
      const session = latestIn(shownIn);
      requireSession(world.model, session);
      form.guard?.(session);
      refuseIf(session.account !== shownIn.account, "user_switched");
      return form.rule(session, result);
    },
  };
}
