// Walks every page of a signed-in user that is on disk, and tries each form on it. So a new form is
// covered unasked. double-click.slow.test.ts does the same for the fifth property.
import { readdirSync } from "node:fs";
import type { Locator, Page } from "@playwright/test";
import { deleteRows, findRow, insertRow, updateRows } from "../../lib/store/rows";
import { button } from "../support/credentials-site";
import { consentUrl, PUBLISHED, storeGrant } from "../support/grants";
import { expect } from "../support/site";
import { CLIENT, choose, test } from "../support/sso-site";
import { t } from "../support/texts";

const ADA = {
  subject: "ada",
  name: "Ada",
  email: "ada@example.com",
  roles: ["admin"],
  organizations: { acme: "owner", strict: "member" },
};
const OAUTH = { AUTH_OAUTH_SERVER: "true" };
/** Signing out keeps nothing, and adding a passkey needs a device. */
const POSTED = 'main form[method="post" i]:not([action*="/logout"], :has([name=challenge]))';
const VISIBLE_FIELDS = "input:not([type=hidden], [type=file], [readonly]), select, textarea";
const SECRET = '[autocomplete$="password"], [autocomplete="one-time-code"]';
/** The app fetches no such URL. */
const TYPED = { email: "typed@example.com", url: "typed:by-a-person" };

/** Single sign-on is on, beside a domain that waits for its record, a group's rule and a token. */
async function connect(page: Page, site) {
  await site.prove();
  const { issuer } = await site.startOidc();
  await site.save({ issuer, ...CLIENT });
  await site.runTest(() => choose(page, "Ada Example"));
  await site.press("sso.turnOn.button", "sso.done.turned_on");
  await site.claim("waiting.test");
  await site.mapGroup("admins", "admin");
  await site.newToken();
}

/** Ada, with a row of each kind that has a form, and the URL of each page. */
async function furnish(page: Page, site) {
  await connect(page, site);
  const ben = { subject: "ben", name: "Ben", email: "ben@example.com" };
  const organizations = { acme: "member", strict: "owner", other: "owner" };
  const { userId } = await site.signInAs(page, { ...ben, organizations });
  await site.signInAs(page, ADA);
  const session = await site.signInAs(page, ADA);
  const db = await site.store.open();
  const idOf = async (slug: string) => (await findRow(db, "foyer_organizations", { slug })).id;
  await updateRows(db, "foyer_organizations", { slug: "strict" }, { requires_second_factor: 1 });
  await insertRow(db, "foyer_member_invitations", {
    id: "an-invitation",
    organization_id: await idOf("other"),
    email: ADA.email,
    role: "member",
    sender_id: userId,
    created_at: Date.now(),
    expires_at: Date.now() + 86_400_000,
  });
  const first = await findRow(db, "identities", { user_id: session.userId });
  for (const [provider, subject] of [
    ["email", ADA.email],
    ["passkey", "a-credential"],
  ])
    await insertRow(db, "identities", {
      ...first,
      id: provider,
      provider,
      issuer: `foyer:${provider}`,
      subject,
    });
  const password = { id: "a-password", hash: "", is_short: 0, created_at: Date.now() } as const;
  await insertRow(db, "foyer_passwords", { ...password, user_id: session.userId });
  const organization_id = await idOf("acme");
  for (const user of [session.userId, userId])
    for (const client of [undefined, PUBLISHED])
      await storeGrant(db, user, { client, organization_id });
  const filled = {
    "/org/access/[slug]": "/org/access/strict",
    "/org/invitations/[id]": "/org/invitations/an-invitation",
    "/admin/users/[id]": `/admin/users/${userId}`,
    "/admin/organizations/[id]": `/admin/organizations/${await idOf("acme")}`,
    "/settings/link": "/settings/link?provider=email",
  };
  const paths = ["(protected)", "(setup)"]
    .flatMap((group) => readdirSync(`app/${group}`, { recursive: true }))
    .map((file) => `/${file.replaceAll("\\", "/")}`)
    .filter((file) => /^\/(settings|org|admin)\/(.*\/)?page\.tsx$/.test(file))
    .map((file) => file.replace("/page.tsx", ""))
    .map((path) => filled[path] ?? path.replace("[slug]", "acme"));
  expect(paths.filter((path) => path.includes("["))).toEqual([]);
  return { session, urls: paths.map((path) => site.url + path) };
}

