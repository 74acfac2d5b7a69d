import { voucherOf, vouchingFor } from "../access/vouching";
import { type Conflict, openConflicts } from "../accounts/conflicts";
import { type Counts, countsByDay } from "../accounts/daily-counts";
import { findHolders } from "../accounts/identities";
import { type Invitation, openInvitations } from "../accounts/invitations";
import {
  countUsers,
  pageOfUsers,
  summarise,
  USER_FILTERS,
  type UserSummary,
} from "../accounts/user-list";
import { loadAccount, requireUserRow } from "../changes/account";
import { type AdminAction, listActions } from "../changes/admin-log";
import { type ListedToken, pageOfTokens } from "../features/api-tokens/list";
import { type ApiToken, connectedAppsSection, listTokens } from "../features/api-tokens/records";
import { type OwnOrganization, ownOrganizationOf } from "../features/organizations/records";
import { type PasswordStatus, passwordStatus } from "../features/passwords/status";
import { emailKey } from "../mail/email-key";
import { type AccountDetails, accountDetails, EVERYTHING } from "../my-account/view-account";
import { cleanText, normalizeEmail } from "../protocol/claims";
import { AuthError } from "../protocol/errors";
import type { App } from "../runtime/app";
import { type SecondFactorStatus, secondFactorStatus } from "../second-factor/manage";
import { PAGE_SIZE, type Page } from "../store/paging";
import type { Db } from "../store/schema";

export type { UserSummary };

const CHART_DAYS = 30;

export interface UserDetails extends AccountDetails {
  user: UserSummary;
  conflicts: Conflict[];
  /** Each is absent while its feature is off. */
  password?: PasswordStatus;
  secondFactor?: SecondFactorStatus;
  organizations?: OwnOrganization[];
  apiTokens?: ApiToken[];
  /** The OAuth grants. They are also there while the server is off, if the user still has some. */
  connectedApps?: ApiToken[];
}

/** What an admin can look up. It checks no role: that is for whoever calls it. */
export class Directory {
  constructor(protected readonly app: App) {}

  /**
   * The newest first. `only` is "admins" or "disabled", and anything else lists everyone.
   * `isPartial` says that the search may have more matches than its pages hold.
   */
  async listUsers({
    search = "",
    only,
    after,
  }: {
    search?: string;
    only?: string;
    after?: string;
  } = {}): Promise<Page<UserSummary> & { isPartial: boolean }> {
    const { store } = this.app;
    return pageOfUsers(await store.open(), store.dialect, {
      search: cleanText(search),
      only: USER_FILTERS.find((filter) => filter === only),
      after,
    });
  }

  /** By id, or by an email address that one user alone has verified. Throws `user_unknown`, with why. */
  async findUser(who: string): Promise<UserSummary> {
    const db = await this.app.store.open();
    const email = normalizeEmail(who);
    const row = await requireUserRow(db, email ? await this.onlyHolderOf(db, email) : who.trim());
    const [summary] = await summarise(db, [row]);
    return summary as UserSummary;
  }

  async readUser(who: string, limits = EVERYTHING): Promise<UserDetails> {
    const user = await this.findUser(who);
    const [db, { settings }] = [await this.app.store.open(), this.app];
    const conflicts = await openConflicts(db, { user_id: user.id });
    const account = await loadAccount(this.app, db, user.id);
    return {
      user,
      ...(await accountDetails(this.app, account, limits)),
      conflicts,
      password: passwordStatus(this.app, account),
      secondFactor: await secondFactorStatus(this.app, { id: user.id, roles: user.grantedRoles }),
      organizations: settings.organizations
        ? account.memberships.map(ownOrganizationOf)
        : undefined,
      apiTokens: settings.apiTokens ? listTokens(this.app, account) : undefined,
      connectedApps: connectedAppsSection(this.app, account),
    };
  }

  /** Everyone's personal tokens and connected apps, or those for one organization, the newest first. */
  listApiTokens({
    organizationId,
    after,
  }: {
    organizationId?: string;
    after?: string;
  } = {}): Promise<Page<ListedToken>> {
    return pageOfTokens(this.app, {
      organizationId: organizationId && cleanText(organizationId),
      after,
    });
  }

  async listInvitations(): Promise<Invitation[]> {
    return openInvitations(await this.app.store.open(), this.app.now());
  }

  /** In the order of their addresses. */
  async pageOfInvitations({ after = "" }: { after?: string } = {}): Promise<Page<Invitation>> {
    const page = { after: after.toWellFormed().replaceAll("\0", ""), limit: PAGE_SIZE + 1 };
    const found = await openInvitations(await this.app.store.open(), this.app.now(), page);
    const items = found.slice(0, PAGE_SIZE);
    return { items, next: found.length > PAGE_SIZE ? items.at(-1)?.email : undefined };
  }

  /** The newest 100. */
  async listConflicts(): Promise<Conflict[]> {
    return openConflicts(await this.app.store.open());
  }

  /** What admins have done, to one user or to anyone, the newest first. */
  async listActions(filter: { userId?: string; after?: string } = {}): Promise<Page<AdminAction>> {
    return listActions(await this.app.store.open(), filter);
  }

  /** The last 30 days. */
  async countsByDay(): Promise<(Counts & { day: string })[]> {
    return countsByDay(await this.app.store.open(), this.app.now(), CHART_DAYS);
  }

  /** PostgreSQL counts by reading every row, so past 100,000 users this is its own estimate. */
  async countUsers(): Promise<{ users: number; isEstimate: boolean; disabled: number }> {
    return countUsers(await this.app.store.open(), this.app.store.dialect);
  }

  /** The ids of the users who have verified this email address, by a method whose word on it is authoritative. */
  protected async holdersOf(db: Db, email: string): Promise<string[]> {
    const holders = new Set<string>();
    for (const { provider, userId } of await findHolders(db, email))
      if (vouchingFor(this.app, await voucherOf(this.app, db, provider), email) === "authoritative")
        holders.add(userId);
    return [...holders];
  }

  private async onlyHolderOf(db: Db, email: string): Promise<string> {
    const [first, ...others] = await this.holdersOf(db, email);
    if (first && others.length === 0) return first;
    if (first)
      throw new AuthError(
        "user_unknown",
        `several users have verified ${email}. Name one by id: ${[first, ...others].join(", ")}`,
      );

    const [elsewhere] = await findHolders(db, email);
    if (elsewhere)
      throw new AuthError(
        "user_unknown",
        `${email} is verified only by ${elsewhere.provider}, which does not vouch for its domain. If you know the user, name them by id: ${elsewhere.userId}`,
      );

    const { items } = await this.listUsers({ search: email });
    const claimants = items
      .filter((user) => emailKey(user.email ?? "") === emailKey(email))
      .map(({ id }) => id);
    throw new AuthError(
      "user_unknown",
      claimants.length > 0
        ? `${email} is not verified, so anyone could have typed it. If you know the user, name them by id: ${claimants.join(", ")}`
        : `no user has the email address ${email}`,
    );
  }
}
