import { buildWith } from "../support/builds";
import { expectDarkBeforeHydration, themedLayout } from "../support/next-themes";
import { test as base, expect } from "../support/site";
import { walk } from "../support/walk";

// One build, type-checked and with no settings, that has cacheComponents, typedRoutes and next-themes.

const FILES = {
  "next.config.mjs": `import { withFoyer } from "./lib/config/next.mjs";
    export default withFoyer({ cacheComponents: true, partialPrefetching: true, typedRoutes: true });`,
  "app/layout.tsx": themedLayout(),
  "app/(public)/(nonce)/forum/[id]/page.tsx": "export default () => <h1>Forum</h1>;",
  "app/(public)/hello/page.tsx": `import { getUser } from "@/lib/auth";
    export default async () => <h1>Hello, {(await getUser())?.name ?? "stranger"}</h1>;`,
  "app/(public)/links/page.tsx": `import Link from "next/link";
    export default () => <Link href="/hello" prefetch>Greet</Link>;`,
};

const test = base.extend({
  build: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
    async ({}, use) => use(buildWith("next-switches", FILES)),
    { scope: "worker", timeout: 600_000 },
  ],
});
test.describe.configure({ mode: "default" });

for (const scripts of [true, false]) {
  test.describe(`with scripts ${scripts ? "on" : "off"}`, () => {
    test.use({ javaScriptEnabled: scripts });

    test("a visitor signs in, links a second provider and signs out", async ({ page, site }) => {
      await walk(page, site.url, { scripts });
      expect(site.output()).not.toMatch(/refused|failed|Error/);
    });
  });
}

test("each script of a page with the nonce policy has its request's nonce", async ({
  page,
  startSite,
}) => {
  const site = await startSite({});
  const nonces = [];
  const open = ["/login", "/unavailable", "/none", "/stand-in/strict", "/forum/1", "/forum/1"];
  for (const path of [...open, "/dashboard", "/admin", "/admin/users/x", "/stand-in/forgetful"]) {
    if (path === "/dashboard") await site.signInAs(page, { roles: ["admin"] });
    const response = await page.request.get(site.url + path);
    const [, nonce] = /'nonce-([^']+)'/.exec(response.headers()["content-security-policy"]);
    nonces.push(nonce);
    for (const tag of (await response.text()).match(/<script[^>]*>/g))
      expect(tag, path).toContain(`nonce="${nonce}"`);
    expect(response.headers()["cache-control"], path).toMatch(/private.*no-store/);
  }
  expect(new Set(nonces).size).toBe(nonces.length);
});

test("the landing page is static, and the theme is set on every kind of page", async ({
  page,
  startSite,
}) => {
  const site = await startSite({});
  expect((await fetch(site.url)).headers.get("cache-control")).toMatch(/^s-maxage=/);
  for (const path of ["/", "/hello", "/forum/1", "/login", "/none", "/dashboard"]) {
    if (path === "/dashboard") await site.signInAs(page);
    await expectDarkBeforeHydration(page, site.url + path);
  }
});

test("nothing that one user saw is served to the next, or kept by a prefetch", async ({
  page,
  startSite,
}) => {
  const site = await startSite({});
  for (const name of ["First Person", "Second Person"]) {
    await site.signInAs(page, { name });
    for (const path of ["/hello", "/dashboard", "/settings", "/api/me", "/api/account"])
      expect(await (await page.request.get(site.url + path)).text(), path).toContain(name);
  }

  await page.goto(`${site.url}/links`, { waitUntil: "networkidle" });
  await (await site.store.open()).deleteFrom("sessions").execute();
  await page.getByRole("link", { name: "Greet" }).click();
  await expect(page.getByRole("heading")).toHaveText("Hello, stranger");
  for (const path of ["/api/me", "/api/providers", "/stand-in/report.csv"])
    expect((await page.request.get(site.url + path)).status(), path).toBe(401);
});

test("health is that of the running app", async ({ startSite, provider }) => {
  const site = await startSite({});
  const providers = async () => (await (await fetch(`${site.url}/api/health`)).json()).providers;
  expect(await providers()).toEqual([]);
  await site.restart(provider.env("acme"));
  expect(await providers()).toMatchObject([{ id: "acme" }]);
});

test("the console refuses a user who is no admin, and sends none of its data", async ({
  page,
  startSite,
}) => {
  const site = await startSite({});
  await site.signInAs(page, { name: "Someone Else" });
  await site.signInAs(page, { name: "Plain User" });
  const response = await page.goto(`${site.url}/admin`);
  expect(await response.text()).not.toContain("Someone Else");
  await expect(page.getByRole("heading", { name: /access/ })).toBeVisible();
});
