import type { Page } from "@playwright/test";
import { ageSessions, test } from "../support/credentials-site";
import { continueWith, expect, signIn, signOut } from "../support/site";
import { ANY, matching, t } from "../support/texts";

const ON = {
  AUTH_IMPERSONATION: "true",
  AUTH_LOCALES: "en,de",
  AUTH_TRUSTED_PROXIES: "1",
  AUTH_LOG_EVENTS: "true",
};
const BEN = {
  name: "Ben <b>Example</b>",
  email: "ben@example.com",
  organizations: { acme: "owner" },
};

const bannerOn = (page: Page) => page.getByRole("complementary");
const back = (page: Page) => bannerOn(page).getByRole("button").click();

async function askToView(page: Page, reason: string, atTheDialog = async () => {}) {
  await page.getByRole("button", { name: "View as this user" }).first().click();
  await page.getByLabel("Reason").fill(reason);
  await atTheDialog();
  await page.getByRole("alertdialog").getByRole("button", { name: "View as this user" }).dblclick();
}

for (const javaScriptEnabled of [true, false]) {
  test.describe(`with scripts ${javaScriptEnabled ? "on" : "off"}`, () => {
    test.use({ javaScriptEnabled, extraHTTPHeaders: { "x-forwarded-for": "203.0.113.9" } });

    test("an admin views the app as a user, who sees that, and goes back", async ({
      page,
      browser,
      startFull,
      look,
    }) => {
      test.slow();
      const site = await startFull(ON);
      const bens = await (await browser.newContext()).newPage();
      const ben = await site.signInAs(bens, BEN);
      await signIn(page, site.url);
      await expect(bannerOn(page)).toHaveCount(0);

      await ageSessions(site);
      await page.goto(`${site.url}/admin/users/${ben.userId}`);
      await askToView(page, "Ticket 7: <i>no invoices</i>", () => look(page, "open-reason"));
      await continueWith(page, "Demo ID", "Ada Example");
      await page.getByRole("button", { name: t("common.continue") }).click();
      await expect(page.getByLabel("Reason")).toHaveValue("Ticket 7: <i>no invoices</i>");
      await page.getByLabel("Reason").press("Enter");
      await page.waitForURL(`${site.url}/dashboard`);

      const paths = ["/dashboard", "/org/acme", "/settings", "/nowhere"];
      // Next draws a 403 in the browser, and a static page knows nothing of the session.
      if (javaScriptEnabled) paths.push("/settings/password", "/admin", "/");
      for (const path of paths) {
        await page.goto(site.url + path);
        await expect(bannerOn(page), path).toContainText(`${BEN.name} · ${BEN.email}`);
        if (/settings|admin|^\/$/.test(path))
          await look(page, `viewing${path.replaceAll("/", "-")}`);
      }
      await page.goto(`${site.url}/settings`);
      await expect(page.getByRole("main").getByRole("button", { disabled: false })).toHaveText([
        t("common.save"),
      ]);

      await bens.goto(`${site.url}/settings`);
      await expect(bens.locator("#devices")).toContainText(
        matching(t("devices.impersonation"), "ada@"),
      );
      await expect(bens.locator("#activity")).toContainText(
        matching(t("activity.impersonated"), "ada@"),
      );
      await expect(bens.getByRole("main")).not.toContainText(/Ticket 7|203\.0\.113\.9/);
      await look(bens, "the-user-is-told");

      await back(page);
      await page.waitForURL(`${site.url}/admin/users/${ben.userId}`);
      await expect(bannerOn(page)).toHaveCount(0);
      await expect(page.locator("#log")).toContainText(
        matching(
          "stopped viewing",
          "began to view the app as ben@example.com: Ticket 7: <i>no invoices</i>",
        ),
      );
      await expect(page.locator("#log li")).toHaveCount(2);
      await look(page, "user-afterwards");

      await askToView(page, "Once more");
      await page.waitForURL(`${site.url}/dashboard`);
      await bens.reload();
      await bens
        .getByRole("button", { name: t("devices.signOutOthers.button") })
        .first()
        .click();
      await bens.getByRole("alertdialog").getByRole("button").last().click();
      await expect(bens.getByRole("status")).toContainText(t("settings.done.others_ended"));
      await page.reload();
      await expect(bannerOn(page)).toContainText(t("impersonation.ended"));
      await look(page, "ended");
      await back(page);
      await page.waitForURL(`${site.url}/admin`);

      await page.goto(`${site.url}/settings`);
      for (const section of ["#devices", "#activity"])
        await expect(page.locator(section)).toContainText("203.0.113.9");
      await look(page, "addresses");
      expect(site.output()).toMatch(
        matching(
          `trail name="impersonation_began"${ANY}userId="${ben.userId}" clientAddress="203.0.113.9" detail="Once more"`,
        ),
      );
    });

    test("an admin signs everyone out, with their tokens", async ({
      page,
      browser,
      startFull,
      look,
    }) => {
      const site = await startFull();
      const bens = await (await browser.newContext()).newPage();
      await site.signInAs(bens, BEN);
      await signIn(page, site.url);
      await page.goto(`${site.url}/admin`);
      await page.getByRole("link", { name: "Sessions" }).click();
      await page.getByRole("heading", { name: "Sessions" }).waitFor();
      await look(page, "sessions");
      await page.getByRole("button", { name: "Sign out and revoke" }).first().click();
      await page.getByRole("alertdialog").getByRole("button").last().dblclick();
      await expect(page.getByRole("status")).toContainText(t("login.everyoneSignedOut"));
      expect((await bens.request.get(`${site.url}/api/me`)).status()).toBe(401);

      await signIn(page, site.url);
      await page.goto(`${site.url}/admin/log`);
      await expect(page.getByRole("main").getByRole("listitem")).toHaveText([
        /signed out everyone: with every API token/,
      ]);
    });
  });
}

