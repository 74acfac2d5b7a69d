import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { freePort } from "../../scripts/loopback";
import { tempFolder } from "../../scripts/temp-folder";
import { bareEnvironment, startProcess } from "../support/next-server";
import { expectDarkBeforeHydration } from "../support/next-themes";
import { buildOwnersStack } from "../support/owners-stack";
import { themeColor } from "../support/shadcn-theme";
import { test as base, expect, signIn, signOut } from "../support/site";
import { walk } from "../support/walk";

const test = base.extend({
  product: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const product = await buildOwnersStack();
      await use(product);
      product.remove();
    },
    { scope: "worker", timeout: 900_000 },
  ],
  build: [({ product }, use) => use(product.path), { scope: "worker" }],
});
test.describe.configure({ mode: "default" });

// With cacheComponents, a refusal or redirect ends a Suspense boundary, which React reports as its
// error 419 on some loads. The digest tells those from a failed render, which still fails the test.
test.beforeEach(({ page }) =>
  page.addInitScript(() =>
    addEventListener("error", (event) => {
      if (/^NEXT_(HTTP_ERROR_FALLBACK|REDIRECT);/.test(event.error?.digest)) event.preventDefault();
    }),
  ),
);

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

test("the theme styles Foyer's pages and the component alike, by the system or by choice", async ({
  page,
  startSite,
  provider,
}) => {
  const site = await startSite({ ...provider.env("acme"), AUTH_PASSKEYS: "true" });
  await site.signInAs(page, { name: "Ada Example", roles: ["admin"] });
  for (const [system, choice, scheme] of [
    ["dark", "Light", "light"],
    ["light", "Dark", "dark"],
    ["light", "System", "light"],
    ["dark", "System", "dark"],
  ] as const) {
    await page.emulateMedia({ colorScheme: system });
    await page.goto(`${site.url}/theme`, { waitUntil: "networkidle" });
    await page.getByRole("button", { name: choice }).click();
    const primary = themeColor("primary", scheme);
    await expect(page.getByRole("button", { name: "Dark" })).toHaveCSS("background-color", primary);

    for (const path of ["/", "/admin", "/settings"]) {
      await page.goto(site.url + path);
      await expect(page.locator("body")).toHaveCSS("color", themeColor("foreground", scheme));
      await page.screenshot({ path: test.info().outputPath(`${scheme}-${path.slice(1)}.png`) });
    }
    await expect(page.locator(".button-primary").first()).toHaveCSS("background-color", primary);
  }
});

test("Drizzle's table joins Foyer's, keeps each user's rows, and undoes no sign-out", async ({
  page,
  site,
  product,
}) => {
  await signIn(page, site.url);
  await product.run("pnpm exec drizzle-kit push", { DATABASE_URL: site.env.DATABASE_URL });
  const posts = `${site.url}/api/posts`;
  const post = (title: string) =>
    page.request.post(posts, { form: { title }, headers: { origin: site.url } });
  expect((await post("First")).status()).toBe(201);
  expect(await (await page.request.get(posts)).json()).toMatchObject([{ title: "First" }]);

  const copied = await page.context().cookies();
  await Promise.all([signOut(page), ...Array.from({ length: 20 }, () => post("More"))]);
  await page.waitForURL(`${site.url}/`);
  await page.context().addCookies(copied);
  expect((await page.request.get(posts)).status()).toBe(401);

  await site.signInAs(page);
  expect(await (await page.request.get(posts)).json()).toEqual([]);
  expect(site.output()).not.toMatch(/libsql|failed|Error/);
});

test("the standalone build runs away from pnpm's packages", async ({ product, cleanUp }) => {
  const { path, remove } = tempFolder();
  cleanUp(remove);
  cpSync(join(product.path, ".next/standalone"), path, { recursive: true, verbatimSymlinks: true });
  const port = await freePort();
  const settings = {
    AUTH_URL: `http://localhost:${port}`,
    AUTH_SECRET: "0123456789abcdef".repeat(4),
  };
  const server = startProcess(
    ["server.js"],
    { ...bareEnvironment(), ...settings, HOSTNAME: "127.0.0.1", PORT: String(port) },
    path,
  );
  cleanUp(() => server.kill());
  const health = `http://127.0.0.1:${port}/api/health`;
  await server.answering(health);
  await expect.poll(() => existsSync(join(path, ".data/foyer.db")) || server.output()).toBe(true);
  expect((await fetch(health)).status, server.output()).toBe(200);
});

test("the scripts run on pnpm's packages, leave them alone, and give pnpm's commands", async ({
  page,
  product,
  cleanUp,
}) => {
  test.setTimeout(400_000);
  const port = await freePort();
  const url = `http://localhost:${port}`;
  const dev = product.start("pnpm dev", { PORT: String(port) });
  cleanUp(dev.interrupt);
  await expect.poll(dev.output, { timeout: 120_000 }).toContain(`Open ${url}`);
  await page.goto(`${url}/login`);
  await expect(page.locator("body")).toHaveCSS("color", themeColor("foreground", "light"));
  await page.goto("about:blank");
  await dev.interrupt();
  expect(dev.output()).not.toMatch(/Installing|^⨯/m);

  // Also for someone who copies npm's command from the manual.
  expect(await product.run("npm run doctor")).toContain("`pnpm run dev` supplies");
  await product.run("pnpm run typecheck:tests");
  await product.run(
    "pnpm exec vitest run --project app --project foyer test/app test/scripts/postgres -t 'api/posts|to start'",
  );
  expect(existsSync(join(product.path, "node_modules/.pnpm"))).toBe(true);
  expect(existsSync(join(product.path, "node_modules/.package-lock.json"))).toBe(false);
});
