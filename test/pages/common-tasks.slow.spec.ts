import { person } from "../support/scripted-provider";
import { expect, test } from "../support/site";

test("a static page shows who is signed in, and signs out, with nothing in the console", async ({
  page,
  startSite,
}) => {
  const site = await startSite({});
  const logged = [];
  page.on("console", (message) => logged.push(message.text()));
  const response = await page.goto(`${site.url}/stand-in/account`);
  expect(response.headers()["cache-control"]).toContain("s-maxage");
  await expect(page.getByRole("link", { name: "Sign in" })).toBeVisible();

  await site.signInAs(page);
  await page.evaluate(() => dispatchEvent(new Event("focus")));
  await expect(page.getByRole("link", { name: "Dashboard" })).toBeVisible();
  await page.getByRole("button", { name: "Sign out" }).click();
  await page.waitForURL(`${site.url}/`);
  expect((await page.request.get(`${site.url}/api/me`)).status()).toBe(401);
  expect(logged).toEqual([]);
});

test("a new user passes onboarding on the way to their returnTo, and cannot walk around it", async ({
  page,
  startSite,
  provider,
}) => {
  const { url } = await startSite({ ...provider.env("acme"), STAND_IN_ONBOARDING: "1" });
  provider.account = person("new", { name: undefined });
  const welcome = `${url}/stand-in/welcome?returnTo=${encodeURIComponent("/dashboard?tab=2")}`;
  await page.goto(`${url}/api/auth/login/acme?returnTo=${encodeURIComponent("/dashboard?tab=2")}`);
  await expect(page).toHaveURL(welcome);
  await page.locator('nav a[href="/dashboard"]').click();
  await page.waitForURL(/welcome\?returnTo=%2Fdashboard$/);

  await page.goto(welcome);
  await page.getByLabel("What should we call you?").fill("Zoe Example");
  await page.getByRole("button", { name: "Start" }).click();
  await page.waitForURL(`${url}/dashboard?tab=2`);
  await expect(page.getByRole("heading")).toContainText("Zoe Example");
});
