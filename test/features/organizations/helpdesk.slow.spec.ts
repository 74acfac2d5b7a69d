// An app with roles, permissions, events and seats of its own, built from the manual's pages.
import { readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { parse } from "csv-parse/sync";
import { Languages } from "../../../lib/messages/languages";
import { buildWith } from "../../support/builds";
import { expectAccessible } from "../../support/inspect";
import { snippetsOf } from "../../support/manual";
import { test as base, expect } from "../../support/site";
import { HELPDESK } from "./helpdesk-options";

const recipes = ["docs/permissions.md", "docs/organization-log.md"].flatMap(snippetsOf);
const FILES = {
  ...Object.fromEntries(recipes.map(({ file, code }) => [file, code])),
  "auth.config.ts": `import type { AuthConfig } from "./lib/auth";
    import owners from "./owners.config";
    const { migrations, userFields }: AuthConfig = owners;
    export default {
      migrations,
      userFields,
      organizations: ${JSON.stringify(HELPDESK)},
      apiTokens: { scopes: { tickets: "Tickets" } },
      hooks: { beforeInvite: ({ members, invitations }) => members + invitations < 3 },
    } satisfies AuthConfig;`,
  "app/(protected)/org/[slug]/tickets/close/page.tsx": `import { requirePermission } from "@/lib/auth";
    import { closeTicket } from "../actions";
    export default async function Close({ params }: { params: Promise<{ slug: string }> }) {
      const { organization } = await requirePermission((await params).slug, "tickets:reply");
      return (
        <form action={closeTicket}>
          <input type="hidden" name="slug" value={organization.slug} />
          <input name="title" aria-label="Title" />
          <button type="submit">Close it</button>
        </form>
      );
    }`,
};

const test = base.extend({
  build: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
    async ({}, use) => use(buildWith("helpdesk", FILES)),
    { scope: "worker", timeout: 600_000 },
  ],
});
// One worker, so that it is built once.
test.describe.configure({ mode: "default" });
test.slow();

