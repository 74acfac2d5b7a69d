// The email domains that organizations have claimed or proven.

import { emailKey } from "../../mail/email-key";
import { domainOf } from "../../protocol/claims";
import { randomToken } from "../../protocol/random";
import { findRows, insertIfNew, run } from "../../store/rows";
import type { Db, DomainRow } from "../../store/schema";

export const MAX_DOMAINS = 20;

export async function listDomains(db: Db, organization_id: string): Promise<DomainRow[]> {
  const rows = await findRows(db, "foyer_domains", { organization_id });
  return rows.sort((a, b) => a.domain.localeCompare(b.domain, "en"));
}

/** The id of the organization that has proven it. */
export async function holderOfDomain(db: Db, domain: string): Promise<string | undefined> {
  const text =
    "select organization_id from foyer_domains where domain = ? and verified_at is not null";
  return (await run<DomainRow>(db, text, [domain])).rows[0]?.organization_id;
}

export function holderOfAddress(db: Db, email: string): Promise<string | undefined> {
  return holderOfDomain(db, domainOf(emailKey(email)));
}

/** Where its TXT record goes, and what that says. */
export function recordOf({ domain, token }: DomainRow): Record<"name" | "value", string> {
  return { name: `_sso-verification.${domain}`, value: `sso-verification=${token}` };
}

export interface Domain {
  domain: string;
  isProven: boolean;
  record: Record<"name" | "value", string>;
}

export function domainOfRow(row: DomainRow): Domain {
  return { domain: row.domain, isProven: row.verified_at !== null, record: recordOf(row) };
}

/** For the demo, which has no DNS. False if an organization holds it already. */
export function insertProvenDomain(
  db: Db,
  organization_id: string,
  domain: string,
  now: number,
): Promise<boolean> {
  const row = { organization_id, domain, token: randomToken(), verified_at: now, created_at: now };
  return insertIfNew(db, "foyer_domains", row);
}
