// Roles in a form, and in the query of its confirmation. "rank" is a choice, and each "role:<name>" is
// a box. A form that has only "role", as an app's copy of an older page has, replaces them all.
import { SHOWN_PREFIX } from "../../http/forms/browser";
import { changedField, field } from "../../http/forms/submission";
import type { RoleChange } from "./roles";

const BOX = "role:";

type Read = (name: string) => string | undefined;

function changeIn(names: string[], read: Read): RoleChange {
  const boxes = [...new Set(names)].filter((name) => name.startsWith(BOX));
  const whole = boxes.length === 0 && !names.includes("rank") ? read("role") : undefined;
  if (whole !== undefined) return [whole];
  const those = (values: (string | undefined)[]): string[] =>
    boxes.filter((box) => values.includes(read(box))).map((box) => box.slice(BOX.length));
  const rank = names.includes("rank") ? read("rank") : undefined;
  return { rank, give: those(["on"]), take: those(["", "off"]) };
}

/** A box that is not ticked sends only the value that it was shown with. */
function namesIn(form: FormData): string[] {
  return [...form.keys()].map((name) =>
    name.startsWith(SHOWN_PREFIX) ? name.slice(SHOWN_PREFIX.length) : name,
  );
}

/** For a form that edits a member: only what the person has changed. */
export function changedRoles(form: FormData): RoleChange {
  return changeIn(namesIn(form), (name) => changedField(form, name));
}

/** For a form that starts from nothing: all that it says. */
export function chosenRoles(form: FormData): string[] {
  return wholeOf(changeIn(namesIn(form), (name) => field(form, name)));
}

/** The same for the query that `roleFields` has made of those. */
export function chosenRolesIn(query: Record<string, string | undefined>): string[] {
  return wholeOf(rolesInQuery(query));
}

function wholeOf(change: RoleChange): string[] {
  return Array.isArray(change) ? change : [change.rank ?? "", ...change.give];
}

export function rolesInQuery(query: Record<string, string | undefined>): RoleChange {
  return changeIn(Object.keys(query), (name) => query[name]);
}

/** For a query, or for a form's hidden fields. */
export function roleFields(change: RoleChange): Record<string, string> {
  const [first = "", ...others] = Array.isArray(change) ? change : [];
  if (Array.isArray(change) && others.length === 0) return { role: first };
  const { rank, give, take } = Array.isArray(change)
    ? { rank: first, give: others, take: [] }
    : change;
  return Object.fromEntries([
    ...(rank === undefined ? [] : [["rank", rank]]),
    ...give.map((role) => [BOX + role, "on"]),
    ...take.map((role) => [BOX + role, "off"]),
  ]);
}
