import { english } from "../messages/translator";
import { type Page, pageOf } from "../store/paging";
import { insertRow } from "../store/rows";
import type { AdminLogRow, Db } from "../store/schema";
import { describeEffects, storedEffects } from "./effects";

/** Each event of the log, with the `action` that is nearest to it, and the words for it. */
const EVENTS = {
  grant: ["grant", "granted a role to"],
  revoke: ["revoke", "revoked a role of"],
  disable: ["disable", "disabled"],
  enable: ["enable", "enabled"],
  sign_out: ["sign_out", "signed out"],
  sign_out_everyone: ["sign_out", "signed out"],
  impersonate: ["grant", "began to view the app as"],
  act_as: ["grant", "acted while viewing the app as"],
  stop_impersonating: ["sign_out", "stopped viewing the app as"],
  delete: ["delete", "deleted"],
  invite: ["invite", "invited"],
  withdraw: ["withdraw", "withdrew the invitation for"],
  end_invitation: ["withdraw", "made a change that ended the invitation for"],
  attach: ["attach", "attached an account to"],
  release: ["release", "released the email address of"],
  reset_second_factor: ["revoke", "reset the second factor of"],
  revoke_api_token: ["revoke", "revoked an API token of"],
  revoke_app: ["revoke", "disconnected an app of"],
  import: ["invite", "imported"],
  import_roles: ["grant", "imported the roles of"],
  create_organization: ["grant", "created an organization for"],
  add_member: ["grant", "added the member"],
  change_member_role: ["grant", "changed the role of the member"],
  remove_member: ["revoke", "removed the member"],
  tie_provider: ["attach", "tied a provider to"],
  untie_provider: ["revoke", "untied the provider of"],
  open_registration: ["enable", "let new users register through the provider of"],
  close_registration: ["disable", "stopped new users from registering through the provider of"],
  trust_provider: ["enable", "had the app believe any address from"],
  lift_requirements: ["revoke", "lifted the requirements of"],
  vouch_for_domain: ["attach", "vouched for a domain of"],
  remove_domain: ["revoke", "removed a domain of"],
  save_connection: ["attach", "set up single sign-on for"],
  remove_connection: ["revoke", "removed the single sign-on of"],
  create_directory_token: ["grant", "created a SCIM token for"],
  revoke_directory_token: ["revoke", "revoked a SCIM token of"],
} as const satisfies Record<string, [AdminAction["action"], string]>;

export type AdminEvent = keyof typeof EVENTS;

const REVOCATIONS = { reset_second_factor: "second factor", revoke_api_token: "API token" };

export type Revocation = keyof typeof REVOCATIONS;

const isKnown = (event: string): event is AdminEvent => Object.hasOwn(EVENTS, event);
const isRevocation = (event: string): event is Revocation => Object.hasOwn(REVOCATIONS, event);

export interface AdminAction {
  id: string;
  /** The nearest of these to `event`. Apps' own pages list them all, so there will be no more. */
  action:
    | "grant"
    | "revoke"
    | "disable"
    | "enable"
    | "sign_out"
    | "delete"
    | "invite"
    | "withdraw"
    | "attach"
    | "release";
  /** Exactly what happened, such as "remove_member". A later version may add to these. */
  event: string;
  /** The words for it, which go between `actor` and `subject`. */
  verb: string;
  /** Set where a "revoke" took a second factor or a token. */
  revocation?: Revocation;
  /** Null for the command line or a job. */
  actorId: string | null;
  /** `actor` and `subject` are the names that the two had at the time. */
  actor: string;
  /** Null for an invitation or an organization. */
  userId: string | null;
  subject: string;
  /** The roles, the identity or the email address that it was about. */
  detail: string;
  /** What followed from it, as a sentence. Empty if nothing did. */
  effects: string;
  at: number;
}

export async function recordAction(
  db: Db,
  row: Omit<AdminLogRow, "id"> & { action: AdminEvent },
): Promise<void> {
  await insertRow(db, "foyer_admin_log", { id: crypto.randomUUID(), ...row });
}

export async function listActions(
  db: Db,
  { userId, after }: { userId?: string; after?: string },
): Promise<Page<AdminAction>> {
  const entries = db
    .selectFrom("foyer_admin_log")
    .selectAll()
    .where((where) => where.and({ user_id: userId }));
  const { items, next } = await pageOf(entries, after);
  return { items: items.map(actionOf), next };
}

function actionOf({ id, action: event, actor, subject, detail, ...row }: AdminLogRow): AdminAction {
  // One from a newer version is shown by its stored name.
  const [action, verb] = isKnown(event) ? EVENTS[event] : [event as AdminAction["action"], event];
  return {
    id,
    action,
    event,
    verb,
    actor,
    subject,
    detail,
    ...(isRevocation(event) && { revocation: event, detail: detail || REVOCATIONS[event] }),
    actorId: row.actor_id,
    userId: row.user_id,
    effects: describeEffects(english, storedEffects(row.effects), { when: "past", whose: "other" }),
    at: row.created_at,
  };
}
