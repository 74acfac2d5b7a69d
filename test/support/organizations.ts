import { Admin } from "../../lib/admin/admin";
import { requireMember } from "../../lib/auth";
import { issueToken, organizationActions } from "../../lib/auth/pages";
import { findRow } from "../../lib/store/rows";
import { submitAction } from "./forms";
import type { TestUser } from "./sign-in-as";
import { startApp, type TestApp, type TestAppOptions } from "./test-app";

export const FEATURES = { AUTH_ORGANIZATIONS: "true", AUTH_API_TOKENS: "true" };

/** The steps that people take in the organization "acme", which Ada owns. */
export async function withAcme<Site extends TestApp>(site: Site) {
  /** A signed-in browser with its user's `id` and `email`. A role makes them a member of acme. */
  async function person(name: string, role?: string | string[], more: TestUser = {}) {
    const email = `${name}@example.com`;
    const organizations = role ? { acme: role } : {};
    const browser = await site.signInAs({ subject: name, name, email, organizations, ...more });
    return Object.assign(browser, { email, id: (await browser.me()).user.id });
  }
  const ada = await person("ada", "owner");
  const { id } = await findRow(await site.db(), "foyer_organizations", { slug: "acme" });

  /** Resolves to the action's `done` or `error`, its status, or else where it leads. */
  async function send(browser, action: keyof typeof organizationActions, fields = {}) {
    const form = { organization: id, ...fields };
    return outcomeOf(await submitAction(site, browser, organizationActions[action], form));
  }
  const invitationFor = async (email: string) =>
    (await findRow(await site.db(), "foyer_member_invitations", { organization_id: id, email }))
      ?.id;

  return {
    ...site,
    ada,
    id,
    person,
    send,
    invitationFor,
    admin: new Admin(site.app, "a job"),
    /** Resolves to the invitation's id. */
    async invite(email: string, role = "member", by = ada) {
      const outcome = await send(by, "invite", { email, role });
      if (!outcome.startsWith("invited")) throw new Error(`The invitation ended in ${outcome}`);
      return invitationFor(email);
    },
    /** What `requireMember` gives this browser: its role, a status, or where it leads. */
    roleOf: async (browser, slug = "acme", ...roles: string[]) =>
      outcomeOf(
        await submitAction(site, browser, async () => (await requireMember(slug, ...roles)).role),
      ),
    /** The token, or the error. */
    async newToken(browser, fields = {}) {
      const result = await submitAction(site, browser, issueToken, {
        name: "CI",
        days: "30",
        ...fields,
      });
      return Array.isArray(result) ? result[0] : outcomeOf(result);
    },
    call: (token: string) =>
      site.visitor().request("/api/v1/me", { headers: { authorization: `Bearer ${token}` } }),
  };
}

export async function startWithAcme(options: TestAppOptions = {}) {
  return withAcme(await startApp({ ...options, env: { ...FEATURES, ...options.env } }));
}

export function outcomeOf(result: string) {
  return (
    /[?&](?:done|error)=(\w+)|^NEXT_HTTP_ERROR_FALLBACK;(\d+)/
      .exec(result)
      ?.slice(1)
      .find(Boolean) ?? result
  );
}
