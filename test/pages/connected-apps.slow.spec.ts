// Each state is checked by axe and for its width, and saved as a screenshot under test-results/.
import { de } from "../../lib/messages/de";
import { createTranslator, english } from "../../lib/messages/translator";
import { PAGE_SIZE } from "../../lib/store/paging";
import { findRow } from "../../lib/store/rows";
import { consentUrl, PUBLISHED, storeGrant } from "../support/grants";
import { inspect } from "../support/inspect";
import { expect, test } from "../support/site";

const ENV = {
  AUTH_ORGANIZATIONS: "true",
  AUTH_API_TOKENS: "true",
  AUTH_OAUTH_SERVER: "true",
  AUTH_LOCALES: "en,de",
};
const person = (name: string, role: string) => ({
  subject: name,
  name: `${name} Example`,
  email: `${name.toLowerCase()}@example.com`,
  organizations: { acme: role },
});

/** Cam is an admin of acme and of the app, and is signed in. Ada owns acme. */
async function furnish(page, site) {
  const ada = await site.signInAs(page, person("Ada", "owner"));
  const ben = await site.signInAs(page, {
    ...person("Ben", "member"),
    email: undefined,
    name: `דוגמה ${"Example".repeat(12)}`,
  });
  const cam = await site.signInAs(page, { ...person("Cam", "admin"), roles: ["admin"] });
  const db = await site.store.open();
  const { id } = await findRow(db, "foyer_organizations", { slug: "acme" });
  const store = ({ userId }, columns) =>
    storeGrant(db, userId, { organization_id: id, ...columns });
  const registered = { id: "an-id", kind: "registered" };
  await store(ada, { name: "Deploy", last_used_at: Date.now() - 7_200_000 });
  await store(ben, { client: PUBLISHED });
  await store(cam, {
    name: "W".repeat(60),
    client: { ...PUBLISHED, host: `${"long-label.".repeat(9)}example` },
  });
  await store(cam, { name: `דוגמה <b>{host}</b> Z${"\u0301".repeat(35)}`, client: registered });
  await store(cam, {
    name: "Withdrawn CLI",
    client: { id: "gone", kind: "declared" },
    organization_id: null,
  });
  await store(cam, {
    name: "Example editor",
    client: { ...registered, host: "127.0.0.1" },
    last_used_at: Date.now() - 300_000,
  });
  return { id, cam, ben, store };
}

test.slow();

for (const t of [english, createTranslator("de", [["de", de]])])
  test.describe(`in ${t.locale}`, () => {
    test.use({ locale: t.locale });

    test("a user and an organization's admin see apps with hostile names, and revoke them", async ({
      page,
      startSite,
    }) => {
      const site = await startSite(ENV);
      await furnish(page, site);
      const row = (text: string) => page.locator("li", { hasText: text });
      const revoke = { name: t("tokens.revoke.button"), exact: true };

      await page.goto(`${site.url}/settings#apps`);
      await expect(row("Withdrawn CLI")).toContainText(t("apps.refusal.forbidden"));
      await inspect(page, "settings");
      await row("<b>{host}</b>").getByRole("button").click();
      await inspect(page, "open-question");
      await page.keyboard.press("Escape");
      await row("Example editor").getByRole("button").click();
      await page.getByRole("alertdialog").getByRole("button", revoke).click();
      await expect(page.getByText(t("settings.done.app_disconnected"))).toBeVisible();
      await expect(row("Example editor")).toHaveCount(0);

      await page.goto(`${site.url}/org/acme/settings`);
      await page.getByRole("link", { name: t("org.tokens.titleWithApps") }).click();
      await expect(row("Deploy")).toContainText("ada@example.com");
      await expect(row("Deploy").getByRole("button")).toHaveCount(0);
      await expect(row("Withdrawn CLI")).toHaveCount(0);
      await inspect(page, "organization");
      await row("Example app").getByRole("button").click();
      await inspect(page, "open-member-question");
      await page.getByRole("alertdialog").getByRole("button", revoke).click();
      await expect(page.getByText(t("settings.done.app_disconnected"))).toBeVisible();
      await expect(row("Example app")).toHaveCount(0);

      await page.goto(await consentUrl(site.url, "W".repeat(60)));
      await inspect(page, "consent");
      await page.goto(`${site.url}/oauth/device`);
      await inspect(page, "device");
    });
  });

test("the console lists everyone's, and keeps its filter and its page through a revocation", async ({
  page,
  startSite,
}) => {
  const site = await startSite(ENV);
  const { id, cam, ben, store } = await furnish(page, site);
  await page.goto(`${site.url}/admin/tokens`);
  await inspect(page, "admin-tokens");
  await page.goto(`${site.url}/admin/users/${cam.userId}`);
  await inspect(page, "admin-user");
  await page.goto(`${site.url}/admin/organizations/${id}`);
  await inspect(page, "admin-organization");

  for (let nth = 0; nth < PAGE_SIZE; nth++) await store(ben, {});
  await page.getByRole("link", { name: "Show the list" }).click();
  await page.getByRole("link", { name: "Older" }).click();
  await page.getByRole("button", { name: "Revoke Deploy" }).click();
  await page.getByRole("alertdialog").getByRole("button", { name: "Revoke" }).click();
  await expect(page.getByText("The token is revoked.")).toBeVisible();
  await expect(page.locator("li", { hasText: "Example editor" })).toHaveCount(1);
  await expect(page.locator("li", { hasText: /Deploy|Withdrawn CLI/ })).toHaveCount(0);
});
