import type { Feature } from "../../runtime/feature";
import type { DomainRow } from "../../store/schema";
import { followDeletions } from "../organizations/deletion";
import { listDomains } from "./records";

declare module "../organizations/state" {
  interface OrganizationState {
    /** Only where the whole organization was loaded. */
    domains?: DomainRow[];
  }
}

const domainsFollowTheirOrganization = followDeletions("domains_freed");

/** It has no switch of its own: single sign-on and directories both rest on it. */
export const domains: Feature = {
  name: "domains",
  buildsOn: ["organizations"],

  loadOrganization: async (_app, db, { organization }, isWhole) => ({
    domains: isWhole ? await listDomains(db, organization.id) : undefined,
  }),
  reconcile: domainsFollowTheirOrganization,
  reconcileOrganization: domainsFollowTheirOrganization,
};
