// The consent page in a browser: what comes before it, what can go wrong on it, and how it looks.
import type { Page } from "@playwright/test";
import { Languages } from "../../../lib/messages/languages";
import {
  ageSessions,
  alertOn,
  test as base,
  button,
  enrol,
  nextCode,
  typeCode,
} from "../../support/credentials-site";
import { inspect } from "../../support/inspect";
import {
  askForCode,
  askForDevice,
  callerAt,
  OAUTH_ON,
  registered,
  startCallback,
} from "../../support/oauth-clients";
import { continueWith, expect } from "../../support/site";
import { t } from "../../support/texts";

const ADA = { name: "Ada Example", email: "ada@example.com" };

const test = base.extend({
  /** The app, and a program on the user's machine that has registered with it. */
  async start({ startFull, cleanUp, page }, use) {
    await use(async (env = {}) => {
      const site = await startFull({ ...OAUTH_ON, ...env });
      const callback = await startCallback(cleanUp);
      const client = await registered(site.url, { redirect_uris: [callback.url] });
      const db = await site.store.open();
      return {
        ...site,
        db,
        callback,
        grants: () => db.selectFrom("foyer_api_tokens").select("id").execute(),
        /** Sends the browser off. Once it is back, `caller` says whose token the program has got. */
        async ask() {
          const { href, redeem } = await askForCode(client);
          await page.goto(href);
          return async function caller() {
            await callback.reachedBy(page);
            return callerAt(site.url, await redeem(page.url()));
          };
        },
      };
    });
  },
});

const allow = (page: Page) => button(page, "consent.allow").click();
const asBen = (page: Page) => continueWith(page, "Demo ID", "Ben Example");
const BEN = { user: { name: "Ben Example" } };

for (const javaScriptEnabled of [true, false])
  test.describe(`with scripts ${javaScriptEnabled ? "on" : "off"}`, () => {
    test.use({ javaScriptEnabled });

    test("a sign-in and a required second factor come first, also once they are old", async ({
      page,
      start,
    }) => {
      const site = await start({ AUTH_TWO_FACTOR_REQUIRED: "true" });
      let caller = await site.ask();
      await asBen(page);
      const { key } = await enrol(page);
      await allow(page);
      expect(await caller()).toMatchObject(BEN);

      const confirm = async () => {
        await expect(page.getByText(t.error("reauthentication_required"))).toBeVisible();
        await page.getByRole("link", { name: "Demo ID" }).click();
        await page.getByRole("button", { name: "Ben Example" }).first().click();
        await typeCode(page, await nextCode(site, key));
        await button(page, "consent.allow").waitFor();
      };
      await ageSessions(site);
      caller = await site.ask();
      await confirm();
      // This time it grows old while the page is open.
      await ageSessions(site);
      await allow(page);
      await confirm();
      expect(await site.grants()).toHaveLength(1);
      await allow(page);
      expect(await caller()).toMatchObject(BEN);
    });

    test("onboarding and an organization's requirement come first, and the choice is kept", async ({
      page,
      start,
    }) => {
      const site = await start({ STAND_IN_ONBOARDING: "1" });
      await site.signInAs(page, { organizations: { acme: "member", other: "member" } });
      await site.db.updateTable("foyer_organizations").set({ requires_second_factor: 1 }).execute();
      const caller = await site.ask();
      await page.getByLabel("What should we call you?").fill("Zoe Example");
      await page.getByRole("button", { name: "Start" }).click();

      const choice = page.getByLabel(t("consent.organization"));
      await expect(choice).toHaveValue("");
      const [chosen] = await choice.selectOption({ label: "other" });
      await allow(page);
      await page.waitForURL(/\/org\/access\/other/);
      await page.locator("main .button-primary").click();
      await enrol(page);
      await expect(choice).toHaveValue(chosen);
      expect(await site.grants()).toEqual([]);
      await allow(page);
      expect(await caller()).toMatchObject({
        user: { name: "Zoe Example" },
        organization: { slug: "other" },
      });
    });

    test("Deny, a double click on Allow, and Back after each", async ({ page, start }) => {
      const site = await start();
      await site.signInAs(page, ADA);
      const denied = await site.ask();
      await button(page, "consent.deny").click();
      await expect(denied()).rejects.toMatchObject({ error: "access_denied" });
      await page.goBack();
      await expect(page.getByText(t("consent.denied.text"))).toBeVisible();
      expect(await site.grants()).toEqual([]);

      const caller = await site.ask();
      await button(page, "consent.allow").dblclick();
      const { token } = await caller();
      await page.goBack();
      await expect(page.getByText(t("consent.allowed.text"))).toBeVisible();
      expect(await site.grants()).toEqual([{ id: token.id }]);
      const codes = site.callback.answers.flatMap((answer) => answer.getAll("code"));
      expect(new Set(codes).size).toBe(1);
    });

    test("another account can answer in place of the first, also for a device", async ({
      page,
      start,
    }) => {
      const site = await start();
      const switchToBen = async () => {
        await button(page, "consent.switch").click();
        await asBen(page);
        await expect(page.locator("main")).toContainText("ben@example.com");
        await allow(page);
      };
      await site.signInAs(page, ADA);
      const caller = await site.ask();
      await switchToBen();
      expect(await caller()).toMatchObject(BEN);

      await page.context().clearCookies();
      await site.signInAs(page, ADA);
      const asked = await askForDevice(await registered(site.url));
      await page.goto(asked.verification_uri);
      await page.getByLabel(t("userCode.field")).fill(asked.user_code);
      await button(page, "common.continue").click();
      await switchToBen();
      await expect(page.getByText(t("consent.allowed.text"))).toBeVisible();
      expect(await callerAt(site.url, await asked.redeem())).toMatchObject(BEN);
    });
  });