for (const [locale, javaScriptEnabled, agent, billing, closed] of [
  ["en", true, "Agent", "Billing", "Ticket closed"],
  ["de", false, "Bearbeiter", "Abrechnung", "Ticket geschlossen"],
] as const) {
  const t = new Languages([locale]).fallback;

  async function look(page: Page, name: string) {
    for (const width of [320, 1200]) {
      await page.setViewportSize({ width, height: 800 });
      await page.screenshot({
        path: test.info().outputPath(`${name}-${width}.png`),
        fullPage: true,
        animations: "disabled",
      });
      expect
        .soft(await page.evaluate(() => document.documentElement.scrollWidth), name)
        .toBeLessThanOrEqual(width);
    }
    if (javaScriptEnabled) await expectAccessible(page, name);
  }

  test.describe(`in ${locale}, with scripts ${javaScriptEnabled ? "on" : "off"}`, () => {
    test.use({ locale, javaScriptEnabled });

    test("roles give permissions, a seat is refused, and the log is filtered and downloaded", async ({
      page: ada,
      browser,
      startSite,
      cleanUp,
    }) => {
      const site = await startSite({
        AUTH_ORGANIZATIONS: "true",
        AUTH_API_TOKENS: "true",
        AUTH_LOCALES: "en,de",
      });
      const acme = `${site.url}/org/acme`;
      const visitor = async (user) => {
        const page = await (await browser.newContext({ locale, javaScriptEnabled })).newPage();
        cleanUp(() => page.context().close());
        await site.signInAs(page, user);
        return page;
      };
      await site.signInAs(ada, {
        name: "Ada",
        email: "ada@example.com",
        roles: ["admin"],
        organizations: { acme: "owner" },
      });
      const ben = await visitor({
        name: "Ben",
        email: "ben@example.com",
        organizations: { acme: "member" },
      });
      expect((await ben.goto(`${acme}/tickets/close`)).status()).toBe(403);

      await ada.goto(`${acme}/settings`);
      const boxes = ada.getByRole("group", {
        name: t("org.members.furtherRolesOf", { name: "Ben" }),
      });
      const save = ada.getByLabel(t("org.members.saveRole", { name: "Ben" }));
      await expect(save).toBeHidden();
      for (const role of [agent, billing]) await boxes.getByLabel(role).check();
      await look(ada, "members-edited");
      await save.click();
      await expect(ada.getByRole("status")).toContainText(t("org.done.role_changed"));
      await expect(save).toBeHidden();

      await ben.goto(`${acme}/tickets`);
      await expect(ben.getByText(`Your roles: ${agent}, ${billing}`)).toBeVisible();
      const picked = await ben.request.get(`${site.url}/api/org/acme/assignees?search=be`);
      expect((await picked.json()).members).toMatchObject([{ name: "Ben" }]);
      await ben.goto(`${acme}/tickets/close`);
      await ben.getByLabel("Title").fill("=1+1 Größe");
      await Promise.all([
        ben.waitForResponse((one) => one.request().method() === "POST"),
        ben.getByText("Close it").click(),
      ]);
      expect((await ben.request.get(`${acme}/settings/log/csv`)).status()).toBe(403);
      for (const [name, url] of Object.entries({
        home: acme,
        list: `${site.url}/org`,
        "as-member": `${acme}/settings`,
      })) {
        await ben.goto(url);
        await look(ben, name);
      }

      const invitations = ada.locator("#invitations");
      const invite = async (email: string) => {
        await invitations.getByLabel(t("common.emailAddress")).fill(email);
        await invitations.getByLabel(billing).check();
        await invitations
          .getByRole("button", { name: t("org.invite.button"), exact: true })
          .click();
      };
      await invite("cam@example.com");
      await expect(invitations.getByRole("listitem")).toContainText(billing);
      await invite("dev@example.com");
      await expect(ada.getByText(t.error("invitation_refused"))).toBeVisible();
      await expect(invitations.getByLabel(billing)).toBeChecked();
      await look(ada, "seat-refused");
      const cam = await visitor({ email: "cam@example.com" });
      await cam.goto(await invitations.locator("[translate=no]").textContent());
      await expect(cam.getByRole("main")).toContainText(billing);
      await look(cam, "invitation");

      await site.store.write((db) =>
        db
          .updateTable("foyer_organization_log")
          .set({ impersonator: "root@example.com" })
          .where("action", "like", "app:%")
          .execute(),
      );
      await ada.goto(`${acme}/settings/log`);
      const entries = ada.getByRole("main").locator("ol > li");
      await expect(entries).toHaveCount(3);
      await look(ada, "log");
      await ada.getByLabel(t("org.log.filter.kind")).selectOption({ label: closed });
      await ada.getByRole("button", { name: t("org.log.filter.apply") }).click();
      await expect(entries).toHaveText([/ben@example.com.*=1\+1 Größe.*root@example.com/]);
      const [download] = await Promise.all([
        ada.waitForEvent("download"),
        ada.getByText(t("org.log.csv.download")).click(),
      ]);
      const [, ...rows] = parse(readFileSync(await download.path()), { bom: true });
      expect(rows.map((row) => row.slice(3))).toEqual([
        ["ben@example.com", "root@example.com", "'=1+1 Größe", ""],
      ]);

      await ada.goto(`${site.url}/admin/organizations`);
      await ada.getByRole("main").getByRole("link", { name: /acme/ }).first().click();
      await expect(ada.locator("#members")).toContainText("agent, billing");
      await look(ada, "console");
    });
  });
}

test("Back ticks no box of a member who has joined meanwhile", async ({
  page,
  browser,
  startSite,
  cleanUp,
}) => {
  const site = await startSite({ AUTH_ORGANIZATIONS: "true" });
  const other = await browser.newPage();
  cleanUp(() => other.close());
  const join = (who: Page, name: string, acme: string | string[]) =>
    site.signInAs(who, { name, email: `${name}@example.com`, organizations: { acme } });
  await join(page, "ada", "owner");
  await join(other, "ben", ["admin", "billing"]);
  const row = (name: string) => page.getByRole("group", { name: `Further roles of ${name}` });

  await page.goto(`${site.url}/org/acme/settings`);
  await row("ben").getByLabel("Agent").check();
  await page.getByRole("link", { name: "Log", exact: true }).click();
  await page.waitForURL("**/log");
  await join(other, "cam", "member");
  await page.goBack();

  await expect(row("cam")).toBeVisible();
  await expect(row("cam").getByRole("checkbox", { checked: true })).toHaveCount(0);
  await expect(row("ben").getByLabel("Billing")).toBeChecked();
});
