import { randomBytes } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { freePort } from "../../scripts/loopback";
import { spawnNext } from "../support/next-server";
import { expect, signIn, test } from "../support/site";
import { oneOf, t } from "../support/texts";

// What the production server really sends, and how it starts.

test("bad settings stop the start, with one message that lists them all and no value", async ({
  build,
}) => {
  const server = spawnNext(
    await freePort(),
    {
      AUTH_SECRET: "too-short-to-use",
      DATABASE_URL: "mysql://root:hunter2@db",
    },
    build,
  );
  expect(await server.exited).toBe(1);
  expect(server.output()).toMatch(
    /AUTH_URL is missing.*\n.*AUTH_SECRET must have 32.*\n.*DATABASE_URL must be/,
  );
  expect(server.output()).not.toMatch(/too-short-to-use|hunter2/);
});

test("a store from a newer version stops the start", async ({ startSite }) => {
  const site = await startSite({});
  await (await site.store.open())
    .insertInto("migrations")
    .values({ name: "required:999-future" })
    .execute();
  await expect(site.restart()).rejects.toThrow(/written by a newer version/);
});

test("a provider with the id of another method stops the start, before it migrates", async ({
  build,
  site,
}) => {
  const file = join(build, `unopened-${await freePort()}.db`);
  const clash = { AUTH_PASSKEYS: "true", AUTH_PASSKEY_ISSUER: "http://127.0.0.1:1" };
  const env = { ...site.env, ...clash, DATABASE_URL: `file:${file}` };
  const server = spawnNext(await freePort(), env, build);
  expect(await server.exited).toBe(1);
  expect(server.output()).toContain('A provider has the id "passkey"');
  expect(existsSync(file)).toBe(false);
});

test("a server that nobody calls still finishes its start", async ({ build, cleanUp }) => {
  const port = await freePort();
  const secret = randomBytes(32).toString("hex");
  const env = { AUTH_URL: `http://localhost:${port}`, AUTH_SECRET: secret };
  const server = spawnNext(port, { ...env, DATABASE_URL: "file::memory:" }, build);
  cleanUp(server.kill);
  await expect.poll(server.output).toContain("no provider is set up");
});

test("a provider's bad settings and a misspelt variable are logged, and the rest works", async ({
  page,
  site,
}) => {
  await site.restart({ AUTH_DEMO_WORK_SECRET: "", AUTH_SESION_TTL: "60" });
  await signIn(page, site.url);
  expect(site.output()).toContain("AUTH_DEMO_WORK_SECRET is missing");
  expect(site.output()).toContain("Did you mean AUTH_SESSION_TTL?");
  await page.goto(`${site.url}/admin/providers`);
  await expect(page.getByText("AUTH_DEMO_WORK_SECRET is missing")).toBeVisible();
});

test("a confirmed sign-in survives kill -9", async ({ page, site }) => {
  await signIn(page, site.url);
  await site.restart();
  await page.reload();
  await expect(page.getByRole("heading", { name: "Welcome, Ada Example" })).toBeVisible();
});

test("every page but a static one has a CSP with a fresh nonce, the usual headers, and is not stored", async ({
  page,
  site,
}) => {
  const nonces = new Set();
  const paths = [
    "/login",
    "/unavailable",
    "/no-such-page-signed-out",
    "/stand-in/strict",
    "/dashboard",
    "/settings",
    "/admin",
    "/no-such-page",
    "/stand-in/forgetful",
  ];
  for (const path of paths) {
    if (path === "/dashboard") await site.signInAs(page);
    const response = await page.request.get(site.url + path, {
      maxRedirects: 0,
      headers: { "x-probe": "from-the-request" },
    });
    const headers = response.headers();
    const [scripts, nonce] = /script-src 'nonce-([^']+)'[^;]*/.exec(
      headers["content-security-policy"],
    );
    nonces.add(nonce);

    expect(scripts).not.toContain("unsafe");
    for (const [tag] of (await response.text()).matchAll(/<script[^>]*>/g))
      expect(tag).toContain(`nonce="${nonce}"`);
    expect(headers["content-security-policy"]).toContain("frame-ancestors 'none'");
    expect(headers["cache-control"]).toMatch(/private.*no-store/);
    expect(headers).toMatchObject({
      "x-content-type-options": "nosniff",
      "referrer-policy": "same-origin",
      "strict-transport-security": expect.any(String),
    });
    expect(JSON.stringify(headers)).not.toMatch(/from-the-request|Fe26/);
  }
  expect(nonces.size).toBe(paths.length);
});

