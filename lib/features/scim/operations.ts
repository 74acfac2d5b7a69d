// Turns a PATCH, or a whole resource, into a list of operations that each have a path.
import { quote } from "../../protocol/errors";
import { isObject, type JsonObject } from "../../protocol/json";
import { invalid } from "./errors";
import { type Condition, parseFilter } from "./filter";
import { MAX_FILTER_LENGTH, MAX_OPERATIONS } from "./limits";
import { field, isSame, URNS } from "./values";

const OPS = ["add", "replace", "remove"] as const;
const PATH = /^([a-z$][\w$-]*)(?:\[(.*)\])?(?:\.([a-z$][\w$-]*))?$/is;

export interface Path {
  /** The extension that the attribute belongs to. */
  schema?: string;
  /** An attribute, or a whole extension. */
  name: string;
  /** Picks among the entries of a list. */
  filter?: Condition[];
  subName?: string;
}

export interface Operation extends Path {
  op: (typeof OPS)[number];
  value: unknown;
}

export function operationsOfPatch(body: JsonObject): Operation[] {
  const sent = field(body, "Operations");
  if (!Array.isArray(sent) || sent.length === 0)
    throw invalid("invalidSyntax", "A PATCH needs a list of Operations.");
  return withinLimit(withinLimit(sent).flatMap(parseOperation));
}

/** Each key is read as a path, as Entra means it. One that is no path cannot be an attribute of ours. */
export function operationsOfResource(
  resource: JsonObject,
  op: Operation["op"] = "replace",
): Operation[] {
  return withinLimit(Object.entries(resource)).flatMap(([key, value]) => {
    if (isSame(key, URNS.user) || isSame(key, URNS.group))
      return isObject(value) ? operationsOfResource(value, op) : [];
    const path = parsePath(key, value);
    return path ? { op, ...path, value } : [];
  });
}

function withinLimit<Item>(items: Item[]): Item[] {
  if (items.length <= MAX_OPERATIONS) return items;
  throw invalid("tooMany", `A request can have ${MAX_OPERATIONS} operations or attributes.`);
}

function parseOperation(sent: unknown): Operation[] {
  const op = OPS.find((one) => isSame(field(sent, "op"), one));
  const [text, value] = [field(sent, "path") ?? "", field(sent, "value")];
  if (!op) throw invalid("invalidSyntax", "An operation's op must be add, replace or remove.");
  if (text === "") {
    if (op === "remove") throw invalid("noTarget", "A remove needs a path.");
    if (isObject(value)) return operationsOfResource(value, op);
    throw invalid("invalidValue", "An operation with no path needs an object as its value.");
  }
  const path = typeof text === "string" && parsePath(text, value);
  if (!path) throw invalid("invalidPath", `The path ${quote(text)} is not understood.`);
  if (op !== "remove" && value === undefined)
    throw invalid("invalidValue", `The operation on ${quote(text)} has no value.`);
  return [{ op, ...path, value }];
}

function parsePath(text: string, value: unknown): Path | undefined {
  if (text.length > MAX_FILTER_LENGTH) return undefined;
  if (!/^urn:/i.test(text)) return parseAttribute(text);

  const colon = text.split("[", 1).join().lastIndexOf(":");
  const [schema, rest] = [text.slice(0, colon), text.slice(colon + 1)];
  if (isSame(schema, URNS.user) || isSame(schema, URNS.group)) return parseAttribute(rest);
  // Nothing in a custom URN says where the schema ends and its attribute begins.
  const isWhole = isSame(rest, "User") || (isObject(value) && !isSame(schema, URNS.enterprise));
  if (isWhole) return { name: text };
  const path = parseAttribute(rest);
  return path && { schema, ...path };
}

function parseAttribute(text: string): Path | undefined {
  const [, name, inner, subName] = PATH.exec(text) ?? [];
  const filter = inner === undefined ? undefined : parseFilter(inner);
  return name && (filter || inner === undefined) ? { name, filter, subName } : undefined;
}
