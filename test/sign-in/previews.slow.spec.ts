import { randomBytes } from "node:crypto";
import { examples } from "../../scripts/demo";
import { startDemo } from "../../scripts/demo/provider";
import { continueWith, expect, signIn, test } from "../support/site";

test("a preview signs in through the stable instance, at providers that know only that one", async ({
  page,
  startSite,
  cleanUp,
}) => {
  const shared = {
    AUTH_REDIRECT_PROXY_SECRET: randomBytes(32).toString("hex"),
    AUTH_DEMO_WORK_RESPONSE_MODE: "form_post",
  };
  const stable = await startSite(async (appUrl) => {
    for (const example of examples) {
      const demo = await startDemo({ ...example, appUrl });
      cleanUp(demo.stop);
      Object.assign(shared, demo.env);
    }
    return shared;
  });
  // Another host than the stable one's, so that the two share no cookie.
  const { env } = await startSite((url) => ({
    ...shared,
    AUTH_URL: url.replace("localhost", "127.0.0.1"),
    AUTH_REDIRECT_PROXY_URL: `${stable.url}/api/auth`,
  }));
  const preview = env.AUTH_URL;
  const isSignedIn = async (url) => (await page.request.get(`${url}/api/me`)).ok();

  await page.goto(`${preview}/login`);
  await continueWith(page, "Demo Work", "Cancel");
  await expect(page).toHaveURL(`${stable.url}/login?error=preview_refused`);
  expect(stable.output()).toContain("is not in AUTH_REDIRECT_PROXY_HOSTS");
  await stable.restart({ AUTH_REDIRECT_PROXY_HOSTS: new URL(preview).host });

  await page.goto(`${preview}/settings`);
  await continueWith(page, "Demo Work", "Cancel");
  await expect(page).toHaveURL(new RegExp(`^${preview}/login\\?error=access_denied`));
  await continueWith(page, "Demo Work", "Dee Example");
  await expect(page).toHaveURL(`${preview}/settings`);
  expect([await isSignedIn(preview), await isSignedIn(stable.url)]).toEqual([true, false]);

  await signIn(page, stable.url);
  expect([await isSignedIn(preview), await isSignedIn(stable.url)]).toEqual([true, true]);
});
