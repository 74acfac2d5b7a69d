import type { Page } from "@playwright/test";
import { findRow, findRows, insertRow } from "../../lib/store/rows";
import { button, byCode, byPassword, choosePassword } from "../support/credentials-site";
import { expect } from "../support/site";
import { CLIENT, choose, DOMAIN, test, typeAddress, whoIs } from "../support/sso-site";
import { t } from "../support/texts";

const PASSWORD = "plum kettle orbit 47 sofa";

const named = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
const told = (page: Page, text: string) => expect(page.getByRole("status")).toContainText(text);

async function createToken(page: Page, url: string, name: string, organization?: string) {
  await page.goto(`${url}/settings`);
  await page.getByLabel(t("tokens.name")).fill(name);
  if (organization) await page.locator("#token-organization").selectOption({ label: organization });
  await button(page, "tokens.create").click();
  await page.getByText(t("tokens.created.heading")).waitFor();
}

async function openDialog(page: Page, name: string | RegExp) {
  await page.getByRole("button", { name }).click();
  return page.getByRole("alertdialog");
}

test("a dialog names the devices, the password and the token, and is held to that", async ({
  page,
  browser,
  startFull,
  cleanUp,
}) => {
  const site = await startFull();
  await page.goto(`${site.url}/login`);
  await byCode(page, site);
  await page.waitForURL(/offer=1/);
  await page.goto(`${site.url}/settings/password`);
  await choosePassword(page, PASSWORD);
  await told(page, t("settings.done.password_set"));
  await named(page, t("methods.link", { provider: "Demo ID" })).click();
  await page.getByRole("button", { name: "Ada Example" }).first().click();
  await told(page, t("settings.done.linked", { provider: "Demo ID" }));
  const other = await browser.newPage();
  cleanUp(() => other.close());
  await other.goto(`${site.url}/login`);
  await byPassword(other, PASSWORD);
  await other.waitForURL("**/dashboard");

  await page.goto(`${site.url}/settings`);
  const dialog = await openDialog(page, /^Unlink Email/);
  await createToken(other, site.url, "Deploy");
  await dialog.getByRole("button", { name: "Unlink" }).click();
  await told(page, t.error("nothing_pending"));

  await openDialog(page, /^Unlink Email/);
  await expect(dialog).toContainText(
    "This signs out 1 device, removes your password and ends the token Deploy.",
  );
  await dialog.getByRole("button", { name: "Unlink" }).click();
  await expect(page.locator("#activity")).toContainText(
    "This signed out 1 device, removed your password and ended the token Deploy.",
  );
});

test.describe("with scripts off", () => {
  test.use({ javaScriptEnabled: false, viewport: { width: 360, height: 700 } });

  test("a new role that takes something away is asked about, and a refusal has no button", async ({
    page,
    startFull,
  }) => {
    const site = await startFull();
    const settings = `${site.url}/org/shop/settings`;
    const member = (name: string, role: string, roles = []) =>
      site.signInAs(page, {
        name,
        email: `${name}@example.com`,
        roles,
        organizations: { shop: role },
      });
    for (const name of ["ben", "cam"]) {
      await member(name, "admin");
      await page.goto(settings);
      await page.locator("#invitations [name=email]").fill(`friend-of-${name}@example.com`);
      await button(page, "org.invite.button").click();
      await told(page, t("org.done.invited"));
    }
    await member("ada", "owner", ["admin"]);
    const card = page.locator("#confirm");
    async function demoteBen() {
      await page
        .getByLabel(t("org.members.roleOf", { name: "ben" }), { exact: true })
        .selectOption("member");
      await named(page, t("org.members.saveRole", { name: "ben" })).click();
      await expect(card).toContainText("This withdraws 1 open invitation.");
    }

    await page.goto(settings);
    await demoteBen();
    await expect(card).toBeInViewport({ ratio: 1 });
    const bar = await page.getByRole("navigation", { name: t("settings.sections") }).boundingBox();
    expect((await card.boundingBox()).y).toBeGreaterThanOrEqual(bar.y + bar.height);
    await card.getByRole("link", { name: t("common.cancel") }).click();
    await expect(page.locator("#invitations")).toContainText("friend-of-ben");
    await demoteBen();
    await card.getByRole("button").click();
    await told(page, t("org.done.role_changed"));
    await expect(page.locator("#invitations")).not.toContainText("friend-of-ben");

    await page.goto(`${site.url}/settings`);
    const dialog = await openDialog(page, t("data.delete.button"));
    await expect(dialog).toContainText(t.error("sole_owner"));
    await expect(dialog.getByRole("button")).toHaveText([t("common.cancel")]);

    const { id } = await findRow(await site.store.open(), "foyer_organizations", { slug: "shop" });
    await page.goto(`${site.url}/admin/organizations/${id}`);
    await page.locator("[name=who]").fill("cam@example.com");
    await named(page, "Add").click();
    await expect(card).toContainText("This withdraws 1 open invitation.");
    await card.getByRole("button").click();
    await expect(page.locator("#log")).toContainText("This withdrew 1 open invitation.");
    expect(
      await findRows(await site.store.open(), "foyer_member_invitations", { organization_id: id }),
    ).toEqual([]);
  });

  test("a requirement that stops a token is asked about, and the token then says what to do", async ({
    page,
    startFull,
  }) => {
    const site = await startFull();
    const owner = { provider: "demo", organizations: { shop: "owner" } };
    const { sessionId } = await site.signInAs(page, owner);
    await createToken(page, site.url, "Deploy", "shop");
    const db = await site.store.open();
    await db
      .updateTable("sessions")
      .set({ foyer_second_factor: "provider" })
      .where("id", "=", sessionId)
      .execute();

    await page.goto(`${site.url}/org/shop/settings`);
    await page.getByLabel(t("org.security.secondFactor")).check();
    await button(page, "org.security.save").click();
    const card = page.locator("#confirm");
    await expect(card).toContainText("This suspends 1 API token for the organization.");
    await card.getByRole("button").click();
    await told(page, t("org.done.requirements_saved"));
    await page.goto(`${site.url}/settings`);
    await expect(page.locator("#tokens")).toContainText(t("tokens.suspended"));
    await expect(page.locator("#tokens")).toContainText(
      t("tokens.refusal.organization_second_factor"),
    );
  });
});

