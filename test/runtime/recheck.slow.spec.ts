import { startDemo } from "../../scripts/demo/provider";
import { person } from "../support/scripted-provider";
import { expect, signIn, signOut, test } from "../support/site";

test("a session follows its account at oidc-provider", async ({ page, startSite, cleanUp }) => {
  const accounts = [person("ada", { roles: ["admin"] })];
  const site = await startSite(async (appUrl) => {
    const demo = await startDemo({ id: "acme", name: "Acme", accounts, appUrl });
    cleanUp(demo.stop);
    return { ...demo.env, AUTH_ACME_RECHECK_SECONDS: "1" };
  });
  const statusOf = async (path: string) => (await page.goto(site.url + path)).status();
  await signIn(page, site.url, "ada Example", "Acme");
  expect(await statusOf("/admin")).toBe(200);

  accounts[0].roles = [];
  await expect.poll(() => statusOf("/admin")).toBe(403);
  expect(await statusOf("/settings")).toBe(200);

  accounts.pop();
  await expect.poll(() => statusOf("/api/me")).toBe(401);
  await page.goto(`${site.url}/settings`);
  await expect(page).toHaveURL(/\/login/);
});

const OFFLINE = { AUTH_ACME_OFFLINE_ACCESS: "true", AUTH_ACME_OFFLINE_PARAMS: "prompt=consent" };

for (const [title, env, roles] of [
  ["ends the others, whose grant went with it", {}, undefined],
  ["leaves the others, with offline access", OFFLINE, ["editor"]],
])
  test(`signing out on the latest device ${title}`, async ({
    page,
    browser,
    startSite,
    cleanUp,
  }) => {
    const accounts = [person("ada", { roles: [] })];
    const site = await startSite(async (appUrl) => {
      const demo = await startDemo({ id: "acme", name: "Acme", accounts, appUrl });
      cleanUp(demo.stop);
      return { ...demo.env, AUTH_ACME_RECHECK_SECONDS: "1", ...env };
    });
    await signIn(page, site.url, "ada Example", "Acme");
    const phone = await browser.newPage();
    await signIn(phone, site.url, "ada Example", "Acme");
    await signOut(phone);
    await phone.waitForURL(`${site.url}/`);
    await phone.close();

    accounts[0].roles = ["editor"];
    const me = async () => (await page.request.get(`${site.url}/api/me`)).json();
    await expect.poll(async () => (await me()).user?.roles).toEqual(roles);
  });
