import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { freePort } from "../../scripts/loopback";
import { startProcess, withoutSettings } from "../support/next-server";
import { copyProject, hasFoyersMiddleware } from "../support/project-copy";
import { expect, signIn, test } from "../support/site";
import { choose, stepsOn } from "../support/sso-site";
import { t } from "../support/texts";
import { walk } from "../support/walk";

test("npm run dev needs nothing set, stops whole, remembers its users and yields to a real provider", async ({
  page,
  cleanUp,
  provider,
}) => {
  // It starts Next three times, which compiles each page at its first visit.
  test.setTimeout(600_000);
  const { path, remove } = copyProject();
  cleanUp(remove);
  const port = await freePort();
  const url = `http://localhost:${port}`;
  const startDev = async (env = {}) => {
    const dev = startProcess(
      ["--import", "tsx", "scripts/dev.ts"],
      { ...withoutSettings(), PORT: String(port), ...env },
      path,
    );
    cleanUp(() => dev.kill("SIGINT"));
    await expect.poll(dev.output, { timeout: 120_000 }).toContain(`Open ${url}`);
    return dev;
  };
  const providerIds = async () =>
    (await (await fetch(`${url}/api/health`)).json()).providers.map(({ id }) => id);

  const dev = await startDev({ AUTH_EMAIL_FROM: "Shop <door@example.com>" });
  // Compiles the pages, which can take longer than a click may.
  for (const route of ["/", "/login", "/api/auth/login/none", "/api/auth/callback/none"])
    await fetch(url + route);
  await walk(page, url, { waysIn: 5 });
  const signInAfresh = async (account: string) => {
    await page.context().clearCookies();
    await signIn(page, url, account);
  };
  await signInAfresh("Ben Example");
  await signInAfresh("Ada Example");
  await page.goto(`${url}/org/example/settings`);
  await expect(page.getByRole("banner")).toContainText("Example Team");
  await expect(page.locator("#members").getByRole("listitem")).toHaveCount(2);
  for (const account of ["ada@example.com", "ben@example.com"])
    await expect(page.locator("#members")).toContainText(account);
  await page.goto(`${url}/settings`);
  for (const key of ["method.password", "authenticator.title", "tokens.title"])
    await expect(page.locator("main")).toContainText(t(key));

  const [, issuer, clientId, clientSecret] =
    /the issuer (\S+)\s+with the client ID (\S+) and the secret (\S+)/.exec(dev.output());
  for (const route of ["/api/auth/sso/test", "/api/auth/password"]) await fetch(url + route);
  const steps = stepsOn(page);
  // Beside a build, a page that has only just been compiled can leave its first action unanswered.
  await expect(async () => {
    await page.goto(`${url}/org/example/settings/sso`);
    await steps.save({ issuer, clientId, clientSecret });
  }).toPass({ timeout: 90_000 });
  await steps.runTest(() => choose(page, "Eve Example"));
  await steps.press("sso.turnOn.button", "sso.done.turned_on");
  const fayByHerCompany = async () => {
    await page.context().clearCookies();
    await page.goto(`${url}/login?returnTo=/org/example`);
    await page.getByLabel(t("common.emailAddress")).fill("fay@company.example");
    await steps.button("common.continue").click();
    await choose(page, "Fay Example");
    await page.waitForURL(`${url}/org/example`);
    await expect(page.getByRole("banner")).toContainText("Example Team");
    return (await (await page.request.get(`${url}/api/me`)).json()).user.id;
  };
  const fay = await fayByHerCompany();
  await page.context().clearCookies();

  const mailbox = /arrives at (\S+)/.exec(dev.output())[1];
  // Next's banner comes first, with addresses at which sign-in may not work.
  const addresses = dev.output().match(/http:\/\/(localhost|[\d.]+)\S*/g);
  expect(addresses.slice(-3)).toEqual([mailbox, issuer, url]);
  const form = {
    method: "POST",
    headers: { origin: url },
    body: "email=eve@example.com",
    redirect: "manual",
  };
  await fetch(`${url}/api/auth/email/send`, form);
  expect(await (await fetch(mailbox)).text()).toMatch(
    /(?=.*To eve@example\.com)(?=.*Shop \(localhost)/s,
  );
  expect(dev.output()).not.toMatch(/[?&]code=|id_token|WARNING|AGENTS|^⨯/m);

  const statusOf = async (route) => (await fetch(url + route, { redirect: "manual" })).status;
  expect([await statusOf("/added.txt"), await statusOf("/added")]).toEqual([404, 404]);
  expect(await statusOf("/settings")).toBe(303);
  await expect.poll(dev.output).toMatch(/"\/settings".*app\/\(public\)/);
  writeFileSync(join(path, "public/added.txt"), "A new file");
  await expect.poll(() => statusOf("/added.txt")).toBe(200);
  mkdirSync(join(path, "app/(public)/added"));
  writeFileSync(join(path, "app/(public)/added/page.tsx"), "export default () => <h1>New</h1>;");
  await expect.poll(() => statusOf("/added")).toBe(200);

  if (hasFoyersMiddleware()) {
    const handler = async () => (await fetch(`${url}/api/added`)).text();
    mkdirSync(join(path, "app/api/added"));
    writeFileSync(join(path, "app/api/added/route.ts"), 'export { GET } from "@/added";');
    await expect.poll(handler).toMatch(/added\/route\.ts: GET.*export const GET = withUser/s);
    expect(dev.output()).toContain("app/api/added/route.ts: GET");
    const answering = (wrapper: string) => `import { withUser } from "@/lib/auth";
    export const GET = ${wrapper}(() => new Response("A secret"));`;
    writeFileSync(join(path, "added.ts"), answering("withUser"));
    await expect.poll(handler).toContain("unauthenticated");
    writeFileSync(join(path, "added.ts"), answering(""));
    await expect.poll(handler).toContain("app/api/added/route.ts: GET");
  }
  expect(dev.output()).not.toContain("restart the app");
  writeFileSync(join(path, "db/index.ts"), "export const migrations = { late: async () => {} };");
  await expect
    .poll(() => statusOf("/api/health").then(dev.output))
    .toMatch(/restart the app.*late/);

  await page.goto(`${url}/api/auth/login/demo`);
  const demo = new URL(page.url()).origin;
  await page.goto("about:blank");
  await dev.kill("SIGINT");
  for (const stopped of [url, demo, mailbox, issuer])
    await expect(fetch(stopped)).rejects.toThrow();

  // Production would read .env.local, and so accept a demo administrator's cookie.
  expect(existsSync(join(path, ".env.local"))).toBe(false);
  const file = join(path, ".env.development.local");
  const generated = readFileSync(file, "utf8");
  expect(generated.trim()).toMatch(/^AUTH_SECRET=\w{64}$/);
  writeFileSync(
    file,
    generated +
      Object.entries(provider.env("acme"))
        .map((pair) => pair.join("="))
        .join("\n"),
  );

  const withoutDemos = await startDev();
  expect(await providerIds()).toEqual(["acme"]);
  await withoutDemos.kill("SIGINT");

  await startDev({ AUTH_DEMOS: "yes" });
  expect(await providerIds()).toEqual([
    "acme",
    "demo",
    "demo-work",
    "email",
    "password",
    "passkey",
  ]);
  await signIn(page, url, "ada@work.example", "Demo Work");
  expect((await (await page.request.get(`${url}/api/me`)).json()).identities).toHaveLength(2);
  expect(await fayByHerCompany()).toBe(fay);
});

test("npm run preview serves the production build with the demos, and never the production store", async ({
  page,
  cleanUp,
}) => {
  test.slow();
  const { path, remove } = copyProject();
  cleanUp(remove);
  writeFileSync(join(path, ".env.production"), "DATABASE_URL=file:production.db");
  const port = await freePort();
  const url = `http://localhost:${port}`;
  const preview = startProcess(
    ["--import", "tsx", "scripts/dev.ts", "--preview"],
    { ...withoutSettings(), PORT: String(port) },
    path,
  );
  cleanUp(() => preview.kill("SIGINT"));
  await preview.answering(`${url}/api/health`);
  await expect.poll(preview.output).toContain(`Open ${url}`);

  expect((await fetch(url)).headers.get("cache-control")).toMatch(/^s-maxage=/);
  await signIn(page, url);
  expect(preview.output()).not.toMatch(/^⨯|warning/im);
  expect(existsSync(join(path, "production.db"))).toBe(false);
  await preview.kill("SIGINT");
  await expect(fetch(url)).rejects.toThrow();
});
