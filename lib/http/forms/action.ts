import { headers } from "next/headers";
import { findSession } from "../../access/session-lookup";
import { requireShownTo } from "../../changes/actor";
import type { App } from "../../runtime/app";
import { currentApp } from "../../runtime/current-app";
import { PATH_HEADER, safeReturnTo } from "../../session/return-to";
import { setFromAction } from "../action-cookies";
import { requireWithinLimits } from "../field-limits";
import { leadTo } from "../form-action";
import { nameAttempt, reportRefused } from "../refused-attempts";
import { redirectIn } from "./browser";
import { settleDraft } from "./draft";
import { landingOf, withQuery } from "./landing";
import { keyOf, type Turn, takeTurn } from "./repeat";
import { type Submission, submissionIn } from "./submission";

type Action = (form: FormData) => Promise<unknown>;

/**
 * Gives a server action what every form has: limits on its fields, one outcome for a double click,
 * and a draft if it redirects to an `error` or to a detour. A <Form> acts only for the user who saw it.
 * The action still checks the session. `name` says in the trail what was refused.
 */
export function formAction<Run extends Action>(run: Run, name?: string): Run {
  const action = async (form = new FormData()): Promise<unknown> => {
    // First, since a build goes no further than this.
    const sent = await headers();
    if (name) nameAttempt(sent, name);
    const [app, submission] = [currentApp(), submissionIn(form)];
    const page = submission?.page ?? safeReturnTo(sent.get(PATH_HEADER), app.settings);

    const turn = await admit(app, sent, form, submission).catch(async (cause: unknown) => ({
      repeats: withQuery(page, {
        error: await reportRefused(app, "change", "form refused", cause),
      }),
    }));
    if (turn && "repeats" in turn) return land(app, sent, submission, turn.repeats);
    try {
      const result = await run(form);
      await turn?.record();
      const settled = submission && settleDraft(app.settings, sent, submission);
      if (settled) await setFromAction(settled);
      return result;
    } catch (thrown) {
      await turn?.record(thrown);
      const target = redirectIn(thrown);
      if (submission && target) return land(app, sent, submission, target);
      throw thrown;
    }
  };
  return action as Run;
}

export function formActions<Actions extends Record<string, Action>>(actions: Actions): Actions {
  const entries = Object.entries(actions).map(([name, run]) => [name, formAction(run, name)]);
  return Object.fromEntries(entries);
}

async function admit(
  app: App,
  sent: Headers,
  form: FormData,
  submission?: Submission,
): Promise<Turn | undefined> {
  requireWithinLimits(form);
  if (!submission) return undefined;
  // Not the session's row, which the first click may have deleted. A stranger writes nothing.
  const sessionId = await app.sessionCookie.read(sent, app.now());
  if (!sessionId) return undefined;
  const session = submission.shownTo && (await findSession(app, await app.store.open(), sessionId));
  if (session) requireShownTo(session, submission.shownTo);
  return takeTurn(app, keyOf(sessionId, form));
}

async function land(
  { settings }: App,
  sent: Headers,
  submission: Submission | undefined,
  target: string,
): Promise<never> {
  if (!submission) return leadTo(target);
  const { url, cookie } = landingOf(settings, sent, submission, target);
  if (cookie) await setFromAction(cookie);
  return leadTo(url);
}
