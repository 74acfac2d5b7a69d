import { expect, type Page } from "@playwright/test";
import { continueWith, signOut } from "./site";
import { t } from "./texts";

/** What a newcomer does first, with the two demo providers. */
export async function walk(page: Page, url: string, { scripts = true, waysIn = 2 } = {}) {
  await page.goto(`${url}/`);
  await page.getByRole("link", { name: "Sign in" }).click();
  await continueWith(page, "Demo ID", "Ada Example");
  await expect(page.getByRole("heading", { name: "Welcome, Ada Example" })).toBeVisible();
  await expect(page).toHaveURL(`${url}/dashboard`);

  await page.getByRole("link", { name: t("settings.title") }).click();
  await page.getByRole("button", { name: t("methods.link", { provider: "Demo Work" }) }).click();
  await page.getByRole("button", { name: "ada@work.example" }).click();
  await expect(page.getByRole("status")).toContainText(
    t("settings.done.linked", { provider: "Demo Work" }),
  );
  const identities = page.getByRole("region", { name: t("methods.title") }).getByRole("listitem");
  await expect(identities).toHaveText([/Demo ID.*ada@example.com/, /Demo Work.*ada@work.example/]);
  await expect(
    page.getByRole("region", { name: t("status.title") }).getByText(t("state.operational")),
  ).toHaveCount(waysIn);

  const copied = await page.context().cookies();
  await signOut(page);
  if (!scripts) await page.getByRole("button", { name: "Continue" }).click();
  await expect(page.getByRole("link", { name: "Sign in" })).toBeVisible();
  expect(page.url().replace(/\/$/, "")).toBe(url);

  await page.context().addCookies(copied);
  await page.goto(`${url}/settings`);
  await expect(page).toHaveURL(`${url}/login?returnTo=%2Fsettings`);
  expect((await page.goto(`${url}/api/me`))?.status()).toBe(401);
}
