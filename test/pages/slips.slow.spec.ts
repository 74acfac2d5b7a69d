// What ordinary people do to a page: click twice, leave it open, go back, and translate it.
import { setTimeout as sleep } from "node:timers/promises";
import type { Page } from "@playwright/test";
import { startMailbox } from "../../scripts/demo/mailbox";
import { newestMail } from "../support/mail";
import { test as base, expect, signOut } from "../support/site";
import { ANY, exactly, t } from "../support/texts";

const test = base.extend({
  async app({ startSite, cleanUp, provider }, use) {
    const mailbox = await startMailbox();
    cleanUp(mailbox.stop);
    const site = await startSite({
      ...provider.env("acme"),
      ...mailbox.env,
      AUTH_PASSKEYS: "true",
    });
    await use({ ...site, mailbox });
  },
});

const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });

async function askForCode(page: Page, url: string, email = "eve@example.com") {
  await page.goto(`${url}/login`);
  await page.getByLabel(t("common.emailAddress")).fill(email);
  await button(page, t("common.continue")).click();
  await page.waitForURL(/step=code/);
}

/** Two presses, of which the first has reached the server and its answer not the browser. */
async function doubleClick(page: Page, name: string) {
  const devTools = await page.context().newCDPSession(page);
  const network = { offline: false, downloadThroughput: -1, uploadThroughput: -1 };
  await devTools.send("Network.enable");
  await devTools.send("Network.emulateNetworkConditions", { ...network, latency: 1000 });
  await button(page, name).evaluate((element: HTMLElement) => {
    element.click();
    setTimeout(() => element.click(), 400);
  });
  await sleep(500);
  await devTools.send("Network.emulateNetworkConditions", { ...network, latency: 0 });
}

async function addAuthenticator(page: Page) {
  const devTools = await page.context().newCDPSession(page);
  await devTools.send("WebAuthn.enable");
  const options = {
    protocol: "ctap2",
    transport: "internal",
    hasResidentKey: true,
    hasUserVerification: true,
    isUserVerified: true,
  } as const;
  const { authenticatorId } = await devTools.send("WebAuthn.addVirtualAuthenticator", { options });
  return async () =>
    (await devTools.send("WebAuthn.getCredentials", { authenticatorId })).credentials;
}

/** As a browser's translator does, it replaces every text node, also those that come later. */
function translate(page: Page) {
  return page.evaluate(() => {
    const replaceAll = () => {
      const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
      const nodes = [];
      while (walker.nextNode()) nodes.push(walker.currentNode);
      for (const node of nodes) {
        if (!node.data.trim() || node.parentElement.closest("font, script, option, [translate=no]"))
          continue;
        node.replaceWith(Object.assign(document.createElement("font"), { textContent: node.data }));
      }
    };
    replaceAll();
    new MutationObserver(replaceAll).observe(document.body, { childList: true, subtree: true });
  });
}

test("a double click on each step of an emailed sign-in signs in", async ({
  page,
  app: { url, mailbox },
}) => {
  await page.goto(`${url}/login`);
  await page.getByLabel(t("common.emailAddress")).fill("eve@example.com");
  await doubleClick(page, t("common.continue"));
  await page.waitForURL(/step=code/);
  await page.getByLabel(t("code.label")).fill(newestMail({ mails: mailbox.mails.slice(-1) }).code);
  await doubleClick(page, t("common.continue"));
  await page.waitForURL(`${url}/dashboard`);

  await page.context().clearCookies();
  await askForCode(page, url);
  await page.goto(newestMail(mailbox).link);
  await doubleClick(page, t("link.signIn.button"));
  await page.waitForURL(`${url}/dashboard`);
});

test("a new link, even a mangled one, replaces the page of an older one", async ({
  page,
  app: { url, mailbox },
}) => {
  const links = [];
  for (const name of ["a", "b", "c"]) {
    await askForCode(page, url, `${name}@example.com`);
    links.push(newestMail(mailbox).link);
  }
  await page.goto(links[0].split("#")[0]);
  for (const [name, link] of [
    ["a", links[0]],
    ["b", links[1]],
    ["c", links[2].replace("#", "%23")],
  ]) {
    await page.evaluate((to) => location.assign(to), link);
    await expect(page.getByText(`${name}@example.com`, { exact: true })).toBeVisible();
  }
  await expect(page.locator("link[rel=icon]")).toHaveAttribute("href", "data:,");
  await button(page, t("link.signIn.button")).click();
  await page.waitForURL(`${url}/dashboard`);
});

test("the login page at another of the app's hosts moves to AUTH_URL", async ({
  page,
  app: { url, port },
}) => {
  await page.goto(`http://www.app.test:${port}/login?returnTo=%2Fsettings`, {
    waitUntil: "commit",
  });
  await page.waitForURL(`${url}/login?returnTo=%2Fsettings`);
});

