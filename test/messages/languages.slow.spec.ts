import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "@playwright/test";
import { de } from "../../lib/messages/de";
import { en } from "../../lib/messages/en";
import { findRow } from "../../lib/store/rows";
import { startMailbox } from "../../scripts/demo/mailbox";
import { madeUp } from "../stand-in/made-up-language";
import { storeGrant } from "../support/grants";
import { isSecurityEmail, newestMail } from "../support/mail";
import { oathtool } from "../support/oathtool";
import { expect } from "../support/site";
import { test, throughEveryState } from "../support/sso-site";
import { ANY, matching, t } from "../support/texts";

/** Names, addresses, codes and files, the console's title, and the owner's own legal link. */
const DATA =
  /\S*@\S+|\b(Foyer|Admin|Terms|Acme|Broken|ada Example|Chrome|Linux|[a-z]+(_[a-z]+)+|[A-Z]{1,2})\b|\.env\.example|app\/\S+\.tsx/g;

/** Also what is hidden, such as a closed dialog, and what only a screen reader says. */
function wordsOn(page: Page, skipped?: string) {
  return page.evaluate((skipped) => {
    const words = [document.title];
    for (const element of document.body.querySelectorAll(
      ":not(script, style, noscript, template, [translate=no])",
    )) {
      if (skipped && element.matches(skipped)) continue;
      for (const name of ["aria-label", "placeholder", "alt"])
        words.push(element.getAttribute(name) ?? "");
      for (const node of element.childNodes) if (node instanceof Text) words.push(node.data);
    }
    return words.join(" ");
  }, skipped);
}

/** Its function checks the page at a path, or the one that is open. */
function checkerFor(page: Page, url: string, { data = DATA, skipped = "" } = {}) {
  let count = 0;
  return async (path?: string) => {
    if (path) await page.goto(url + path);
    await page.waitForLoadState("networkidle");
    await page.screenshot({ path: test.info().outputPath(`${count++}.png`), fullPage: true });
    await expect(page.locator("html"), page.url()).toHaveAttribute("lang", "he");
    await expect(page.locator("html")).toHaveAttribute("dir", "rtl");
    const words = await wordsOn(page, skipped);
    expect(words).toMatch(/\p{Script=Hebrew}/u);
    expect(words.replace(data, "").match(/[a-z]+/gi), page.url()).toBeNull();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  };
}