test("an older tab gets the banner and loses it, and nobody else's browser asks for it", async ({
  page,
  context,
  startFull,
}) => {
  const site = await startFull(ON);
  const ben = await site.signInAs(page, BEN);
  await context.clearCookies();
  const asked = [];
  context.on(
    "request",
    (request) => request.url().includes("impersonation") && asked.push(request),
  );
  await page.goto(site.url);
  await signIn(page, site.url);
  const older = await context.newPage();
  await older.goto(`${site.url}/settings`);
  await page.goto(`${site.url}/admin/users/${ben.userId}`);
  expect(asked).toEqual([]);

  await askToView(page, "Ticket 7");
  await page.waitForURL(`${site.url}/dashboard`);
  await older.getByRole("navigation").getByRole("link").first().click();
  await expect(bannerOn(older)).toContainText(BEN.email);

  await signOut(page);
  await page.waitForURL((url) => url.pathname !== "/dashboard");
  await older.evaluate(() => dispatchEvent(new Event("focus")));
  await expect(bannerOn(older)).toHaveCount(0);
  expect((await context.cookies()).map(({ name }) => name)).not.toContain("foyer.impersonation");
});

test("an app's own form acts only for whom it was shown to, and is logged under both names", async ({
  page,
  browser,
  context,
  startFull,
}) => {
  const site = await startFull(ON);
  const [bens, note] = [await (await browser.newContext()).newPage(), `${site.url}/stand-in-note`];
  await signIn(bens, site.url, "Ben Example");
  const { id } = (await (await bens.request.get(`${site.url}/api/me`)).json()).user;
  await bens.goto(note);
  await expect(bens.getByText("Has a token: true")).toBeVisible();

  await signIn(page, site.url);
  const tab = await context.newPage();
  const keep = async (outcome: RegExp) => {
    await tab.getByRole("button", { name: "Keep" }).click();
    await tab.waitForURL(outcome);
  };
  await tab.goto(note);
  await page.goto(`${site.url}/admin/users/${id}`);
  await askToView(page, "Ticket 7");
  await page.waitForURL(`${site.url}/dashboard`);
  await keep(/error=user_switched/);

  await tab.goto(note);
  await expect(tab.getByText("Has a token: false")).toBeVisible();
  await keep(new RegExp(`keptFor=${id}`));
  await tab.goto(note);
  await back(page);
  await page.waitForURL(`${site.url}/admin/users/${id}`);
  await keep(/error=user_switched/);
  await expect(page.locator("#log li")).toHaveText([
    /stopped viewing/,
    /ada@example.com acted while viewing the app as ben@example.com: request sent, \/stand-in-note/,
    /began to view/,
  ]);
});
