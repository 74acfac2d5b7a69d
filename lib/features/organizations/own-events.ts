// Lets the app's own code write to an organization's log.
import type { Actor } from "../../changes/actor";
import { record } from "../../changes/record";
import { transact } from "../../changes/transaction";
import { cleanText } from "../../protocol/claims";
import { quote } from "../../protocol/errors";
import type { App } from "../../runtime/app";
import { currentApp } from "../../runtime/current-app";
import type { OwnEventName } from "../../runtime/declared-names";
import { requireOrganizations } from "./change";
import { type Insider, requireChecked } from "./checked";
import { labelOf } from "./log";
import { holdOrganization, unknownOrganization } from "./records";

const MAX_LENGTH = 200;

/** For code that no user runs, such as a webhook. The log shows `job` as who has acted. */
export interface Job {
  organizationId: string;
  job: string;
}

interface Author {
  actor: Actor;
  organizationId: string;
  label: string;
  userId?: string;
}

/** Writes one of `organizations.events` to the organization's log. A long text is cut short. */
export async function logEvent(
  by: Insider | Job,
  name: OwnEventName,
  { subject = "", detail = "" }: { subject?: string; detail?: string } = {},
): Promise<void> {
  const app = currentApp();
  requireOrganizations(app);
  if (!Object.hasOwn(app.config.organizations?.events ?? {}, name))
    throw new Error(
      `logEvent() was given the event ${quote(name)}, which organizations.events in auth.config.ts does not name`,
    );
  const { actor, organizationId, label, userId } = authorOf(app, by);
  const texts = { subject: capped(subject, "subject"), detail: capped(detail, "detail") };
  // Not a change of the organization, or a busy log would keep outdating the answers of its hooks.
  await transact(actor, [], async (transaction) => {
    if (!(await holdOrganization(transaction.db, app.store.dialect, organizationId)))
      throw unknownOrganization(organizationId);
    const event = { organizationId, userId, name, actor: label, ...texts };
    await record(transaction, [{ kind: "app_event", ...event }]);
  });
}

function authorOf(app: App, by: Insider | Job): Author {
  if (!(by && "job" in by)) {
    const { organizationId, user, session } = requireChecked(by, "logEvent");
    return {
      actor: { app, session, provenUserId: user.id },
      organizationId,
      label: labelOf(user),
      userId: user.id,
    };
  }
  const label = capped(by.job, "job");
  if (!label)
    throw new Error("logEvent() needs a job's name, which the log shows as who has acted");
  const organizationId = capped(by.organizationId, "organizationId");
  return { actor: { app, admin: { id: null, name: label } }, organizationId, label };
}

/** Cut and not refused, since what the entry tells of has happened by now. */
function capped(text: unknown, what: string): string {
  if (typeof text !== "string") throw new TypeError(`logEvent() takes a string as its ${what}`);
  const raw = text.slice(0, 2 * MAX_LENGTH).toWellFormed();
  const characters = [...raw];
  const isCut = raw.length < text.length || characters.length > MAX_LENGTH;
  return cleanText(isCut ? `${characters.slice(0, MAX_LENGTH - 1).join("")}…` : raw);
}
