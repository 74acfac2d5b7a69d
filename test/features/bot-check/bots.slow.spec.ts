import { createServer } from "node:http";
import { connect } from "node:net";
import { expect, type Page } from "@playwright/test";
import { listen } from "../../../scripts/loopback";
import { serveOverTls } from "../../support/certificate";
import {
  alertOn,
  test as base,
  button,
  byCode,
  byPassword,
  choosePassword,
  heading,
  link,
  startOver,
  typeCode,
} from "../../support/credentials-site";
import { newestMail } from "../../support/mail";
import { t } from "../../support/texts";
import { ANSWER, CLOUDFLARE, startTurnstile, WIDGET_SCRIPT } from "../../support/turnstile";

const PASSWORD = "plum kettle orbit 47 sofa";

const test = base.extend({
  /** The browser's routing and the server's HTTPS_PROXY both lead to the stand-in, and nowhere else. */
  async site({ startFull, context, cleanUp }, use) {
    const cloudflare = await startTurnstile();
    cleanUp(cloudflare.server.stop);
    const { port } = await serveOverTls(cloudflare.server.url, cleanUp);
    const proxy = createServer().on("connect", (_request, client) => {
      const target = connect(port, "127.0.0.1", () => {
        client.write("HTTP/1.1 200 OK\r\n\r\n");
        client.pipe(target).pipe(client);
      }).on("error", () => client.destroy());
      client.on("error", () => {});
    });
    const HTTPS_PROXY = `http://127.0.0.1:${await listen(proxy)}`;
    cleanUp(() => void proxy.close());
    await context.route(`${CLOUDFLARE}/turnstile/v0/api.js?render=explicit`, (route) =>
      route.fulfill({ contentType: "text/javascript", body: WIDGET_SCRIPT }),
    );
    await context.route(`${CLOUDFLARE}/frame?*`, (route) =>
      route.fulfill({ contentType: "text/html", body: cloudflare.frame(route.request().url()) }),
    );
    // The stand-in has no certificate for Cloudflare's name.
    const env = { HTTPS_PROXY, NODE_TLS_REJECT_UNAUTHORIZED: "0", AUTH_LOCALES: "en,de" };
    await use({ ...(await startFull({ ...cloudflare.env, ...env })), cloudflare });
  },
});

const answerOn = (page: Page) => page.locator(`[name=${ANSWER}]`);
const widgetOn = (page: Page) => page.frameLocator("main iframe").locator("body");
const addressOn = (page: Page) => page.getByLabel(t("common.emailAddress"));
const solved = (page: Page) => expect(answerOn(page)).toHaveValue(/^0\./);

test("a code, a new email, Back, a password and settings all work with the check", async ({
  page,
  site,
  look,
}) => {
  await page.goto(`${site.url}/login`);
  await solved(page);
  await look(page, "login-checked");
  await addressOn(page).fill("typo@example.com");
  await button(page, "login.useCode").click();
  await heading(page, "code.heading").waitFor();

  await page.goBack();
  await addressOn(page).fill("eve@example.com");
  await button(page, "login.useCode").click();
  await button(page, "code.resend").click();
  await expect(page.getByText(t("code.resent"))).toBeVisible();
  await look(page, "code-checked");
  expect(site.mailbox.mails).toHaveLength(3);
  await typeCode(page, newestMail(site.mailbox).code);
  await choosePassword(page, PASSWORD);
  await page.waitForURL(/dashboard/);

  await startOver(page, site, "/login?returnTo=/settings");
  await byPassword(page, "not the password");
  await expect(alertOn(page)).toContainText(t.error("password_wrong"));
  await byPassword(page, PASSWORD);
  await link(page, "changeEmail.title").click();
  await page.waitForURL(/settings\/email/);
  await page.goto(`${page.url()}?error=email_refused`);
  await expect(alertOn(page)).toHaveText(t.error("email_refused"));
  await page.screenshot({ path: test.info().outputPath("change-refused.png") });
  await page.getByLabel(t("changeEmail.field")).fill("eve@new.example");
  await button(page, "common.sendCode").click();
  await button(page, "code.resend").click();
  await expect(page.getByText(t("code.resent"))).toBeVisible();
  expect(site.cloudflare.calls).toHaveLength(5);
});

test("a refusal and an outage keep the address, and an expired or cached answer is renewed", async ({
  page,
  site,
  look,
}) => {
  await page.goto(`${site.url}/login`);
  await addressOn(page).fill("eve@example.com");
  for (const [code, fault] of [
    [
      "bot_check_failed",
      () => Response.json({ success: false, "error-codes": ["timeout-or-duplicate"] }),
    ],
    ["bot_check_unavailable", () => new Response(null, { status: 503 })],
  ] as const) {
    site.cloudflare.fault = fault;
    await button(page, "login.useCode").click();
    await expect(alertOn(page)).toContainText(t.error(code));
    await expect(addressOn(page)).toHaveValue("eve@example.com");
  }
  await look(page, "login-outage");
  site.cloudflare.fault = undefined;

  // A routed browser keeps no page in its cache, so it is told that this one has come out of it.
  for (const event of [
    "dispatchEvent(new PageTransitionEvent('pageshow', { persisted: true }))",
    "turnstile.expire()",
  ]) {
    await solved(page);
    const before = await answerOn(page).inputValue();
    await page.evaluate(event);
    await expect(answerOn(page)).not.toHaveValue(before);
  }
  await solved(page);
  await button(page, "login.useCode").dblclick();
  await heading(page, "code.heading").waitFor();
  expect(site.mailbox.mails).toHaveLength(1);
});

