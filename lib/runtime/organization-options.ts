// `organizations` in auth.config.ts, and what the start checks of it.
import { type OwnText, textsOf } from "../messages/own-text";

/** Every member has one of these. */
export const RANKS = ["owner", "admin", "member"];

export interface OrganizationOptions {
  /** The app's own, which a member can hold beside their rank of owner, admin or member. */
  roles?: string[];
  /** How those are shown, as in `{ agent: { en: "Agent", de: "Bearbeiter" } }`. */
  roleLabels?: Record<string, OwnText>;
  /** The ranks and roles that hold each. Owners and admins hold only those that list them. */
  permissions?: Record<string, readonly string[]>;
  /** What `logEvent` can write. `label` is for the filter, and `text` may name {actor}, {subject} and {detail}. */
  events?: Record<string, Record<"label" | "text", OwnText>>;
  /** Set it to false, and only the app's admins create organizations. */
  usersCanCreate?: boolean;
  /** Whether a member's invitation lets someone register while registration is closed. */
  invitationsOpenRegistration?: boolean;
}

const NO_TEXT = 'must be a text, or one for each language, as in { en: "…", de: "…" }';

export function organizationProblems(options: OrganizationOptions = {}): string[] {
  const { roles = [], roleLabels = {}, permissions = {}, events = {} } = options;
  const faults = [
    ...Object.entries(permissions).map(([name, holders]) => [
      `permissions["${name}"]`,
      faultInHolders(holders, [...RANKS, ...roles]),
    ]),
    ...Object.entries(roleLabels).map(([role, label]) => [
      `roleLabels["${role}"]`,
      roles.includes(role) ? faultInLabel(label) : "is for a role that organizations.roles lacks",
    ]),
    ...Object.entries(events).flatMap(([name, event]) => [
      [`events["${name}"].label`, faultInLabel(event?.label)],
      [`events["${name}"].text`, faultInSentence(event?.text)],
    ]),
  ];
  return faults.flatMap(([option, fault]) =>
    fault ? `organizations.${option} in auth.config.ts ${fault}` : [],
  );
}

function faultInHolders(holders: unknown, known: string[]): string | undefined {
  if (!Array.isArray(holders)) return 'must be a list of roles, such as ["owner", "admin"]';
  const unknown = holders.filter((role) => !known.includes(role));
  if (unknown.length === 0) return undefined;
  return `names the role ${JSON.stringify(unknown[0])}, which is not one of: ${known.join(", ")}. Correct it, or add it to organizations.roles`;
}

function faultInLabel(label: unknown): string | undefined {
  return textsOf(label) ? undefined : NO_TEXT;
}

function faultInSentence(sentence: unknown): string | undefined {
  const texts = textsOf(sentence);
  if (!texts) return NO_TEXT;
  const [unknown] = /\{(?!(?:actor|subject|detail)\})[^}]*\}?/.exec(texts.join("\n")) ?? [];
  return unknown && `has ${unknown}, but is given only {actor}, {subject} and {detail}`;
}
