import type { EventRow, EventRows } from "../../changes/event";
import type { Organization } from "../../runtime/auth-config";
import { deleteRows, upsertRow } from "../../store/rows";
import type { DomainRow } from "../../store/schema";

interface About {
  organization: Organization;
  row: DomainRow;
}

interface DomainEvents {
  domain_claimed: About;
  domain_proven: About;
  domain_removed: About;
  /** With their organization, whose own row may take a while to go. */
  domains_freed: { organizationId: string };
}

declare module "../../changes/event" {
  interface EventKinds extends DomainEvents {}
}

const saved: EventRow<About> = {
  write: ({ row }, { db }) => upsertRow(db, "foyer_domains", "organization_id, domain", row),
  trail: ({ organization, row }) => ({ organizationId: organization.id, detail: row.domain }),
};

const inAdminLog = ({ organization, row }: About) => ({
  subject: `the organization ${organization.slug}`,
  detail: row.domain,
});

export const domainEvents: EventRows<DomainEvents> = {
  domain_claimed: saved,
  domain_proven: {
    ...saved,
    organizationLog: ({ organization: { id }, row }) => [
      { id, event: "domain_proven", subject: row.domain },
    ],
    adminLog: (event) => ({ action: "vouch_for_domain", ...inAdminLog(event) }),
  },
  domain_removed: {
    trail: saved.trail,
    write: ({ row: { organization_id, domain } }, { db }) =>
      deleteRows(db, "foyer_domains", { organization_id, domain }),
    organizationLog: ({ organization: { id }, row }) =>
      row.verified_at === null ? [] : [{ id, event: "domain_removed", subject: row.domain }],
    adminLog: (event) => ({ action: "remove_domain", ...inAdminLog(event) }),
  },
  domains_freed: {
    isBookkeeping: true,
    write: ({ organizationId }, { db }) =>
      deleteRows(db, "foyer_domains", { organization_id: organizationId }),
  },
};