test("a static page runs its scripts, and a <Link> from it brings the nonce policy back", async ({
  page,
  site,
}) => {
  const headers = (await page.goto(`${site.url}/stand-in/static`)).headers();
  expect(headers["content-security-policy"]).toMatch(
    /script-src 'self' 'unsafe-inline';.*object-src 'none'; base-uri 'none'; frame-ancestors 'none'/,
  );
  expect(headers).toMatchObject({
    "x-content-type-options": "nosniff",
    "referrer-policy": "same-origin",
    "strict-transport-security": expect.any(String),
  });
  await expect(page.getByText("Scripts have run")).toBeVisible();

  const loaded = page.waitForResponse((response) => response.request().isNavigationRequest());
  await page.getByRole("link", { name: "Strict" }).click();
  expect((await loaded).headers()["content-security-policy"]).toContain("'nonce-");
  await expect(page.getByRole("heading", { name: "Strict" })).toBeVisible();
  await expect(page.getByText("Scripts have run")).toBeVisible();
});

test("of the handlers, only front-channel logout may be framed", async ({ request, site }) => {
  const framing = async (path) => (await request.get(site.url + path)).headers()["x-frame-options"];
  expect(await framing("/api/me")).toBe("DENY");
  expect(await framing("/api/auth/frontchannel-logout/demo?sid=x")).toBeUndefined();
});

test("the middleware denies whatever is not listed as public", async ({ request, site }) => {
  const answer = async (path) => {
    const response = await request.get(site.url + path, { maxRedirects: 0 });
    return [response.status(), response.headers()["cache-control"]];
  };
  for (const path of ["/new-page", "/login/more", "/report.png", "/api/me/more", "/api/authx"])
    expect(await answer(path), path).toEqual([404, expect.stringMatching(/private.*no-store/)]);
  for (const path of [
    "/_next/imagex",
    "/%64ashboard",
    "/stand-in/forgetful",
    "/stand-in/report.csv",
  ]) {
    expect(await answer(path), path).toEqual([303, "private, no-store"]);
  }
  for (const path of ["/api/providers", "/api/account"]) {
    expect(await answer(path), path).toEqual([401, "private, no-store"]);
  }
  for (const path of [
    "/",
    "/login",
    "/icon.svg",
    "/robots.txt",
    "/stand-in/a file.txt",
    "/api/health",
  ])
    expect((await answer(path))[0], path).toBe(200);
});

test("no spelling of a path, and no header, shows a page to a revoked session", async ({
  page,
  site,
}) => {
  await site.signInAs(page, { name: "Hidden Name" });
  await (await site.store.open()).deleteFrom("sessions").execute();
  const bypasses = [
    {},
    { rsc: "1" },
    { "x-middleware-subrequest": "middleware:middleware:middleware:middleware:middleware" },
    { "x-foyer-path": "//evil.test" },
  ];

  for (const path of [
    "/settings",
    "/settings/",
    "//settings",
    "/%73ettings",
    "/settings.rsc",
    "/assets/..%2fsettings",
    "/api/account",
  ]) {
    for (const headers of bypasses) {
      const response = await page.request.get(site.url + path, { headers });
      expect(response.status(), path).toBeLessThan(500);
      expect(await response.text()).not.toMatch(
        oneOf("Hidden Name", t("methods.title"), "evil.test"),
      );
    }
  }
});

test("another spelling of the login path shares its rate limit", async ({ request, site }) => {
  await site.restart({ AUTH_RATE_LIMIT: "1" });
  const status = async (path) => (await request.get(site.url + path, { maxRedirects: 0 })).status();
  expect([
    await status("/api/auth/login/demo"),
    await status("/api/auth/login/%64emo"),
    await status("/api/auth/login/demo-work"),
  ]).toEqual([303, 429, 429]);
});

test("the login page takes a code from its address, never words", async ({ page, site }) => {
  await page.goto(`${site.url}/login?error=Call+555-0100&provider=Evil&returnTo=//evil.test`);
  await expect(page.getByRole("main")).not.toContainText(/555|Evil/);
  await expect(
    page.getByRole("link", { name: t("login.continueWith", { provider: "Demo ID" }) }),
  ).toHaveAttribute("href", /returnTo=%2Fdashboard$/);
});

test("the build holds nothing of the demo providers", ({ build }) => {
  const server = join(build, ".next/server");
  // A route's folder can be named like a file, as jwks.json is.
  const files = readdirSync(server, { recursive: true }).filter(
    (file) => /\.(js|json)$/.test(file) && statSync(join(server, file)).isFile(),
  );
  expect(files).not.toEqual([]);
  expect(
    files.filter((file) =>
      /oidc-provider\/lib|ada@example/.test(readFileSync(join(server, file), "utf8")),
    ),
  ).toEqual([]);
});

test("requireUser() answers a script's call to a handler with 401 once the session is revoked", async ({
  page,
  site,
}) => {
  const { userId } = await site.signInAs(page);
  const call = () => page.request.get(`${site.url}/api/stand-in`, { maxRedirects: 0 });
  const response = await call();
  expect(await response.json()).toEqual({ id: userId });
  expect(response.headers()["content-security-policy"]).toContain("frame-ancestors 'none'");
  await (await site.store.open()).deleteFrom("sessions").execute();
  expect((await call()).status()).toBe(401);
});
