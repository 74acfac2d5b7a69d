import type { Kysely } from "kysely";
import { onTestFinished, vi } from "vitest";
import { requireMember, withToken } from "../../../lib/auth";
import { SHOWN_PREFIX } from "../../../lib/http/forms/browser";
import { submitAction } from "../../support/forms";
import { outcomeOf, startWithAcme } from "../../support/organizations";
import type { TestAppOptions } from "../../support/test-app";
import { HELPDESK } from "./helpdesk-options";

/** Acme, in an app that has roles, permissions and events of its own. `trail` gets what `onEvent` is told. */
export async function startHelpdesk({ config, ...options }: TestAppOptions = {}) {
  const trail = [];
  const hooks = { onEvent: (entry) => void trail.push(entry), ...config?.hooks };
  const organizations = structuredClone(HELPDESK);
  const site = await startWithAcme({ ...options, config: { organizations, ...config, hooks } });
  return {
    ...site,
    organizations,
    membership: (browser, slug = "acme") => site.as(browser, () => requireMember(slug)),
    /** What `work` resolves to, or else its status or where it leads. */
    async attempt(browser, work) {
      const result = await submitAction(site, browser, work);
      return typeof result === "string" ? outcomeOf(result) : result;
    },
    /** Calls a handler that `withToken` wraps. The browser's cookie comes along. */
    asToken(token: string, handler, browser = site.visitor(), scope = "profile") {
      const headers = { authorization: `Bearer ${token}`, cookie: browser.cookieHeader() };
      const answer = async (_request, caller) => Response.json((await handler(caller)) ?? null);
      return site.as(browser, () =>
        withToken(scope, answer)(new Request(site.url, { headers }), {}),
      );
    },
    async refusals() {
      // The entry is made after the response, and the hook is told after that.
      await site.settled().then(site.settled);
      return trail.splice(0).filter(({ name }) => name === "refused");
    },
  };
}

/** A form's fields as <Form> sends them: each with what it was shown with. An unticked box sends nothing. */
export function edited(shown: Record<string, string>, changes: Record<string, string>) {
  const sent = Object.entries({ ...shown, ...changes }).filter(([, value]) => value);
  const twins = Object.entries(shown).map(([name, value]) => [SHOWN_PREFIX + name, value]);
  return Object.fromEntries([...sent, ...twins]);
}

/** How many queries `work` sends. */
export async function queriesOf(db: Kysely<unknown>, work: () => Promise<unknown>) {
  const spy = vi.spyOn(Object.getPrototypeOf(db.getExecutor()), "executeQuery");
  onTestFinished(() => spy.mockRestore());
  await work();
  const { length } = spy.mock.calls;
  spy.mockRestore();
  return length;
}
