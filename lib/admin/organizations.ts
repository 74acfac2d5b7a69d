import { sql } from "kysely";
import type { Action } from "../changes/admin-log";
import { type Agent, requireOrganizations } from "../features/organizations/change";
import { join } from "../features/organizations/join";
import { createOrganization, deleteOrganization } from "../features/organizations/lifecycle";
import { type LogAction, type LogEntry, listLog } from "../features/organizations/log";
import { listMembers, type MemberPage } from "../features/organizations/member-list";
import { changeRole, removeMember } from "../features/organizations/members";
import { setRequirements, tieProvider } from "../features/organizations/provider";
import {
  countMembers,
  organizationOf,
  unknownOrganization,
} from "../features/organizations/records";
import { knownRoles, requireKnownRole } from "../features/organizations/roles";
import { cleanText } from "../protocol/claims";
import { AuthError } from "../protocol/errors";
import type { Organization } from "../runtime/auth-config";
import { type Page, pageOf } from "../store/paging";
import { findRow } from "../store/rows";
import type { Db, OrganizationRow } from "../store/schema";
import { LoggedChanges, labelOf } from "./logged-changes";

export interface OrganizationSummary extends Organization {
  members: number;
  provider: string | null;
  requires: Record<"provider" | "secondFactor", boolean>;
  createdAt: number;
}

/** An organization's own log goes with it, so what gives access or destroys data is also logged here. */
const IN_ADMIN_LOG: Partial<Record<LogAction, Action>> = {
  created: "grant",
  added: "grant",
  role_changed: "grant",
  removed: "revoke",
  provider_tied: "attach",
  deleted: "delete",
};

type Query = { search?: string; after?: string };

/** What the app's admins can do with any organization, without being members of it. */
export class OrganizationAdmin extends LoggedChanges {
  get roles(): string[] {
    return knownRoles(this.app);
  }

  /** The newest first. A search finds any part of a name or a slug. */
  async list({ search = "", after }: Query = {}): Promise<Page<OrganizationSummary>> {
    requireOrganizations(this.app);
    const [db, text] = [await this.app.store.open(), cleanText(search)];
    const pattern = `%${text.replace(/[%_!]/g, "!$&")}%`;
    const all = db.selectFrom("foyer_organizations").selectAll();
    const matches = sql<boolean>`lower(name || ' ' || slug) like lower(${pattern}) escape '!'`;
    const { items, next } = await pageOf(text ? all.where(matches) : all, after);
    return { items: await Promise.all(items.map((row) => summarise(db, row))), next };
  }

  /** Throws `organization_unknown`. */
  async find(by: { slug: string } | { id: string }): Promise<OrganizationSummary> {
    const key = "id" in by ? { id: cleanText(by.id) } : { slug: cleanText(by.slug).toLowerCase() };
    const db = await this.app.store.open();
    const row = await findRow(db, "foyer_organizations", key);
    if (row) return summarise(db, row);
    requireOrganizations(this.app);
    throw unknownOrganization(key.id ?? key.slug ?? "");
  }

  listMembers(id: string, query?: Query): Promise<MemberPage> {
    return listMembers(this.app, id, query);
  }

  async listLog(id: string, after?: string): Promise<Page<LogEntry>> {
    return listLog(await this.app.store.open(), id, after);
  }

  /** The name is the slug, unless one is given. */
  create(
    { slug, name = slug }: { slug: string; name?: string },
    ownerId: string,
  ): Promise<Organization> {
    return createOrganization(this.agent, { slug, name }, ownerId);
  }

  /** Someone who is a member already gets `role` if it is given, and is refused otherwise. */
  async addMember(id: string, userId: string, role?: string): Promise<void> {
    const { agent } = this;
    requireKnownRole(this.app, role ?? "member");
    if (await join(agent, id, { userId, role: role ?? "member", by: "admin" })) return;
    if (role === undefined) throw new AuthError("already_member", "that user is a member already");
    await changeRole(agent, id, userId, role);
  }

  removeMember(id: string, userId: string): Promise<void> {
    return removeMember(this.agent, id, userId);
  }

  /** Whoever signs in with this provider joins. With null, nobody does. */
  async tieProvider(id: string, provider: string | null): Promise<void> {
    await tieProvider(this.agent, id, provider);
  }

  /** For an organization whose owners can no longer meet its requirements. */
  liftRequirements(id: string): Promise<void> {
    return setRequirements(this.agent, id, { provider: false, secondFactor: false });
  }

  delete(id: string): Promise<void> {
    return deleteOrganization(this.agent, id);
  }

  private get agent(): Agent {
    const { app, actor } = this;
    return {
      app,
      author: { actor: typeof actor === "string" ? actor : labelOf(actor), byAppAdmin: true },
      transaction: (locks, work) => this.transaction(locks, (db) => work(db)),
      onLog: async (db, { slug }, { action, subject, detail }) => {
        const [kind, name] = [IN_ADMIN_LOG[action], `the organization ${slug}`];
        if (kind === "delete") await this.record(db, kind, name, "");
        else if (kind === "attach") await this.record(db, kind, name, `the provider ${subject}`);
        else if (kind) await this.record(db, kind, subject, `${detail} in ${name}`);
      },
    };
  }
}

async function summarise(db: Db, row: OrganizationRow): Promise<OrganizationSummary> {
  return {
    ...organizationOf(row),
    members: await countMembers(db, row.id),
    provider: row.provider,
    requires: {
      provider: row.requires_provider === 1,
      secondFactor: row.requires_second_factor === 1,
    },
    createdAt: row.created_at,
  };
}