test.describe("in a made-up language that runs from right to left", () => {
  test.use({
    locale: "he",
    userAgent: "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 Chrome/140.0.0.0 Safari/537.36",
    viewport: { width: 360, height: 800 },
  });

  test("no page has English left", async ({ page, startSite, provider, cleanUp }) => {
    const mailbox = await startMailbox();
    cleanUp(mailbox.stop);
    const env = { AUTH_LOCALES: "en,he", AUTH_PASSKEYS: "true", AUTH_BROKEN_ISSUER: "none" };
    const site = await startSite({ ...provider.env("acme"), ...mailbox.env, ...env });
    const button = (key: string) => page.getByRole("button", { name: madeUp[key], exact: true });
    const check = checkerFor(page, site.url);

    for (const path of [
      "/unavailable",
      "/nowhere",
      "/api/auth/email/link",
      "/login?done=deleted",
      "/login?error=provider_error&provider=acme",
      "/login?error=mail_unavailable&provider=email",
    ])
      await check(path);
    await page.locator("#email").fill("eve@example.com");
    await button("common.continue").click();
    await page.waitForURL(/step=code/);
    await check();
    await page.goto(newestMail(mailbox).link);
    await button("link.signIn.button").waitFor();
    await check();
    await button("link.signIn.button").click();
    await page.waitForURL(/dashboard/);
    await check("/settings/link?provider=acme");

    await page.context().clearCookies();
    await page.goto(`${site.url}/api/auth/login/acme`);
    await check("/settings/link?provider=email");
    await page.context().clearCookies();
    await page.goto(`${site.url}/api/auth/login/acme`);
    const devTools = await page.context().newCDPSession(page);
    await devTools.send("WebAuthn.enable");
    await devTools.send("WebAuthn.addVirtualAuthenticator", {
      options: {
        protocol: "ctap2",
        transport: "internal",
        hasResidentKey: true,
        hasUserVerification: true,
        isUserVerified: true,
      },
    });
    await page.goto(`${site.url}/settings`);
    await button("passkey.add").click();
    await page.waitForURL(/done=linked/);
    await button("passkey.add").click();
    await page.getByText(madeUp["passkey.exists"]).waitFor();
    await page.waitForResponse(/api\/providers/);
    await check();
    for (const path of [
      "/settings?error=last_identity",
      "/admin",
      "/login?error=reauthentication_required",
    ])
      await check(path);
  });

  test("nor has a page or an email about passwords and second factors", async ({
    page,
    startSite,
    cleanUp,
  }) => {
    const mailbox = await startMailbox();
    cleanUp(mailbox.stop);
    const env = { AUTH_LOCALES: "en,he", AUTH_PASSWORDS: "true", AUTH_TWO_FACTOR: "true" };
    const site = await startSite({ ...mailbox.env, ...env });
    const check = checkerFor(page, site.url);
    const submit = async (selector: string, text: string, awaited: string) => {
      await page.locator(selector).first().fill(text);
      await page.keyboard.press("Enter");
      await page.getByText(madeUp[awaited]).first().waitFor();
      await check();
    };
    const password = "plum kettle orbit 47 sofa";

    await check("/login");
    await submit("#email", "eve@example.com", "code.heading");
    await submit("[name=code]", newestMail(mailbox).code, "password.setLead");
    await submit("#password", "passwordpassword", "error.password_common");
    await page.locator("#password").fill(password);
    await page.keyboard.press("Enter");
    await page.waitForURL(/dashboard/);
    await check("/settings");
    await check("/settings/authenticator");
    const key = await page.locator("main code").innerText();
    await submit("#code", oathtool(key), "recovery.save.heading");
    const [recoveryCode] = (await page.locator("samp").innerText()).split("\n");
    await check("/settings/authenticator");
    await check("/settings/authenticator?replace=1");

    await page.context().clearCookies();
    await page.goto(`${site.url}/login?login_hint=eve@example.com`);
    await submit("#password", "wrong", "error.password_wrong");
    await submit("#password", password, "secondFactor.lead");
    await submit("[name=code]", "1", "error.second_factor_wrong");
    await page.locator("[name=code]").first().fill(recoveryCode);
    await page.keyboard.press("Enter");
    await page.waitForURL(/dashboard/);
    await check("/settings");
    await check("/settings/password");

    await expect.poll(() => mailbox.mails.filter(isSecurityEmail).length).toBe(4);
    for (const { subject, text } of mailbox.mails) {
      const words = `${subject} ${text}`.replace(/\S*localhost\S*/g, "").replace(DATA, "");
      expect(words).toMatch(/\p{Script=Hebrew}/u);
      expect(words.match(/[a-z]+/gi), text).toBeNull();
    }
  });

  test("nor has a page about organizations and API tokens", async ({ page, startSite }) => {
    const features = {
      AUTH_ORGANIZATIONS: "true",
      AUTH_API_TOKENS: "true",
      AUTH_OAUTH_SERVER: "true",
    };
    const site = await startSite({ AUTH_LOCALES: "en,he", AUTH_TWO_FACTOR: "true", ...features });
    const check = checkerFor(page, site.url);
    const db = await site.store.open();
    const ada = { email: "ada@example.com", provider: "Acme", organizations: { "123": "owner" } };
    const { userId } = await site.signInAs(page, ada);
    const { id: organization_id } = await findRow(db, "foyer_organizations", { slug: "123" });
    const client = { id: "1", kind: "registered", host: "127.0.0.1" } as const;
    await storeGrant(db, userId, { name: "2", client, organization_id });
    await check("/org/123/settings/tokens");
    for (const path of ["/org", "/org/new", "/org/123", "/org/123/settings"]) await check(path);
    await page.getByLabel(madeUp["common.emailAddress"]).fill("ben@example.com");
    await page.keyboard.press("Enter");
    await page.waitForURL(/done=/);
    await check();
    await check("/org/123/settings/log");
    await page.goto(`${site.url}/settings`);
    await page.getByLabel(madeUp["tokens.name"]).fill("1");
    await page.keyboard.press("Enter");
    await page.locator("samp").waitFor();
    await check();

    const { id } = await db.selectFrom("foyer_member_invitations").select("id").executeTakeFirst();
    await db.updateTable("foyer_organizations").set({ requires_second_factor: 1 }).execute();
    await check("/org/access/123");
    await site.signInAs(page, { email: "ben@example.com" });
    await check(`/org/invitations/${id}`);
  });

  test("nor has a page about single sign-on, but for what a provider or a directory is told", async ({
    page,
    startCustomer,
  }) => {
    const words = (key: string) => madeUp[key];
    const site = await startCustomer({ AUTH_LOCALES: "en,he" }, { slug: "123", words });
    const names =
      /\b(acme\.test|example\.com|Ada|admins|staff|SSO|OpenID Connect|Microsoft Entra|Okta|Google Workspace)\b/;
    const check = checkerFor(page, site.url, {
      data: new RegExp(`${DATA.source}|${names.source}`, "g"),
      skipped: "[lang=en], #test dd, #test details dt, code, samp",
    });
    await throughEveryState(page, site, () => check());
  });
});

test.describe("in German", () => {
  test.use({ locale: "de-AT" });

  test("the console stays English, a public page static, and the catalogue on the server", async ({
    page,
    startSite,
    provider,
    build,
  }) => {
    const site = await startSite({ ...provider.env("acme"), AUTH_LOCALES: "en,de" });
    const landing = await page.goto(site.url);
    expect(landing.headers()["cache-control"]).toContain("s-maxage");

    const { userId } = await site.signInAs(page, { roles: ["admin"] });
    await page.goto(`${site.url}/settings`);
    await expect(page).toHaveTitle(matching(de["settings.title"]));
    await page.goto(`${site.url}/admin/users/${userId}`);
    await expect(page.getByRole("banner")).toContainText(de["settings.title"]);
    await expect(page.locator("main [lang=en]")).toContainText(
      matching(
        t("methods.dates", { added: ANY, used: ANY }),
        t("devices.lastSeen", { provider: ANY, time: ANY }),
      ),
    );

    const folder = join(build, ".next/static");
    const scripts = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".js"));
    const shipped = scripts.map((name) => readFileSync(join(folder, name), "utf8")).join();
    expect(scripts.length).toBeGreaterThan(5);
    for (const messages of [en, de]) expect(shipped).not.toContain(messages["login.leadOpen"]);
  });
});
