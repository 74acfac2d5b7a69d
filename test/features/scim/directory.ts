import { sql } from "kysely";
import { vouchForDomain } from "../../../lib/features/domains/manage";
import { changeOrganization } from "../../../lib/features/organizations/change";
import { setGroupRole } from "../../../lib/features/organizations/group-roles";
import { heldRoles } from "../../../lib/features/organizations/roles";
import { directoryStatus } from "../../../lib/features/scim/status";
import { createDirectoryToken } from "../../../lib/features/scim/tokens";
import { findRow } from "../../../lib/store/rows";
import { startWithMethods } from "../../support/methods";
import { FEATURES, withAcme } from "../../support/organizations";
import { scimClient } from "../../support/scim";
import { startApp, type TestApp, type TestAppOptions } from "../../support/test-app";

export const WITH_SCIM = { ...FEATURES, AUTH_SCIM: "true" };

/** Acme has proven example.com, and has a directory. */
async function withDirectory<Site extends TestApp>(started: Site) {
  const site = await withAcme(started);
  const job = { app: site.app, admin: { id: null, name: "a job" } };
  const connect = async (id: string, domain: string) => {
    await vouchForDomain(job, id, domain);
    const { url, token } = await createDirectoryToken(job, id);
    return Object.assign(scimClient(site.handle, url, token), { url, token, id });
  };
  const userOf = async (id: string) =>
    (await findRow(await site.db(), "foyer_directory_people", { id }))?.user_id;

  return {
    ...site,
    job,
    userOf,
    scim: await connect(site.id, "example.com"),
    /** The directory of another organization, "rival". */
    async rival(domain = "rival.example") {
      await site.signInAs({ organizations: { rival: "owner" } });
      const { id } = await findRow(await site.db(), "foyer_organizations", { slug: "rival" });
      return connect(id, domain);
    },
    /** Acme's, as the address that each shows and their roles. */
    async members(): Promise<Record<string, string>> {
      const { rows } = await sql`select email, role, all_roles from foyer_members
        join users on id = user_id where organization_id = ${site.id}`.execute(await site.db());
      return Object.fromEntries(rows.map((row) => [row.email, heldRoles(row).join(" ")]));
    },
    async map(group: string, role: string, isGiven = true) {
      await changeOrganization(job, site.id, {}, setGroupRole({ group, role }, isGiven));
      await site.settled();
    },
    status: async () => directoryStatus(site.app, await site.db(), site.id),
  };
}

export async function startDirectory(options: TestAppOptions = {}) {
  return withDirectory(await startApp({ ...options, env: { ...WITH_SCIM, ...options.env } }));
}

/** With emailed codes and the provider "acme" to arrive by. */
export async function startDirectoryWithMethods(options: TestAppOptions = {}) {
  return withDirectory(
    await startWithMethods({ ...options, env: { ...WITH_SCIM, ...options.env } }),
  );
}

/** An answer's status, with its scimType if it has one. */
export const outcome = ({ status, body }) => [status, body?.scimType].filter(Boolean).join(" ");
