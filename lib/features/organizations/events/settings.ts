import { isConnectionId, providerLabel } from "../../../accounts/connections";
import type { EventRows } from "../../../changes/event";
import type { Organization } from "../../../runtime/auth-config";
import { callHook, requireConsent } from "../../../runtime/hooks";
import { deleteRows, findRow, insertIfNew, updateRows } from "../../../store/rows";
import type { Db, OrganizationRow } from "../../../store/schema";
import { finishDeleting, markDeleted } from "../deletion";
import type { NewEntry } from "../log";
import { exclude } from "../removals";

/** The row as it is to be, and as it was. */
type Altered = Record<"organization" | "old", OrganizationRow>;

interface SettingEvents {
  organization_renamed: Altered;
  provider_tied: Altered;
  registration_set: Altered;
  requirements_set: Altered;
  group_role_set: Altered & { group: string; role: string; isGiven: boolean };
  /** It is no customer's any more. */
  provider_trusted: { provider: string };
  organization_deleted: { organization: Organization };
}

declare module "../../../changes/event" {
  interface EventKinds extends SettingEvents {}
}

const write = ({ organization: { id, ...row } }: Altered, { db }: { db: Db }): Promise<boolean> =>
  updateRows(db, "foyer_organizations", { id }, row);

const nameOf = ({ slug }: Organization): string => `the organization ${slug}`;

function requirementEntries({ organization: now, old }: Altered): NewEntry[] {
  const { id, provider } = old;
  const entries: NewEntry[] = [];
  if (now.requires_provider !== old.requires_provider)
    entries.push({
      id,
      event: now.requires_provider ? "provider_required" : "provider_optional",
      subject: providerLabel(provider ?? ""),
    });
  if (now.requires_second_factor !== old.requires_second_factor)
    entries.push({
      id,
      event: now.requires_second_factor ? "second_factor_required" : "second_factor_optional",
    });
  return entries;
}

export const settingEvents: EventRows<SettingEvents> = {
  organization_renamed: {
    write,
    trail: ({ organization }) => ({ organizationId: organization.id, detail: organization.slug }),
    isOpenToImpersonator: true,
    organizationLog: ({ organization: { id, name, slug } }) => [
      { id, event: "renamed", subject: name, detail: slug },
    ],
  },
  provider_tied: {
    trail: ({ organization: { id, provider }, old }) => ({
      organizationId: id,
      provider: provider ?? old.provider ?? undefined,
      detail: provider ? "tied" : "untied",
    }),
    async write(event, saving) {
      await write(event, saving);
      const [{ db }, { id, provider, tied_by }] = [saving, event.organization];
      if (provider && !isConnectionId(provider))
        await insertIfNew(db, "foyer_customer_providers", { provider });
      const admin = tied_by && { organization_id: id, user_id: tied_by };
      if (admin && !(await findRow(db, "foyer_members", admin))) await exclude(db, admin, 0);
    },
    organizationLog: ({ organization, old }) => [
      ...requirementEntries({ organization, old }),
      {
        id: old.id,
        event: organization.provider ? "provider_tied" : "provider_untied",
        subject: providerLabel(organization.provider ?? old.provider ?? ""),
      },
    ],
    adminLog: ({ organization, old }) => ({
      action: organization.provider ? "tie_provider" : "untie_provider",
      subject: nameOf(organization),
      detail: `the provider ${organization.provider ?? old.provider}${organization.opens_registration ? ", whose new users may register" : ""}`,
    }),
  },
  registration_set: {
    write,
    trail: ({ organization: { id, provider, opens_registration } }) => ({
      organizationId: id,
      provider: provider ?? undefined,
      detail: opens_registration ? "open" : "closed",
    }),
    adminLog: ({ organization }) => ({
      action: organization.opens_registration ? "open_registration" : "close_registration",
      subject: nameOf(organization),
    }),
  },
  requirements_set: {
    write,
    trail: (event) => ({
      organizationId: event.organization.id,
      detail: requirementEntries(event)
        .map((entry) => entry.event)
        .join(", "),
    }),
    organizationLog: requirementEntries,
    // An admin of the app can only lift them.
    adminLog: ({ organization }) => ({
      action: "lift_requirements",
      subject: nameOf(organization),
    }),
  },
  group_role_set: {
    write,
    trail: ({ organization, role, isGiven }) => ({
      organizationId: organization.id,
      detail: `${role}, ${isGiven ? "mapped" : "unmapped"}`,
    }),
    organizationLog: ({ organization: { id }, group, role, isGiven }) => [
      { id, event: isGiven ? "group_mapped" : "group_unmapped", subject: group, detail: role },
    ],
  },
  provider_trusted: {
    trail: ({ provider }) => ({ provider }),
    write: ({ provider }, { db }) => deleteRows(db, "foyer_customer_providers", { provider }),
    adminLog: ({ provider }) => ({ action: "trust_provider", subject: `the provider ${provider}` }),
  },
  organization_deleted: {
    trail: ({ organization }) => ({ organizationId: organization.id, detail: organization.slug }),
    consent: ({ organization }, { app }) =>
      requireConsent(
        app,
        "beforeDeleteOrganization",
        { organization },
        "organization_deletion_refused",
      ),
    async write({ organization: { id } }, { db, now }) {
      await deleteRows(db, "foyer_member_invitations", { organization_id: id });
      await markDeleted(db, id, now);
    },
    effect: ({ organization }) => ({ kind: "deleteOrganizations", names: [organization.name] }),
    loss: ({ organization }) => encodeURIComponent(organization.id),
    adminLog: ({ organization }) => ({ action: "delete", subject: nameOf(organization) }),
    async hooks({ organization }, { app, actor }) {
      await callHook(app, "onDeleteOrganization", { organization });
      await finishDeleting(actor);
    },
  },
};