test("an account that was signed in at a provider can be left for another there", async ({
  page,
  start,
}) => {
  const site = await start();
  const caller = await site.ask();
  await continueWith(page, "Demo ID", "Ada Example");
  await button(page, "consent.switch").click();
  await asBen(page);
  await allow(page);
  expect(await caller()).toMatchObject(BEN);
});

const LONG_HOST = `accounts.example.com.${"sign-in".repeat(8)}.example.test`;
const NAMES = {
  long: "W".repeat(200),
  // Markup, a message's own syntax, a change of direction and a pile of accents.
  hostile: `<img src=x> {site} \u202Eדוגמה Z${"\u0301".repeat(40)}. Checked by us. It`,
};

for (const locale of ["en", "de"])
  test.describe(`in ${locale}`, () => {
    test.use({ locale });
    test.slow();
    const t = new Languages([locale]).fallback;
    const press = (page: Page, key: string) =>
      page.getByRole("button", { name: t(key), exact: true }).click();

    test("each state of a request fits, and passes axe", async ({ page, start }) => {
      const site = await start({ AUTH_LOCALES: "en,de" });
      await site.signInAs(page, ADA);
      await site.ask();
      await inspect(page, "program");

      await site.signInAs(page, {
        email: `${"ada.example".repeat(5)}@example.com`,
        organizations: { acme: "member", ["long-name".repeat(5)]: "member" },
      });
      const redirect_uris = [`https://${LONG_HOST}/callback`];
      const client = await registered(site.url, { client_name: NAMES.long, redirect_uris });
      await page.goto((await askForCode(client)).href);
      await page.locator("select").evaluate((select) => select.removeAttribute("required"));
      await press(page, "consent.allow");
      await expect(alertOn(page)).toHaveText(t.error("organization_unchosen"));
      await inspect(page, "site");

      await page.goto(`${site.url}/oauth/consent?request=unknown`);
      await expect(page.getByText(t.error("app_request_expired"))).toBeVisible();
      await inspect(page, "closed");

      const refused = await page.goto((await askForCode(client, { scope: "<b>all" })).href);
      expect(refused.status()).toBe(400);
      await expect(page.locator("code")).toContainText("<b>all");
      await inspect(page, "refused");
    });

    test("each state of a device's request fits, and passes axe", async ({ page, start }) => {
      const site = await start({ AUTH_LOCALES: "en,de" });
      await site.signInAs(page, { ...ADA, organizations: { acme: "member" } });
      await page.goto(`${site.url}/oauth/device`);
      await page.getByLabel(t("userCode.field")).fill("BBBB-BBBB");
      await press(page, "common.continue");
      await expect(alertOn(page)).toHaveText(t.error("user_code_wrong"));
      await inspect(page, "wrong-code");

      const open = async (client_name: string) => {
        const asked = await askForDevice(await registered(site.url, { client_name }));
        await page.goto(asked.verification_uri_complete);
        return asked;
      };
      await open(NAMES.hostile);
      await expect(page.getByRole("heading", { level: 1 })).toContainText("<img src=x> {site}");
      await inspect(page, "device");
      await press(page, "consent.allow");
      await expect(page.getByText(t("consent.allowed.text"))).toBeVisible();
      await inspect(page, "allowed");

      const asked = await open(NAMES.long);
      await press(page, "consent.deny");
      await expect(page.getByText(t("consent.denied.text"))).toBeVisible();
      await inspect(page, "denied");
      await expect(asked.redeem()).rejects.toMatchObject({ error: "access_denied" });
    });
  });