test("a taken provider is marked and asked about, and one that is untied has to be trusted again", async ({
  page,
  startFull,
}) => {
  const site = await startFull({ AUTH_REGISTRATION: "false" });
  await site.signInAs(page, { organizations: { shop: "owner", mill: "owner" } });
  await site.signInAs(page, { roles: ["admin"] });
  async function choose(slug: string, label: string, registration = "closed") {
    const { id } = await findRow(await site.store.open(), "foyer_organizations", { slug });
    await page.goto(`${site.url}/admin/organizations/${id}`);
    await page.getByLabel("Provider", { exact: true }).selectOption({ label });
    await page.getByLabel("While registration is closed").selectOption(registration);
    await named(page, "Save provider").click();
  }
  const [card, section] = [page.locator("#confirm"), page.locator("#provider")];

  await choose("shop", "Demo ID");
  await expect(section).toContainText("new users of Demo ID are refused");
  await choose("mill", "Demo ID (taken by shop)", "open");
  await expect(card).toContainText("Each organization's staff will join the other");
  await expect(card).toBeInViewport({ ratio: 1 });
  await card.getByRole("button").click();
  await expect(section).toContainText("but new users of Demo ID can register");

  for (const slug of ["shop", "mill"]) {
    await choose(slug, "None");
    await told(page, "The provider is saved.");
  }
  await page.goto(`${site.url}/admin/organizations`);
  await (await openDialog(page, "Trust again Demo ID"))
    .getByRole("button", { name: "Trust again" })
    .click();
  await told(page, "The app trusts that provider again.");
  await expect(page.locator("#untied")).toHaveCount(0);
});

test("an action from a newer version is shown plainly in both views of the log", async ({
  page,
  startFull,
}) => {
  const site = await startFull();
  await site.signInAs(page, { roles: ["admin"], organizations: { shop: "owner" } });
  const db = await site.store.open();
  const { id } = await findRow(db, "foyer_organizations", { slug: "shop" });
  const entry = { action: "team_created", actor: "Ada", subject: "Sales", detail: "" };
  await insertRow(db, "foyer_organization_log", {
    ...entry,
    id: "new",
    organization_id: id,
    by_app_admin: 0,
    created_at: Date.now(),
  });
  for (const path of ["/org/shop/settings/log", `/admin/organizations/${id}`]) {
    await page.goto(site.url + path);
    await expect(page.getByRole("main")).toContainText("Ada: team_created Sales");
  }
});

test("removing a domain names whom it signs out, and does so", async ({
  page,
  startCustomer,
  newVisitor,
}) => {
  const site = await startCustomer();
  await site.prove();
  const { issuer } = await site.startOidc();
  await site.save({ issuer, ...CLIENT });
  await site.runTest(() => choose(page, "Ada Example"));
  await site.press("sso.turnOn.button", "sso.done.turned_on");
  const bob = await newVisitor();
  await typeAddress(bob, site, "bob");
  await choose(bob, "Bob Example");
  await bob.waitForURL("**/dashboard");

  await page.reload();
  const dialog = await openDialog(page, t("sso.turnOff.button"));
  await expect(dialog).toContainText("signs out everyone who came by SSO");
  await page.keyboard.press("Escape");
  await openDialog(page, t("sso.domains.removeLabel", { domain: DOMAIN }));
  await expect(dialog).toContainText(
    `ends the sessions, apps and API tokens that came by SSO for ${DOMAIN}`,
  );
  await expect(dialog).toContainText("turns SSO off");
  await dialog.getByRole("button").last().click();
  await site.told("sso.done.domain_removed");
  expect(await whoIs(bob, site)).toBeUndefined();
});
