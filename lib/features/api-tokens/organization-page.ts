// The page of an organization's settings that lists its members' tokens and apps, and its action.
import { notFound } from "next/navigation";
import { field, finishAction, urlOf } from "../../http/form-action";
import { formAction } from "../../http/forms/action";
import { actorOf } from "../../http/user-action";
import type { Organization } from "../../runtime/auth-config";
import { currentApp } from "../../runtime/current-app";
import type { Page } from "../../store/paging";
import { echoed } from "../organizations/echoed";
import { pageOfMembers } from "../organizations/member-list";
import { organizationOf } from "../organizations/records";
import { forbid, requireMemberSession } from "../organizations/require-member";
import { isAtLeast, mayManage } from "../organizations/roles";
import { type ListedToken, pageOfTokens } from "./list";
import { revokeForOrganization } from "./member-tokens";
import { revokedOutcome } from "./outcome";

export interface OrganizationTokensPage {
  organization: Organization;
  tokens: Page<ListedToken & { mayRevoke: boolean }>;
  /** The search matches more members than were looked at. */
  isPartial: boolean;
  hasApps: boolean;
  now: number;
}

/** Answers 403 to anyone below an admin, and 404 while tokens are off. `search` is for members. */
export async function organizationTokensPage(
  slug: string,
  { search, after }: Record<string, string | undefined>,
): Promise<OrganizationTokensPage> {
  const { session, row } = await requireMemberSession("slug", slug);
  const app = currentApp();
  if (!app.settings.apiTokens) notFound();
  if (!isAtLeast(row.role, "admin")) await forbid(row.id, "owner, admin");

  const members = search?.trim() ? await pageOfMembers(app, row.id, { search }) : undefined;
  const userIds = members?.items.map(({ id }) => id);
  const { items, next } = await pageOfTokens(app, { organizationId: row.id, userIds, after });
  const mayRevoke = ({ role = "owner" }: ListedToken): boolean =>
    !session.impersonator && mayManage(row.role, role);
  return {
    organization: organizationOf(row),
    tokens: { items: items.map((token) => ({ ...token, mayRevoke: mayRevoke(token) })), next },
    isPartial: Boolean(members?.next || members?.isPartial),
    hasApps: app.settings.oauthServer,
    now: app.now(),
  };
}

/** The form has the ids of the "organization", the "user" and, in "id", the token. */
export const revokeMemberToken = formAction(async (form: FormData): Promise<never> => {
  const { session, row } = await requireMemberSession("id", field(form, "organization"));
  const here = {
    path: `/org/${row.slug}/settings/tokens`,
    query: echoed(form, "search", "after"),
  };
  return finishAction(here, async () => {
    const asked = { userId: field(form, "user"), tokenId: field(form, "id") };
    const change = await revokeForOrganization(await actorOf(session, form), row.id, asked);
    return urlOf(here, { done: revokedOutcome(change) });
  });
}, "revokeMemberToken");