/** Each of the page's forms, by a locator that holds when the page is loaded again. */
async function formsAt(page: Page, url: string) {
  await load(page, url);
  const keys = await page
    .locator(POSTED)
    .evaluateAll((forms) => forms.map((form) => form.querySelector("[name=form]")?.value));
  expect(keys, `every form at ${url} is a <Form> of its own`).toEqual(
    [...new Set(keys)].filter(Boolean),
  );
  return keys;
}

const formOf = (page: Page, key: string) => page.locator(`form:has([name=form][value="${key}"])`);

async function load(page: Page, url: string) {
  expect((await page.goto(url)).status(), url).toBe(200);
  if (test.info().titlePath.includes("with scripts on")) await hydrated(page);
}

const hydrated = (page: Page) =>
  page.waitForFunction(() =>
    [...document.forms].every((form) =>
      Object.keys(form).some((key) => key.startsWith("__reactProps")),
    ),
  );

/** Resolves to the dialog that the form is in, if it is in one. */
async function reveal(page: Page, form: Locator) {
  const id = await form.evaluate((one) => one.closest("dialog")?.id);
  if (id) await page.locator(`[command=show-modal][commandfor="${id}"]`).last().click();
  else if (await form.isHidden())
    await page.locator("details", { has: form }).locator("summary").click();
  for (const fold of await form.locator("details:not([open]) > summary").elementHandles())
    await fold.click();
  return id && page.locator(`[id="${id}"]`);
}

async function change(field: Locator) {
  const type = await field.evaluate((one) => one.type);
  if (type === "checkbox") return field.click();
  if (type !== "select-one") return field.fill(TYPED[type] ?? "typed-by-a-person");
  const other = await field.evaluate(
    (one) => [...one.options].findLast((option) => !option.selected)?.index,
  );
  if (other !== undefined) await field.selectOption({ index: other });
}

async function fillIn(form: Locator) {
  for (const field of await form.locator(VISIBLE_FIELDS).all()) await change(field);
  return valuesIn(form);
}

const valuesIn = (form: Locator) =>
  form
    .locator(VISIBLE_FIELDS)
    .evaluateAll(
      (fields, secret) =>
        fields
          .filter((one) => !one.matches(secret))
          .map((one) => (one.type === "checkbox" ? one.checked : one.value)),
      SECRET,
    );

const submitOf = (form: Locator) => form.locator("[type=submit]:not([form])");

/** Any form is refused for this, and changes nothing. */
const overfill = (form: Locator) =>
  form.evaluate((one) =>
    one.insertAdjacentHTML("beforeend", `<input type=hidden name=extra value=${"x".repeat(5000)}>`),
  );

async function expectModal(page: Page, dialog: Locator) {
  expect(await dialog.evaluate((one) => one.matches(":modal"))).toBe(true);
  await page.mouse.click(100, 28);
  for (let presses = 0; presses < 4; presses++) {
    await page.keyboard.press("Tab");
    // Past the last button, the focus is in the browser's own bar.
    expect(await page.locator(":focus:not(dialog, dialog *)").count()).toBe(0);
  }
  await expect(dialog).toBeVisible();
}

