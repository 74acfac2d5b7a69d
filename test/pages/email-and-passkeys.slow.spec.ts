import { resolve } from "node:path";
import { gzipSync } from "node:zlib";
import type { Page } from "@playwright/test";
import { startMailbox } from "../../scripts/demo/mailbox";
import { expectAccessible } from "../support/inspect";
import { newestMail } from "../support/mail";
import { test as base, expect } from "../support/site";
import { t } from "../support/texts";

const REPORT_LIBRARIES = `--require ${JSON.stringify(resolve("test/support/report-libraries.cjs"))}`;

const test = base.extend({
  async ways({ startSite, cleanUp, provider }, use) {
    const mailbox = await startMailbox();
    cleanUp(mailbox.stop);
    const env = { ...mailbox.env, AUTH_PASSKEYS: "true", NODE_OPTIONS: REPORT_LIBRARIES };
    await use({ ...(await startSite({ ...provider.env("acme"), ...env })), mailbox });
  },
});

const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });

async function askForCode(page: Page, url: string) {
  await page.goto(`${url}/login`);
  await page.getByLabel(t("common.emailAddress")).fill("eve@example.com");
  await button(page, t("common.continue")).click();
  await expect(page.getByText(t("code.lead", { email: "eve@example.com" }))).toBeVisible();
}

async function typeCode(page: Page, code: string) {
  await page.locator('[autocomplete="one-time-code"]').fill(code);
  await button(page, t("common.continue")).click();
}

/** The text of each script file that the page fetches from here on. */
function fetchedScripts(page: Page) {
  const scripts = new Map<string, Promise<string>>();
  page.on("response", (response) => {
    if (response.request().resourceType() === "script")
      scripts.set(response.url(), response.text());
  });
  return scripts;
}

test("register by code, add a passkey, and sign in with it while everything else is down", async ({
  page,
  ways: { url, mailbox, output },
  provider,
}) => {
  const devTools = await page.context().newCDPSession(page);
  await devTools.send("WebAuthn.enable");
  const { authenticatorId } = await devTools.send("WebAuthn.addVirtualAuthenticator", {
    options: {
      protocol: "ctap2",
      transport: "internal",
      hasResidentKey: true,
      hasUserVerification: true,
      isUserVerified: true,
    },
  });

  await askForCode(page, url);
  await typeCode(page, "1234");
  await expect(page.getByText(t("error.code_wrong"))).toBeVisible();
  await expectAccessible(page);
  await typeCode(page, ` ${newestMail(mailbox).code} `);
  await page.waitForURL(`${url}/dashboard`);

  await page.goto(`${url}/settings`);
  await page.getByLabel(t("methods.newPasskeyName")).fill("Laptop");
  await button(page, t("passkey.add")).click();
  await page.getByText(t("methods.rename.button"), { exact: true }).click();
  await page.getByLabel(t("methods.rename.field", { name: "Laptop" })).fill("Phone");
  await button(page, t("methods.rename.label", { name: "Laptop" })).click();
  await expect(page.getByText("Phone", { exact: true })).toBeVisible();
  await button(page, t("passkey.add")).click();
  await expect(page.getByText(t("passkey.exists"))).toBeVisible();
  await expectAccessible(page);

  await Promise.all([mailbox.stop(), provider.server.stop()]);
  // The virtual authenticator picks the passkey as soon as autofill offers it.
  await page.context().clearCookies();
  await page.goto(`${url}/login`, { waitUntil: "commit" });
  await page.waitForURL(`${url}/dashboard`);

  await page.addInitScript(() => {
    PublicKeyCredential.isConditionalMediationAvailable = async () => false;
  });
  await page.context().clearCookies();
  await page.goto(`${url}/login`);
  await page.getByLabel(t("common.emailAddress")).fill("eve@example.com");
  await button(page, t("common.continue")).click();
  await expect(page.getByText(t("error.mail_unavailable"))).toBeVisible();
  await expect(button(page, t("passkey.signIn"))).toBeVisible();
  await expectAccessible(page);

  await devTools.send("WebAuthn.setUserVerified", { authenticatorId, isUserVerified: false });
  await page.goto(`${url}/login`);
  await page.evaluate(() => {
    const get = navigator.credentials.get.bind(navigator.credentials);
    navigator.credentials.get = (options) =>
      get(options).catch((error) => {
        setTimeout(() => document.body.setAttribute("data-ended", error.name), 100);
        throw error;
      });
  });
  await button(page, t("passkey.signIn")).click();
  await expect(page.locator("body")).toHaveAttribute("data-ended", "NotAllowedError");
  await expect(page.locator("main").getByRole("alert")).toHaveCount(0);

  await devTools.send("WebAuthn.setUserVerified", { authenticatorId, isUserVerified: true });
  await button(page, t("passkey.signIn")).click();
  await page.waitForURL(`${url}/dashboard`);
  for (const library of ["nodemailer", "simplewebauthn"])
    expect(output()).toContain(`loaded ${library}`);
});

