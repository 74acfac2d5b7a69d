// Applies operations to a person's attributes. They are kept much as they were sent, since Entra
// sends again whatever it does not read back.
import { isObject, type JsonObject } from "../../protocol/json";
import { invalid } from "./errors";
import type { Condition } from "./filter";
import { MAX_ATTRIBUTES_LENGTH, MAX_ENTRIES } from "./limits";
import type { Operation } from "./operations";
import { field, flagOf, isSame, keyIn, listOf, textOf, URNS } from "./values";

/** These come first when there is no room for all. */
const USED = ["userName", "externalId", "emails", "name", "displayName"];
/** They are answered in this spelling, however they were sent. */
const SPELLINGS = [
  ...USED,
  "givenName",
  "familyName",
  "formatted",
  "value",
  "type",
  "primary",
  URNS.enterprise,
];
const READ_ONLY = ["id", "meta", "schemas", "groups"];
const NEVER_KEPT = /password$|^__proto__$/i;
const MAX_DEPTH = 4;

export interface Profile {
  attributes: JsonObject;
  isActive: boolean;
}

/** A request that does not mention `active` leaves it as it is. */
export function applyOperations(old: Profile, operations: Operation[]): Profile {
  const attributes = structuredClone(old.attributes);
  let { isActive } = old;
  for (const operation of operations) {
    const { schema, name } = operation;
    if (schema) apply(objectAt(attributes, schema), operation);
    else if (isSame(name, "active")) isActive = activeIn(operation) ?? isActive;
    else if (!READ_ONLY.some((one) => isSame(name, one))) apply(attributes, operation);
  }
  return { attributes: withinLimit(attributes), isActive };
}

function activeIn({ op, value }: Operation): boolean | undefined {
  if (op === "remove" || value === null) return undefined;
  const flag = flagOf(value);
  if (flag === undefined) throw invalid("invalidValue", "active must be true or false.");
  return flag;
}

function apply(parent: JsonObject, operation: Operation): void {
  const { op, name, filter, subName } = operation;
  const [value, current] = [op === "remove" ? null : operation.value, field(parent, name)];
  if (filter) put(parent, name, editEntries(listOf(current), filter, subName, value));
  else if (subName && Array.isArray(current))
    put(parent, name, editEntries(current, [], subName, value));
  else if (subName) put(objectAt(parent, name), subName, value);
  else if (op === "replace" || !Array.isArray(current)) put(parent, name, value);
  else put(parent, name, editList(current, operation));
}

/** A remove that names no entries takes them all. */
function editList(current: unknown[], { op, value }: Operation): unknown[] {
  const sent = listOf(value).slice(0, MAX_ENTRIES);
  const named = new Set(sent.map(identify));
  const others = current.filter((entry) => !named.has(identify(entry)));
  if (op === "remove") return value === undefined || value === null ? [] : others;
  if (sent.some((entry) => flagOf(field(entry, "primary"))))
    for (const entry of others.filter(isObject)) if (entry.primary) entry.primary = false;
  return [...others, ...sent];
}

function identify(entry: unknown): string {
  return textOf(field(entry, "value"))?.toLowerCase() ?? JSON.stringify(entry);
}

function editEntries(
  entries: unknown[],
  filter: Condition[],
  subName: string | undefined,
  value: unknown,
): unknown[] {
  const matching = entries
    .filter(isObject)
    .filter((entry) => filter.every((one) => isSame(field(entry, one.name), one.value)));
  // An entry is nothing without its value.
  if (value === null && (!subName || isSame(subName, "value")))
    return entries.filter((entry) => !matching.some((one) => one === entry));

  const isMissing = matching.length === 0 && value !== null;
  const added = isMissing ? [Object.fromEntries(filter.map((one) => [one.name, one.value]))] : [];
  const changes = subName ? { [subName]: value } : listOf(value)[0];
  for (const entry of [...matching, ...added]) merge(entry, changes, 1);
  return [...entries, ...added];
}

function objectAt(parent: JsonObject, name: string): JsonObject {
  if (!isObject(field(parent, name))) put(parent, name, {});
  const object = field(parent, name);
  return isObject(object) ? object : {};
}

/** Every value gets in through here. An object is merged into the one that is there, and null removes. */
function put(parent: JsonObject, name: string, value: unknown, depth = 0): void {
  const known = keyIn(parent, name);
  const key = known ?? SPELLINGS.find((one) => isSame(one, name)) ?? name;
  const isFull = !known && Object.keys(parent).length >= MAX_ENTRIES;
  if (NEVER_KEPT.test(name) || isFull || depth > MAX_DEPTH) return;

  if (value === null) delete parent[key];
  else if (key === "primary") parent[key] = flagOf(value) ?? false;
  else if (isSame(key, "manager") && typeof value === "string") parent[key] = { value };
  else parent[key] = copyOf(value, depth, known && parent[known]);
}

function copyOf(value: unknown, depth: number, current?: unknown): unknown {
  if (isObject(value)) return merge(isObject(current) ? current : {}, value, depth + 1);
  if (!Array.isArray(value)) return value;
  const entries = value.slice(0, MAX_ENTRIES).filter((one) => one !== null && !Array.isArray(one));
  return entries.map((entry) => copyOf(entry, depth));
}

function merge(target: JsonObject, changes: unknown, depth: number): JsonObject {
  for (const [name, value] of Object.entries(isObject(changes) ? changes : {}).slice(
    0,
    MAX_ENTRIES,
  ))
    put(target, name, value, depth);
  return target;
}

/** Keeps each attribute whole or not at all, so that one which we do not use fails no request. */
function withinLimit(attributes: JsonObject): JsonObject {
  let room = MAX_ATTRIBUTES_LENGTH;
  const kept: JsonObject = {};
  for (const name of new Set([...USED, ...Object.keys(attributes)])) {
    const text = JSON.stringify(attributes[name]) ?? "{}";
    if (text === "{}" || name.length + text.length > room) continue;
    room -= name.length + text.length;
    kept[name] = attributes[name];
  }
  return kept;
}