for (const javaScriptEnabled of [true, false])
  test.describe(`with scripts ${javaScriptEnabled ? "on" : "off"}`, () => {
    test.use({ javaScriptEnabled, reducedMotion: "reduce" });

    test("every form keeps its input when it is refused, comes back from a detour, and confirms modally", async ({
      page,
      startCustomer,
    }) => {
      // It signs in anew for each of the app's forms.
      test.setTimeout(480_000);
      const site = await startCustomer(OAUTH);
      let { session, urls } = await furnish(page, site);
      let tried = 0;
      for (const url of urls)
        for (const key of await formsAt(page, url))
          await test.step(`${url.replace(site.url, "")} ${key}`, async () => {
            const form = formOf(page, key);
            const dialog = await reveal(page, form);
            if (dialog) await expectModal(page, dialog);
            const typed = await fillIn(form);
            // A confirmation that says why it cannot be done has no button.
            if (await submitOf(form).isHidden()) return page.keyboard.press("Escape");
            tried++;

            if (javaScriptEnabled) {
              await page.context().setOffline(true);
              await submitOf(form).click();
              await expect(form.getByRole("alert")).toHaveText(t("form.offline"));
              await page.context().setOffline(false);
            }
            await overfill(form);
            await submitOf(form).click();
            await expect(page.getByText(t.error("request_too_large"))).toBeVisible();
            expect(await valuesIn(form)).toEqual(typed);

            await load(page, page.url());
            await reveal(page, form);
            for (const secret of await form.locator(SECRET).all()) {
              await expect(secret).toHaveValue("");
              await change(secret);
            }
            await deleteRows(await site.store.open(), "sessions", { id: session.sessionId });
            await submitOf(form).click();
            await page.waitForURL(/\/login\?/);
            session = await site.signInAs(page, ADA);
            // "Forgot password?" needs no session, and has sent its code.
            if (page.url().includes("step=code")) return load(page, url);
            await load(page, site.url + new URL(page.url()).searchParams.get("returnTo"));
            expect(new URL(page.url()).pathname).toBe(new URL(url).pathname);
            expect(await valuesIn(form)).toEqual(typed);
            await expect(page.locator(".notice")).toHaveText(
              dialog ? /has not been done yet/ : t("form.resumed"),
            );
            if (!dialog) return;
            await button(page, "common.continue").click();
            await expect(dialog).toBeVisible();
            await page.keyboard.press("Escape");
          });
      expect(tried).toBeGreaterThan(30);
    });

    test("the consent form keeps its organization through a lost network and a new sign-in", async ({
      page,
      startCustomer,
    }) => {
      const site = await startCustomer(OAUTH);
      const { sessionId } = await site.signInAs(page, ADA);
      const [allow] = await formsAt(page, await consentUrl(site.url));
      const form = formOf(page, allow);
      const typed = await fillIn(form);
      if (javaScriptEnabled) {
        await page.context().setOffline(true);
        await submitOf(form).click();
        await expect(form.getByRole("alert")).toHaveText(t("form.offline"));
        await page.context().setOffline(false);
      }
      await deleteRows(await site.store.open(), "sessions", { id: sessionId });
      await submitOf(form).click();
      await page.waitForURL(/\/login\?/);
      await site.signInAs(page, ADA);
      await load(page, site.url + new URL(page.url()).searchParams.get("returnTo"));
      expect([typed, await valuesIn(form)]).toEqual([["none"], ["none"]]);
    });

    test("no form in an old tab undoes what another has saved", async ({ page, startCustomer }) => {
      test.slow();
      const site = await startCustomer(OAUTH);
      const { urls } = await furnish(page, site);
      const old = await page.context().newPage();
      const answer = async (tab: Page, form: Locator) => {
        const token = await form.locator("[name=submission]").inputValue();
        await form.evaluate((one) => one.requestSubmit());
        await expect(tab.locator(`[name=submission][value="${token}"]`)).toHaveCount(0);
      };
      let tried = 0;
      // The console first, since a new slug moves the organization's own pages.
      for (const url of urls.toSorted())
        for (const key of await formsAt(page, url)) {
          const form = formOf(page, key);
          // A save can take a later step away, as new settings do with a passed test.
          if ((await form.count()) === 0) continue;
          // One that shows what is stored, and so can be sent as it is.
          const isEdit = await form.evaluate(
            (one) =>
              !one.closest("dialog") &&
              one.checkValidity() &&
              !!one.querySelector('[name^="shown."]'),
          );
          if (!isEdit || (await form.getAttribute("action"))?.startsWith("/api/")) continue;
          await load(old, page.url());
          await reveal(page, form);
          const before = await valuesIn(form);
          await change(form.locator(VISIBLE_FIELDS).and(page.locator(":not([type=url])")).first());
          await answer(page, form);
          await load(page, url);
          const saved = await valuesIn(form);
          await answer(old, formOf(old, key));
          await load(page, url);
          expect(await valuesIn(form), `${url} ${key}`).toEqual(saved);
          if (String(saved) !== String(before)) tried++;
        }
      expect(tried).toBeGreaterThanOrEqual(4);
    });
  });
