import { startDemos } from "../../scripts/demo";
import { startMailbox } from "../../scripts/demo/mailbox";
import { FIREFOX, FIREFOX_MISSING, startFirefox } from "../support/firefox";
import { newestMail } from "../support/mail";
import { expect, test } from "../support/site";
import { matching, t } from "../support/texts";

test.skip(!FIREFOX && !process.env.CI, FIREFOX_MISSING);

test("in Firefox, a newcomer signs in, links, signs out, and signs in by emailed link", async ({
  startSite,
  cleanUp,
}) => {
  test.slow();
  test.setTimeout(240_000);
  const mailbox = await startMailbox();
  cleanUp(mailbox.stop);
  const { url } = await startSite(async (url) => {
    const demos = await startDemos(url);
    for (const demo of demos) cleanUp(demo.stop);
    return Object.assign({}, mailbox.env, ...demos.map((demo) => demo.env));
  });
  const page = await (await startFirefox(cleanUp)).newPage();
  const faults: string[] = [];
  // Firefox reports a CSP violation as a page error too.
  page.on("pageerror", (error) => faults.push(String(error)));

  const click = (role: string, name: string) =>
    page.locator(`::-p-aria([role="${role}"][name="${name}"])`).click();
  const clickText = (tag: string, text: string) => page.locator(`${tag}::-p-text(${text})`).click();
  /** Reading fails while a page is being replaced, so it is tried again. */
  const expectPage = (path: string, text: string | RegExp) =>
    expect(async () => {
      const seen = await page.evaluate(() => ({
        address: location.origin + location.pathname,
        state: document.readyState,
        // biome-ignore lint/performance/useDomNodeTextContent: Hidden text and scripts must not count.
        text: document.body.innerText,
      }));
      expect(seen).toEqual({
        address: url + path,
        state: "complete",
        text: expect.stringMatching(text),
      });
    }).toPass({ timeout: 30_000 });
  const statusOfMe = () => page.evaluate(async () => (await fetch("/api/me")).status);

  await page.goto(url);
  await click("link", "Sign in");
  await click("link", t("login.continueWith", { provider: "Demo ID" }));
  await clickText("button", "Ada Example");
  await expectPage("/dashboard", "Welcome, Ada Example");

  await click("link", t("settings.title"));
  await click("button", t("methods.link", { provider: "Demo Work" }));
  await clickText("button", "ada@work.example");
  await expectPage(
    "/settings",
    matching(t("settings.done.linked", { provider: "Demo Work" }), "ada@work.example"),
  );
  expect(await statusOfMe()).toBe(200);

  await page.locator('[popovertarget="account-menu"]').click();
  await click("button", t("menu.signOut"));
  await expectPage("/", "Sign in");
  expect(await statusOfMe()).toBe(401);

  await click("link", "Sign in");
  await page.locator('input[type="email"]').fill("eve@example.com");
  await click("button", t("common.continue"));
  await expectPage("/login", matching(t("code.lead", { email: "eve@example.com" })));
  await page.goto(newestMail(mailbox).link);
  await click("button", t("link.signIn.button"));
  await expectPage("/dashboard", "Welcome");
  await click("link", t("settings.title"));
  await expectPage("/settings", "eve@example.com");
  expect(faults).toEqual([]);

  // One fault of each kind shows that they would have been noticed.
  await page.evaluate(() => {
    document.body.setAttribute("onclick", "void 0");
    document.body.click();
    setTimeout(() => {
      throw new Error("On purpose");
    });
  });
  await expect.poll(() => faults.join()).toMatch(/Content-Security-Policy.*script-src-attr/);
  await expect.poll(() => faults.join()).toContain("On purpose");
});
