// What a run has to reach, or its passing would say little.
import type { Model } from "./rules/model";
import type { Actor } from "./steps/step";

const REFUSALS = [
  ...["account_disabled", "already_member", "api_token_unknown", "attempt_expired"],
  ...["current_password_wrong", "email_in_use", "gate", "invitation_ended", "invitation_not_yours"],
  ...["join_refused", "last_identity", "last_owner", "member_unknown", "must_enrol"],
  ...["nothing_pending", "password_wrong", "reauthentication_required", "requirement_unmet"],
  ...["role_lost", "role_too_high", "second_factor_wrong", "slug_taken", "sole_owner"],
  ...["invitation_refused", "unauthenticated", "403", "404"],
  ...[
    "impersonating",
    "user_is_admin",
    "user_switched",
    "bot_check_failed",
    "email_refused",
    "not_mailed",
  ],
];
const EFFECTS = [
  ...[
    "signOut",
    "removePasskeys",
    "removePassword",
    "removeAuthenticator",
    "endTokens",
    "stopTokens",
  ],
  ...["endOrganizationTokens", "stopOrganizationTokens", "endInvitations", "deleteOrganizations"],
  ...["leaveOrganizations", "removeMembers"],
];
/** These are there to be refused. */
const NEVER_SUCCEED = [
  ...[
    "answer with a used code",
    "answer with another user's code",
    "take one of the user's steps while viewing",
  ],
  "create an organization while viewing",
  "send one of the admin's own forms while viewing",
  "send a form with no answer to the bot check",
  "send a form with a used answer to the bot check",
  "ask for a code as a newcomer while emails are rationed",
  "ask for a code at an address that the hook refuses",
];

interface Taken {
  kind: string;
  outcome: string;
  by?: Actor;
  model: Model;
}

const signsEveryoneOut = ({ kind, outcome }: Taken) =>
  kind.startsWith("sign everyone out") && outcome === "ok";
const hasEnded = ({ sessions }: Model, when: string) =>
  sessions.some((one) => one.endedWhen === when);
const ended =
  (wanted: string, code: string) =>
  ({ kind, outcome }: Taken) =>
    kind === wanted && outcome === code;

/** What neither the kind of a step nor its outcome shows alone. */
const SITUATIONS: Record<string, (taken: Taken) => boolean> = {
  "a job signs everyone out": (taken) => signsEveryoneOut(taken) && typeof taken.by === "string",
  "the console signs everyone out": (taken) =>
    signsEveryoneOut(taken) && typeof taken.by === "object",
  "a cleanup after everyone was signed out": ({ kind, model }) =>
    kind === "clean up" && hasEnded(model, "everyone was signed out"),
  "a view is refused to a non-admin": ended("begin to view a user", "role_lost"),
  "a view ends with its admin's session": ({ model }) =>
    hasEnded(model, "its admin's session ended"),
  "a view ends with its admin's role": ({ model }) => hasEnded(model, "its admin lost that role"),
  "a view's browser signs in again": ({ model }) =>
    model.sessions.some(
      (one) => one.impersonator && one.endedWhen === "its browser signed in again",
    ),
  "a missing answer is refused": ended(
    "send a form with no answer to the bot check",
    "bot_check_failed",
  ),
  "a used answer is refused": ended(
    "send a form with a used answer to the bot check",
    "bot_check_failed",
  ),
};

export function goalsMet(kind: string, outcome: string, by: Actor | undefined, model: Model) {
  const taken = { kind, outcome, by, model };
  return [...Object.keys(SITUATIONS).filter((name) => SITUATIONS[name](taken)), ...model.met];
}

export function goalsFor(kinds: string[]) {
  return [
    ...kinds.filter((kind) => !NEVER_SUCCEED.includes(kind)),
    ...["an old tab", "an outgrown dialog"],
    ...Object.keys(SITUATIONS),
    ...REFUSALS,
    ...EFFECTS,
  ];
}