test("the link works on another device, and its secret is in no request's URL or headers", async ({
  page,
  ways: { url, mailbox, output },
}) => {
  await askForCode(page, url);
  await page.context().clearCookies();
  const sent = [];
  page.on("request", (request) => sent.push(request.url().split("#")[0], request.headers()));
  await page.goto(mailbox.url);
  await page.getByRole("link", { name: "/api/auth/email/link#" }).click();
  await expect(page.getByText("eve@example.com", { exact: true })).toBeVisible();
  await expectAccessible(page);
  expect((await page.request.get(`${url}/api/me`)).status()).toBe(401);
  await button(page, t("link.signIn.button")).click();
  await page.waitForURL(`${url}/dashboard`);

  const { link, code } = newestMail(mailbox);
  for (const secret of [link.split("#")[1], code])
    expect(JSON.stringify(sent) + output()).not.toContain(secret);
  await page.context().clearCookies();
  await page.goto(link);
  await page.waitForURL(/error=attempt_used/);
});

test.describe("with scripts off", () => {
  test.use({ javaScriptEnabled: false });

  test("the code and the link work, and no passkey is offered", async ({
    page,
    ways: { url, mailbox },
  }) => {
    await askForCode(page, url);
    await button(page, t("code.resend")).click();
    await expect.poll(() => mailbox.mails.length).toBe(2);
    await typeCode(page, newestMail(mailbox).code);
    await page.waitForURL(`${url}/dashboard`);

    await page.goto(`${url}/settings`);
    await expect(button(page, t("passkey.add"))).toHaveCount(0);
    await page.getByLabel(t("methods.emailToLink")).fill("eve@home.example");
    await button(page, t("common.sendCode")).click();
    await expect(page.getByText(t("code.lead", { email: "eve@home.example" }))).toBeVisible();
    const { link } = newestMail(mailbox);
    await page.goto(link);
    await page.getByLabel(t("link.open.text")).fill(link);
    await button(page, t("common.continue")).click();
    await button(page, t("link.link.button")).click();
    await expect(
      page.getByText(t("settings.done.linked", { provider: t("method.email") })),
    ).toBeVisible();
  });
});

test("with both on, the login page's own script is small, and needs WebAuthn to be fetched", async ({
  page,
  ways: { url },
}) => {
  const scripts = fetchedScripts(page);
  await page.goto(`${url}/login`);
  await expect(button(page, t("passkey.signIn"))).toBeVisible();
  expect((await Promise.all(scripts.values())).join()).toContain("navigator.credentials");

  // What a page with no script of its own also names is the framework's.
  const [plain, login] = await Promise.all(
    ["/unavailable", "/login"].map(async (path) => (await fetch(url + path)).text()),
  );
  const inline = (html) =>
    gzipSync(html.match(/(?<=<script[^>]*>).*?(?=<\/script>)/gs).join("")).length;
  let bytes = inline(login) - inline(plain);
  for (const [source, text] of scripts)
    if (!plain.includes(new URL(source).pathname)) bytes += gzipSync(await text).length;
  expect(bytes).toBeLessThan(10_000);

  await page.addInitScript(() => delete window.PublicKeyCredential);
  await page.goto(`${url}/login`, { waitUntil: "networkidle" });
  await expect(button(page, t("passkey.signIn"))).toHaveCount(0);
});

test("a passkey's button comes late, and moves nothing from under a click", async ({
  page,
  ways: { url, mailbox },
}) => {
  const expectNoShift = async (path: string, name: string) => {
    let release: () => void;
    const released = new Promise<void>((resolve) => (release = resolve));
    await page.route("**/*.js", (route) => released.then(() => route.continue()));
    await page.goto(url + path, { waitUntil: "domcontentloaded" });
    const heading = page.getByRole("heading").last();
    await expect(heading).toBeVisible();
    const before = await heading.boundingBox();
    await expect(button(page, name)).toHaveCount(0);
    release();
    await expect(button(page, name)).toBeVisible();
    expect(await heading.boundingBox()).toEqual(before);
  };

  await expectNoShift("/login", t("passkey.signIn"));
  await askForCode(page, url);
  await typeCode(page, newestMail(mailbox).code);
  await page.waitForURL(`${url}/dashboard`);
  await expectNoShift("/settings", t("passkey.add"));
});

test("with both off, no page loads their scripts and the server not their libraries", async ({
  page,
  startSite,
  provider,
}) => {
  const site = await startSite({ ...provider.env("acme"), NODE_OPTIONS: REPORT_LIBRARIES });
  const scripts = fetchedScripts(page);
  const visit = async (path: string) => {
    await page.goto(site.url + path, { waitUntil: "networkidle" });
    expect((await Promise.all(scripts.values())).join()).not.toContain("navigator.credentials");
  };
  await visit("/login");
  await site.signInAs(page, { roles: ["admin"] });
  await visit("/settings");
  await visit("/admin/invitations");
  for (const route of ["email/send", "passkey/options"]) {
    const init = { method: "POST", headers: { origin: site.url } };
    expect((await fetch(`${site.url}/api/auth/${route}`, init)).status).toBe(404);
  }
  expect(site.output()).not.toMatch(/loaded (nodemailer|simplewebauthn)/);
});
