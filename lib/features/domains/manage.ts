// Claims, proves and removes an organization's domains.
import type { Actor } from "../../changes/actor";
import { AuthError } from "../../protocol/errors";
import { randomToken } from "../../protocol/random";
import { textRecords } from "../../runtime/dns";
import type { DomainRow } from "../../store/schema";
import { changeOrganization, requireOwnerByAnyMethod } from "../organizations/change";
import type { OrganizationChange, OrganizationEdit } from "../organizations/state";

import { holderOfDomain, MAX_DOMAINS, recordOf } from "./records";
import { beginStep } from "./set-up";

/** Its list of public domains is long, so it is loaded only now. */
async function claimableIn(actor: Actor, typed: string): Promise<string> {
  const { domainIn, requireClaimable } = await import("./names");
  const domain = domainIn(typed);
  requireClaimable(actor, domain);
  return domain;
}

/** A claim gives nothing, and keeps nobody else from proving the domain. */
export async function claimDomain(actor: Actor, id: string, typed: string): Promise<void> {
  await beginStep(actor, id, "sso", "scim");
  const domain = await claimableIn(actor, typed);
  await changeOrganization(actor, id, { isWhole: true }, (change) => {
    requireOwnerByAnyMethod(change);
    if (change.state.domains?.some((one) => one.domain === domain)) return;
    put(change, "domain_claimed", newClaim(change, domain));
  });
}

export async function proveDomain(actor: Actor, id: string, domain: string): Promise<void> {
  const { domains } = await beginStep(actor, id, "sso", "scim");
  const claim = domains?.find((one) => one.domain === domain);
  if (!claim) throw new AuthError("nothing_pending", "that domain is not claimed");
  if (claim.verified_at !== null) return;
  await claimableIn(actor, domain);
  const { name, value } = recordOf(claim);
  const found = await textRecords(actor.app.settings.dnsServers, name).catch((cause: unknown) => {
    throw cause instanceof AuthError ? new AuthError("dns_unavailable", cause.detail) : cause;
  });
  // Some hosts keep the quotes that were typed into their form.
  if (!found.some((text) => text.replaceAll('"', "").trim() === value))
    throw new AuthError(found.length > 0 ? "domain_record_wrong" : "domain_record_missing", name);
  await hold(actor, id, domain, (current) => {
    if (current?.token !== claim.token)
      throw new AuthError("nothing_pending", "the claim changed during its check");
  });
}

/** For an admin of the app, whose word stands in for the TXT record. Resolves to the domain as it is stored. */
export async function vouchForDomain(actor: Actor, id: string, typed: string): Promise<string> {
  await beginStep(actor, id, "sso", "scim");
  const domain = await claimableIn(actor, typed);
  await hold(actor, id, domain);
  return domain;
}

async function hold(
  actor: Actor,
  id: string,
  domain: string,
  check?: (claim?: DomainRow) => void,
): Promise<void> {
  const scope = { isWhole: true, locks: [`domain:${domain}`] };
  await changeOrganization(actor, id, scope, async (change, db) => {
    requireOwnerByAnyMethod(change);
    const claim = change.state.domains?.find((one) => one.domain === domain);
    check?.(claim);
    const holder = await holderOfDomain(db, domain);
    if (holder === id) return;
    if (holder) throw new AuthError("domain_taken", `the organization ${holder} holds ${domain}`);
    put(change, "domain_proven", {
      ...(claim ?? newClaim(change, domain)),
      verified_at: change.now,
    });
  });
}

function newClaim({ state, now }: OrganizationChange, domain: string): DomainRow {
  if ((state.domains ?? []).length >= MAX_DOMAINS)
    throw new AuthError("too_many_domains", `an organization can have ${MAX_DOMAINS} domains`);
  const organization_id = state.organization.id;
  return { organization_id, domain, token: randomToken(), verified_at: null, created_at: now };
}

function put(
  { state, events }: OrganizationChange,
  kind: "domain_claimed" | "domain_proven",
  row: DomainRow,
): void {
  state.domains = [...(state.domains ?? []).filter(({ domain }) => domain !== row.domain), row];
  events.push({ kind, organization: state.organization, row });
}

/** It needs the whole organization. */
export function removeDomain(domain: string): OrganizationEdit {
  return (change) => {
    requireOwnerByAnyMethod(change);
    const { state, events } = change;
    const row = state.domains?.find((one) => one.domain === domain);
    if (!row) throw new AuthError("nothing_pending", "the organization does not have that domain");
    state.domains = state.domains?.filter((one) => one !== row);
    events.push({ kind: "domain_removed", organization: state.organization, row });
  };
}