test("a form that is sent too early waits for the person, with the button that they pressed", async ({
  page,
  site,
}) => {
  await page.addInitScript("window.asksPerson = true");
  await page.goto(`${site.url}/login`);
  await widgetOn(page).waitFor();
  await addressOn(page).fill("eve@example.com");
  await button(page, "login.forgotPassword").click();
  await expect(page.locator("form[aria-busy]")).toBeVisible();
  await widgetOn(page).getByRole("button").click();
  await heading(page, "code.heading").waitFor();
  expect(page.url()).toContain("settings%2Fpassword");
  await widgetOn(page).getByRole("button").waitFor();
  await page.screenshot({ path: test.info().outputPath("code-asks-person.png") });
});

test("a form that is sent before the page's scripts have arrived still passes", async ({
  page,
  site,
}) => {
  let release: () => void;
  const released = new Promise<void>((resolve) => {
    release = resolve;
  });
  await page.route("**/_next/static/**/*.js", (route) => released.then(() => route.continue()));
  await page.goto(`${site.url}/login`, { waitUntil: "commit" });
  await addressOn(page).fill("eve@example.com");
  await button(page, "common.continue").click();
  release();
  await heading(page, "code.heading").waitFor();
  expect(site.cloudflare.calls).toHaveLength(1);
});

test("it works after a client-side navigation, from a static page and from one with a nonce", async ({
  page,
  site,
}) => {
  for (const [from, keepsDocument] of [
    ["/", false],
    ["/stand-in/strict", true],
  ] as const) {
    await page.goto(site.url + from);
    await page.waitForFunction("window.next?.router");
    await page.evaluate("window.isSameDocument = true; next.router.push('/login')");
    await solved(page);
    expect(await page.evaluate("Boolean(window.isSameDocument)")).toBe(keepsDocument);
  }
  await page.evaluate("history.back()");
  await expect(answerOn(page)).toHaveCount(0);
  await page.evaluate("history.forward()");
  await solved(page);
});

test("it follows the page's language and theme, and fits 320 px", async ({ page, site }) => {
  await page.context().addCookies([{ name: "NEXT_LOCALE", value: "de", url: site.url }]);
  await page.goto(`${site.url}/login`);
  await expect(widgetOn(page)).toContainText("de, auto, flexible");
  await page.evaluate("document.documentElement.classList.add('dark')");
  await page.setViewportSize({ width: 320, height: 700 });
  await expect(widgetOn(page)).toContainText("de, dark, compact");
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(320);
  await page.screenshot({ path: test.info().outputPath("german-320-dark.png"), fullPage: true });
});

test("with its script blocked, the page says so and the form is not held", async ({
  page,
  site,
  look,
}) => {
  await page.route(`${CLOUDFLARE}/**`, (route) => route.abort());
  await page.goto(`${site.url}/login`);
  await expect(alertOn(page)).toHaveText(t("botCheck.notLoaded"));
  await look(page, "login-blocked");
  await addressOn(page).fill("eve@example.com");
  await page.keyboard.press("Enter");
  await expect(page.getByText(t.error("bot_check_failed"))).toBeVisible();
});

test.describe("with scripts off", () => {
  test.use({ javaScriptEnabled: false });
  test("the page says that it needs them", async ({ page, site }) => {
    await page.goto(`${site.url}/login`);
    await expect(page.locator("noscript [role=alert]")).toBeVisible();
    expect(await page.locator("noscript [role=alert]").textContent()).toBe(
      t("botCheck.needsScripts"),
    );
    await page.screenshot({ path: test.info().outputPath("no-scripts.png"), fullPage: true });
  });
});

test("while emails are rationed a user still signs in, and with the check off none of it is loaded", async ({
  page,
  startFull,
  look,
}) => {
  const site = await startFull({ AUTH_EMAIL_SENDS_IN_ALL: "1" });
  const scripts: Promise<string>[] = [];
  page.on("response", (response) => {
    if (response.request().resourceType() === "script")
      scripts.push(response.text().catch(() => ""));
  });
  const response = await page.goto(`${site.url}/login?done=everyone_signed_out`);
  await expect(page.getByText(t("login.everyoneSignedOut"))).toBeVisible();
  await button(page, "passkey.signIn").waitFor();
  const loaded = [
    response.headers()["content-security-policy"],
    await response.text(),
    ...(await Promise.all(scripts)),
  ];
  expect(loaded.filter((text) => /challenges\.cloudflare|expired-callback/.test(text))).toEqual([]);
  await byCode(page, site);
  await page.waitForURL(/settings\/password/);

  for (const email of ["bob@example.com", "eve@example.com"]) {
    await startOver(page, site);
    await addressOn(page).fill(email);
    await button(page, "login.useCode").click();
    await expect(page.getByText(t("code.rationedLead", { email }))).toBeVisible();
    await typeCode(page, "00000000");
    await expect(alertOn(page)).toContainText(t.error("code_wrong"));
  }
  await look(page, "code-rationed");
  await expect
    .poll(() => site.mailbox.mails.flatMap(({ to }) => to))
    .toEqual(["eve@example.com", "eve@example.com"]);
  await typeCode(page, newestMail(site.mailbox).code);
  await page.waitForURL(/dashboard/);
  expect(site.output()).toContain("emails are rationed");
});
