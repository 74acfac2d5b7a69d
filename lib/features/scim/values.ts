// Reads what a client has sent. SCIM's names are the same in any case.
import { emailKey } from "../../mail/email-key";
import { isObject } from "../../protocol/json";
import { isStorableText } from "../../store/values";
import { invalid } from "./errors";
import { MAX_FIELD_LENGTH } from "./limits";

export const URNS = {
  user: "urn:ietf:params:scim:schemas:core:2.0:User",
  group: "urn:ietf:params:scim:schemas:core:2.0:Group",
  enterprise: "urn:ietf:params:scim:schemas:extension:enterprise:2.0:User",
};

export function isSame(one: unknown, other: unknown): boolean {
  return textOf(one)?.toLowerCase() === (textOf(other)?.toLowerCase() ?? false);
}

/** The name as this object spells it. */
export function keyIn(object: object, name: string): string | undefined {
  return Object.keys(object).find((key) => key.length === name.length && isSame(key, name));
}

export function field(object: unknown, name: string): unknown {
  if (!isObject(object)) return undefined;
  const key = keyIn(object, name);
  return key === undefined ? undefined : object[key];
}

export function textOf(value: unknown): string | undefined {
  return ["string", "number", "boolean"].includes(typeof value) ? String(value) : undefined;
}

/** Entra sends "True" and "False". */
export function flagOf(value: unknown): boolean | undefined {
  if (isSame(value, "true")) return true;
  return isSame(value, "false") ? false : undefined;
}

export function listOf(value: unknown): unknown[] {
  if (value === undefined || value === null) return [];
  return Array.isArray(value) ? value : [value];
}

export function fitsColumn(text: string): boolean {
  return text.length <= MAX_FIELD_LENGTH && isStorableText(text);
}

/** For an attribute that has a column. Null if it is absent or blank. */
export function columnOf(name: string, value: unknown): string | null {
  const text = textOf(value ?? "");
  if (text !== undefined && fitsColumn(text)) return text.trim() ? text : null;
  throw invalid("invalidValue", `${name} must be text of up to ${MAX_FIELD_LENGTH} characters.`);
}

export function requiredColumnOf(name: string, value: unknown): string {
  const text = columnOf(name, value);
  if (text === null) throw invalid("invalidValue", `${name} is required.`);
  return text;
}

/** The one spelling by which a name or an address is looked up. */
export function keyOf(text: string): string {
  const lower = text.trim().toLowerCase();
  return lower.includes("@") ? emailKey(lower) : lower;
}

/** Whether it could be one of ours. Any other is never sent to the database. */
export function isId(text: string): boolean {
  return /^[\da-f-]{36}$/.test(text);
}