test("every form names its user, so an old tab deletes nobody", async ({ page, app }) => {
  const { userId: ben } = await app.signInAs(page, {
    name: "Ben Example",
    email: "ben@example.com",
    roles: ["editor"],
  });
  await app.signInAs(page, { subject: "ada" });
  const { userId: ada } = await app.signInAs(page, { subject: "ada", roles: ["admin"] });
  for (const path of [
    `/admin/users/${ben}`,
    "/admin/invitations",
    "/settings/link?provider=acme",
    "/settings",
  ]) {
    await page.goto(app.url + path);
    const named = await page
      .locator("main form[method=post i]:not([action$=verify])")
      .evaluateAll((forms) => forms.map((form: HTMLFormElement) => form.shownTo?.value));
    expect(new Set(named), path).toEqual(new Set([ada]));
  }

  await app.signInAs(page, { name: "Cam Example" });
  await button(page, t("data.delete.button")).first().click();
  await page
    .getByRole("alertdialog")
    .getByRole("button", { name: t("data.delete.button") })
    .click();
  await expect(page.getByRole("status")).toContainText("user_switched");
  await expect(page.getByLabel(t("profile.name"), { exact: true })).toHaveValue("Cam Example");
});

test("translated pages go on working", async ({ page, app }) => {
  const { userId: ben } = await app.signInAs(page, {
    name: "Ben Example",
    email: "ben@example.com",
  });
  await app.signInAs(page, { name: "Ada Example", roles: ["admin"] });
  await page.goto(`${app.url}/admin/users/${ben}`, { waitUntil: "networkidle" });
  await translate(page);
  const confirm = async (name: string, outcome: string) => {
    await page.getByRole("button", { name }).first().click();
    await page.getByRole("alertdialog").getByRole("button", { name }).click();
    await expect(page.getByRole("status")).toContainText(outcome);
  };
  await confirm("Disable", "is disabled");
  await confirm("Release", "is released");

  await page.getByRole("link", { name: "Providers" }).click();
  await button(page, "Check now: Acme").click();
  await expect(page.getByRole("status")).toContainText("checked");

  await page.getByRole("link", { name: t("settings.title") }).click();
  await page.getByLabel(t("profile.name"), { exact: true }).fill("Zoe Sample");
  await button(page, t("profile.save")).click();
  await expect(page.getByRole("banner")).toContainText(/ZS.*Zoe Sample/);
  await signOut(page);
  await page.waitForURL(`${app.url}/`);
  expect((await page.request.get(`${app.url}/api/me`)).status()).toBe(401);
});

test("Back notices that another tab has signed out", async ({ page, app }) => {
  await app.signInAs(page);
  await page.goto(`${app.url}/dashboard`, { waitUntil: "networkidle" });
  await page.getByRole("link", { name: t("settings.title") }).click();
  await expect(page.getByRole("heading", { name: t("settings.title") })).toBeVisible();

  const other = await page.context().newPage();
  await other.goto(`${app.url}/dashboard`);
  await signOut(other);
  await other.waitForURL(`${app.url}/`);
  await page.goBack({ waitUntil: "commit" });
  await page.waitForURL(/\/login/);
});

test("a device forgets a passkey that was removed, here or elsewhere", async ({ page, app }) => {
  const passkeys = await addAuthenticator(page);
  const add = async () => {
    await page.goto(`${app.url}/settings`);
    await button(page, t("passkey.add")).dblclick();
    await page.waitForURL(/done=linked/);
    expect(await passkeys()).toHaveLength(1);
  };
  await page.goto(`${app.url}/api/auth/login/acme`);
  await add();
  await page
    .getByRole("button", {
      name: exactly(t("methods.remove.label", { provider: t("method.passkey"), account: ANY })),
    })
    .click();
  await page
    .getByRole("alertdialog")
    .getByRole("button", { name: t("methods.remove.button") })
    .click();
  await expect.poll(passkeys).toEqual([]);

  await add();
  await (await app.store.open()).deleteFrom("users").execute();
  // The virtual authenticator picks the passkey as soon as autofill offers it.
  await page.goto(`${app.url}/login`, { waitUntil: "commit" });
  await expect.poll(passkeys).toEqual([]);
});

test("a login page that is left open renews its passkey challenge", async ({
  page,
  app: { url },
}) => {
  await page.clock.install();
  await page.addInitScript(() => {
    window.challenges = [];
    PublicKeyCredential.isConditionalMediationAvailable = async () => true;
    navigator.credentials.get = ({ publicKey }) => {
      window.challenges.push(new Uint8Array(publicKey.challenge as ArrayBuffer).join());
      return new Promise(() => {});
    };
  });
  const offered = () => page.evaluate(() => new Set(window.challenges).size);
  await page.goto(`${url}/login`);
  await expect.poll(offered).toBe(1);
  await page.clock.fastForward("24:00:00");
  await expect.poll(offered).toBe(2);
});

test("without WebAuthn, the login card keeps no gap for a passkey", async ({
  page,
  app: { url },
}) => {
  await page.addInitScript(() => delete window.PublicKeyCredential);
  await page.goto(`${url}/login`);
  const gap = async () => {
    const [card, last] = [
      await page.locator(".card").boundingBox(),
      await button(page, t("common.continue")).boundingBox(),
    ];
    return card.y + card.height - last.y - last.height;
  };
  await expect.poll(gap).toBeLessThan(40);
});
