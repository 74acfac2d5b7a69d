import type { Actor } from "../changes/actor";
import type { Consequences } from "../changes/change";
import {
  changeOrganization,
  previewOrganization,
  requireOrganizations,
} from "../features/organizations/change";
import { listCustomerProviders, listTiedTo } from "../features/organizations/customer-providers";
import { join } from "../features/organizations/join";
import {
  createOrganization,
  deleteOrganization,
  dissolve,
} from "../features/organizations/lifecycle";
import { type LogEntry, listLog } from "../features/organizations/log";
import { listMembers, type MemberPage } from "../features/organizations/member-list";
import { changeRoles, removeMember } from "../features/organizations/members";
import { setRequirements, tieProvider, trustProvider } from "../features/organizations/provider";
import {
  countMembers,
  findOrganization,
  organizationOf,
  pageOfOrganizations,
  unknownOrganization,
} from "../features/organizations/records";
import {
  knownRoles,
  type RoleChoices,
  ranked,
  requireValidChange,
  roleChoicesAmong,
} from "../features/organizations/roles";
import { loadOrganization, type OrganizationEdit } from "../features/organizations/state";
import type { TieOptions } from "../features/organizations/tie";
import { english } from "../messages/translator";
import { cleanText } from "../protocol/claims";
import { AuthError } from "../protocol/errors";
import type { App } from "../runtime/app";
import type { Organization } from "../runtime/auth-config";
import type { Page } from "../store/paging";
import type { Db, OrganizationRow } from "../store/schema";
import { SsoAdmin } from "./sso";

export interface OrganizationSummary extends Organization {
  members: number;
  provider: string | null;
  /** Whether its provider's new users may register while registration is closed. */
  opensRegistration: boolean;
  requires: Record<"provider" | "secondFactor", boolean>;
  createdAt: number;
}

/** What each change to one organization would do. It knows only the members that it was asked about. */
export interface OrganizationPreview {
  changeRole(userId: string, role: string | string[]): Consequences;
  removeMember(userId: string): Consequences;
  delete(): Consequences;
}

type Query = { search?: string; after?: string };

/** What the app's admins can do with any organization, without being members of it. */
export class OrganizationAdmin {
  private readonly app: App;

  constructor(private readonly actor: Actor) {
    this.app = actor.app;
  }

  get sso(): SsoAdmin {
    return new SsoAdmin(this.actor);
  }

  get roles(): string[] {
    return knownRoles(this.app);
  }

  get roleChoices(): RoleChoices {
    return roleChoicesAmong(this.roles);
  }

  /** The newest first. A search finds any part of a name or a slug. */
  async list({ search = "", after }: Query = {}): Promise<Page<OrganizationSummary>> {
    requireOrganizations(this.app);
    const db = await this.app.store.open();
    const { items, next } = await pageOfOrganizations(db, cleanText(search), after);
    return { items: await Promise.all(items.map((row) => summarise(db, row))), next };
  }

  /** Throws `organization_unknown`. */
  async find(by: { slug: string } | { id: string }): Promise<OrganizationSummary> {
    const db = await this.app.store.open();
    return summarise(db, await this.requireRow(db, by));
  }

  listMembers(id: string, query?: Query): Promise<MemberPage> {
    return listMembers(this.app, id, query);
  }

  async listLog(id: string, after?: string): Promise<Page<LogEntry>> {
    return listLog(await this.app.store.open(), id, after);
  }

  /** The providers that are, or were, a customer's, each with the organizations that it is tied to now. */
  async listCustomerProviders(): Promise<{ provider: string; organizations: Organization[] }[]> {
    const db = await this.app.store.open();
    return Promise.all(
      (await listCustomerProviders(db)).map(async (provider) => ({
        provider,
        organizations: (await listTiedTo(db, provider)).map(organizationOf),
      })),
    );
  }

  /** It reads the organization once, and changes nothing. */
  async preview(id: string, userIds: string[] = []): Promise<OrganizationPreview> {
    const [{ app, actor }, db] = [this, await this.app.store.open()];
    const state = await loadOrganization(app, db, await this.requireRow(db, { id }), {
      userIds,
      isWhole: true,
    });
    const preview = (edit: OrganizationEdit): Consequences =>
      previewOrganization(actor, state, edit, english);
    return {
      changeRole: (userId, role) => preview(changeRoles(userId, [role].flat())),
      removeMember: (userId) => preview(removeMember(userId)),
      delete: () => preview(dissolve),
    };
  }

  /** The name is the slug, unless one is given. */
  create(
    { slug, name = slug }: { slug: string; name?: string },
    ownerId: string,
  ): Promise<Organization> {
    return createOrganization(this.actor, { slug, name }, ownerId);
  }

  /** Someone who is a member already gets `role` in place of all that they hold, and is refused if it is not given. */
  async addMember(id: string, userId: string, role?: string | string[]): Promise<void> {
    const roles = [role ?? "member"].flat();
    requireValidChange(this.app, roles);
    if (await join(this.actor, id, { userId, roles: ranked(roles), by: "admin" })) return;
    if (role === undefined) throw new AuthError("already_member", "that user is a member already");
    await changeOrganization(this.actor, id, { userIds: [userId] }, changeRoles(userId, roles));
  }

  async removeMember(id: string, userId: string): Promise<void> {
    await changeOrganization(this.actor, id, { userIds: [userId] }, removeMember(userId));
  }

  /** Whoever signs in with this provider joins. With null, nobody does. */
  tieProvider(id: string, provider: string | null, options?: TieOptions): Promise<void> {
    return tieProvider(this.actor, id, provider, options);
  }

  /** Has the app believe a provider that is no longer tied as it did before, about any email address. */
  trustProvider(provider: string): Promise<void> {
    return trustProvider(this.actor, cleanText(provider));
  }

  /** For an organization whose owners can no longer meet its requirements. */
  async liftRequirements(id: string): Promise<void> {
    await changeOrganization(
      this.actor,
      id,
      {},
      setRequirements({ provider: false, secondFactor: false }),
    );
  }

  delete(id: string): Promise<void> {
    return deleteOrganization(this.actor, id);
  }

  private async requireRow(
    db: Db,
    by: { slug: string } | { id: string },
  ): Promise<OrganizationRow> {
    const key = "id" in by ? { id: cleanText(by.id) } : { slug: cleanText(by.slug).toLowerCase() };
    const row = await findOrganization(db, key);
    if (row) return row;
    requireOrganizations(this.app);
    throw unknownOrganization(key.id ?? key.slug ?? "");
  }
}

async function summarise(db: Db, row: OrganizationRow): Promise<OrganizationSummary> {
  return {
    ...organizationOf(row),
    members: await countMembers(db, row.id),
    provider: row.provider,
    opensRegistration: row.opens_registration === 1,
    requires: {
      provider: row.requires_provider === 1,
      secondFactor: row.requires_second_factor === 1,
    },
    createdAt: row.created_at,
  };
}
