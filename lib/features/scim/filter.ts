// Parses the filters that directories send: comparisons with `eq`, joined by `and`.
import { parseJson } from "../../protocol/json";
import { invalid, type ScimError } from "./errors";
import { MAX_FILTER_LENGTH } from "./limits";
import { isSame } from "./values";

export interface Condition {
  /** Without its schema, and with a dot before a sub-attribute. */
  name: string;
  value: string;
}

const TOKEN = /"(?:[^"\\]|\\.)*"|[^\s"[\]()]+|\S/g;
const NAME = /^[a-z$][\w$.-]*$/i;

export function unsupportedFilter(): ScimError {
  return invalid(
    "invalidFilter",
    "A filter can only use eq and and, on id, externalId, userName, the work email address, and a group's displayName and members.",
  );
}

/** `emails[type eq "work"].value eq "x"` is two conditions, on `emails.type` and `emails.value`. */
export function parseFilter(text: string): Condition[] | undefined {
  if (text.length > MAX_FILTER_LENGTH) return undefined;
  const tokens = [...(text.match(TOKEN) ?? [])];
  const conditions = conjunction(tokens, "");
  return tokens.length === 0 ? conditions : undefined;
}

function conjunction(tokens: string[], parent: string): Condition[] | undefined {
  const conditions: Condition[] = [];
  do {
    const found = term(tokens, parent);
    if (!found) return undefined;
    conditions.push(...found);
  } while (take(tokens, "and"));
  return conditions;
}

function term(tokens: string[], parent: string): Condition[] | undefined {
  const name = tokens.shift()?.split(":").at(-1) ?? "";
  if (!NAME.test(name)) return undefined;
  if (parent || !take(tokens, "[")) return comparison(tokens, parent + name);

  const inner = conjunction(tokens, `${name}.`);
  if (!inner || !take(tokens, "]")) return undefined;
  if (!tokens[0]?.startsWith(".")) return inner;
  const outer = comparison(tokens, name + tokens.shift());
  return outer && [...inner, ...outer];
}

function comparison(tokens: string[], name: string): Condition[] | undefined {
  const token = take(tokens, "eq") && tokens.shift();
  if (!token || /^[[\]()]$/.test(token)) return undefined;
  // Entra's guide has a value with no quotes.
  const value = token.startsWith('"') ? parseJson(token) : token;
  return typeof value === "string" ? [{ name, value }] : undefined;
}

function take(tokens: string[], word: string): boolean {
  return isSame(tokens[0], word) && tokens.shift() !== undefined;
}
