import { randomBytes } from "node:crypto";
import { test as base, expect, type Page } from "@playwright/test";
import { parseSettings } from "../../lib/config/settings";
import type { Translator } from "../../lib/messages/translator";
import { Store } from "../../lib/store";
import { startDemos } from "../../scripts/demo";
import { freePort } from "../../scripts/loopback";
import { built } from "./builds";
import { newDatabase } from "./databases";
import { startNext } from "./next-server";
import { ownersEnglish } from "./owners-wording";
import type { SiteKind } from "./project-copy";
import { ScriptedProvider } from "./scripted-provider";
import { openSession, type TestUser } from "./sign-in-as";
import { ANY, exactly, oneOf, t } from "./texts";

type Env = Record<string, string | undefined>;
type Cleanup = (step: () => unknown) => void;

export type Site = Awaited<ReturnType<typeof startSite>>;

async function startSite(
  cleanUp: Cleanup,
  build: string,
  envFor: Env | ((url: string) => Env | Promise<Env>),
) {
  const port = await freePort();
  const url = `http://localhost:${port}`;
  const database = await newDatabase();
  cleanUp(database.drop);
  const given = typeof envFor === "function" ? await envFor(url) : envFor;
  const env = {
    AUTH_URL: url,
    AUTH_SECRET: randomBytes(32).toString("hex"),
    DATABASE_URL: database.url,
    ...given,
  };

  let server = await startNext(port, env, build);
  cleanUp(() => server.kill());
  const settings = parseSettings(env);
  const store = new Store(settings.databaseUrl);
  cleanUp(() => store.close());
  return {
    store,
    /** Signs this page's browser in, with no provider involved. */
    async signInAs(page: Page, user?: TestUser) {
      // Or the test would wait on a 404 page until it timed out.
      if (user?.organizations && !settings.organizations)
        throw new Error('Organizations are off. Use startSite({ AUTH_ORGANIZATIONS: "true" })');
      const session = await openSession(settings, store, user);
      await page.context().addCookies([{ ...session.cookie, url: settings.origin }]);
      return session;
    },
    url,
    port,
    env,
    output: () => server.output(),
    /** With SIGKILL, so nothing gets a chance to flush. */
    async restart(changes: Env = {}) {
      await server.kill();
      server = await startNext(port, { ...env, ...changes }, build);
    },
  };
}

export const test = base.extend<
  {
    cleanUp: Cleanup;
    /** A provider that misbehaves on command, until the test ends. */
    provider: ScriptedProvider;
    /** The production build on a new store, with these variables. */
    startSite(env: Parameters<typeof startSite>[2]): Promise<Site>;
    /** The same with the two demo providers, "demo" and "demo-work". */
    site: Site & { demos: Awaited<ReturnType<typeof startDemos>> };
  },
  {
    /** playwright.config.ts sets "app" for the tests in test/app. */
    siteKind: SiteKind;
    /** The folder of the production build. */
    build: string;
  }
>({
  siteKind: ["foyer", { scope: "worker", option: true }],
  build: [
    async ({ siteKind }, use) => use(await built(siteKind)),
    { scope: "worker", timeout: 600_000 },
  ],
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  async cleanUp({}, use) {
    const steps: (() => unknown)[] = [];
    await use((step) => void steps.unshift(step));
    for (const step of steps) await step();
  },
  async provider({ cleanUp }, use) {
    const provider = await ScriptedProvider.start();
    cleanUp(provider.server.stop);
    await use(provider);
  },
  async startSite({ cleanUp, build }, use) {
    await use((env) => startSite(cleanUp, build, env));
  },
  async site({ startSite, cleanUp }, use) {
    let demos = [];
    const site = await startSite(async (url) => {
      demos = await startDemos(url);
      for (const demo of demos) cleanUp(demo.stop);
      return Object.assign({}, ...demos.map((demo) => demo.env));
    });
    await use({ ...site, demos });
  },
  async page({ page }, use) {
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on(
      "console",
      (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()),
    );
    await use(page);
    expect(faults, "script errors and CSP violations").toEqual([]);
  },
});

/** A message as Foyer words it and as the owner does, since a page may be of either's build. */
const wordings = (message: (t: Translator) => string) => [t, ownersEnglish()].map(message);

/** From the login page, through a demo provider's choice of account. */
export async function continueWith(page: Page, provider: string, account: string) {
  const { source } = oneOf(...wordings((t) => t("login.continueWith", { provider })));
  // An error's own link may name the provider too.
  const choices = page.locator("a:not([role=alert] *)");
  await page
    .getByRole("link", { name: new RegExp(source, "i") })
    .and(choices)
    .click();
  await page.getByRole("button", { name: account }).first().click();
}

export async function signIn(
  page: Page,
  url: string,
  account = "Ada Example",
  provider = "Demo ID",
) {
  await page.goto(`${url}/login`);
  await continueWith(page, provider, account);
  await page.waitForURL(`${url}/dashboard`);
}

export async function signOut(page: Page) {
  const button = (message: (t: Translator) => string) =>
    page.getByRole("button", { name: exactly(...wordings(message)) });
  // Worded as the bare name, it matches every button, and the header's comes first.
  const menu = button((t) => t("menu.open", { name: ANY })).first();
  await menu.click();
  await button((t) => t("menu.signOut")).click();
}

export { expect };
