// Sums a request's operations on a group up, without reading its members.
import { isObject } from "../../protocol/json";
import { invalid } from "./errors";
import type { Operation } from "./operations";
import { columnOf, field, isSame, listOf, requiredColumnOf } from "./values";

/** What is absent stays as it is. */
export interface GroupEdit {
  name?: string;
  externalId?: string | null;
  /** Whether everyone goes who is not among `added`. */
  isWholeList: boolean;
  added: Set<string>;
  removed: Set<string>;
}

/** Any attribute but these three is ignored. */
export function groupEditOf(operations: Operation[]): GroupEdit {
  const edit: GroupEdit = { isWholeList: false, added: new Set(), removed: new Set() };
  for (const operation of operations.filter(({ schema }) => !schema)) {
    const { op, name } = operation;
    const value = op === "remove" ? null : operation.value;
    if (isSame(name, "displayName")) edit.name = requiredColumnOf("displayName", value);
    else if (isSame(name, "externalId")) edit.externalId = columnOf("externalId", value);
    else if (isSame(name, "members")) editMembers(edit, operation);
  }
  return edit;
}

function editMembers(edit: GroupEdit, { op, filter, subName, value }: Operation): void {
  const [picked, ...further] = filter ?? [];
  if (
    subName ||
    (picked && (op !== "remove" || further.length > 0 || !isSame(picked.name, "value")))
  )
    throw invalid(
      "invalidPath",
      'The path of members is members or, to remove one, members[value eq "…"].',
    );

  const namesNobody = !picked && (value === undefined || value === null);
  if (op === "replace" || (op === "remove" && namesNobody)) {
    edit.isWholeList = true;
    edit.added.clear();
  }
  const [into, outOf] = op === "remove" ? [edit.removed, edit.added] : [edit.added, edit.removed];
  for (const id of picked ? [picked.value] : listOf(value).map(idOf)) {
    into.add(id);
    outOf.delete(id);
  }
}

function idOf(member: unknown): string {
  const id = isObject(member) ? field(member, "value") : member;
  if (typeof id !== "string")
    throw invalid("invalidValue", "Each member needs a user's id as its value.");
  return id;
}
