// An organization's members, for the app's own code, which acts as one of them.
import { currentApp } from "../../runtime/current-app";
import { type Insider, requireChecked } from "./checked";
import {
  findMemberIn,
  type Member,
  type MemberMatches,
  type MemberQuery,
  pageOfMembers,
} from "./member-list";

/** A page of them, the newest first. With no `search`, it lists them all. */
export async function searchMembers(insider: Insider, query?: MemberQuery): Promise<MemberMatches> {
  const { organizationId } = requireChecked(insider, "searchMembers");
  return pageOfMembers(currentApp(), organizationId, query);
}

/** For an id that a picker has sent. Undefined unless it is a member's. */
export async function findMember(insider: Insider, userId: unknown): Promise<Member | undefined> {
  const { organizationId } = requireChecked(insider, "findMember");
  if (typeof userId !== "string" || !/^\P{C}{1,255}$/u.test(userId)) return undefined;
  return findMemberIn(await currentApp().store.open(), organizationId, userId);
}
