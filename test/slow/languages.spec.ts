import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "@playwright/test";
import { de } from "../../lib/messages/de";
import { en } from "../../lib/messages/en";
import { startMailbox } from "../../scripts/demo/mailbox";
import { madeUp } from "../stand-in/made-up-language";
import { newestMail } from "../support/mail";
import { expect, test } from "../support/site";
import { ANY, matching, t } from "../support/texts";

/** Names, addresses and codes, the console's title, and the owner's own legal link. */
const DATA =
  /\S*@\S+|\b(Foyer|Admin|Terms|Acme|Broken|ada Example|Chrome|Linux|[a-z]+(_[a-z]+)+|[A-Z]{1,2})\b|\.env\.example/g;

/** Also what is hidden, such as a closed dialog, and what only a screen reader says. */
function wordsOn(page: Page) {
  return page.evaluate(() => {
    const words = [document.title];
    for (const element of document.body.querySelectorAll(
      ":not(script, style, noscript, template)",
    )) {
      for (const name of ["aria-label", "placeholder", "alt"])
        words.push(element.getAttribute(name) ?? "");
      for (const node of element.childNodes) if (node instanceof Text) words.push(node.data);
    }
    return words.join(" ");
  });
}

test.describe("in a made-up language that runs from right to left", () => {
  test.use({
    locale: "he",
    userAgent: "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 Chrome/140.0.0.0 Safari/537.36",
    viewport: { width: 360, height: 800 },
  });

  test("no page has English left", async ({ page, startSite, provider, cleanUp }, testInfo) => {
    const mailbox = await startMailbox();
    cleanUp(mailbox.stop);
    const env = { AUTH_LOCALES: "en,he", AUTH_PASSKEYS: "true", AUTH_BROKEN_ISSUER: "none" };
    const site = await startSite({ ...provider.env("acme"), ...mailbox.env, ...env });
    const button = (key: string) => page.getByRole("button", { name: madeUp[key], exact: true });
    let count = 0;
    const check = async (path?: string) => {
      if (path) await page.goto(site.url + path);
      await page.waitForLoadState("networkidle");
      await page.screenshot({ path: testInfo.outputPath(`${count++}.png`), fullPage: true });
      await expect(page.locator("html"), page.url()).toHaveAttribute("lang", "he");
      await expect(page.locator("html")).toHaveAttribute("dir", "rtl");
      const words = await wordsOn(page);
      expect(words).toMatch(/\p{Script=Hebrew}/u);
      expect(words.replace(DATA, "").match(/[a-z]+/gi), page.url()).toBeNull();
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    };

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
