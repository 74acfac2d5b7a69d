// A customer who sets single sign-on up in a browser, and takes every value from the page.
import type { Page } from "@playwright/test";
import { type DemoOptions, startDemo } from "../../scripts/demo/provider";
import { test as base } from "./credentials-site";
import { startDns } from "./dns-server";
import { newestMail } from "./mail";
import { expect } from "./site";
import { t } from "./texts";

export const DOMAIN = "acme.test";
export const SSO = { AUTH_SSO: "true", AUTH_SCIM: "true", AUTH_SSO_PRIVATE_HOSTS: "127.0.0.1" };
export const CLIENT = { clientId: "foyer", clientSecret: "a-secret-of-the-customer" };

const STAFF = [
  { sub: "ada", name: "Ada Example", email: `ada@${DOMAIN}`, groups: ["staff", "admins"] },
  { sub: "bob", name: "Bob Example", email: `bob@${DOMAIN}`, groups: ["staff"] },
  { sub: "cam", name: "Cam Example", email: `cam@${DOMAIN}`, groups: ["staff", "admins"] },
];

export const test = base.extend({
  /** Every feature is on. The page is that of Ada, who owns the organization "acme". */
  async startCustomer({ startFull, cleanUp, page }, use) {
    await use(async (env = {}, { slug = "acme", words = t } = {}) => {
      const dns = await startDns();
      cleanUp(dns.stop);
      const site = await startFull({ ...SSO, AUTH_SSO_DNS_SERVERS: dns.address, ...env });
      const owner = {
        subject: "ada",
        name: "Ada",
        email: `ada@${DOMAIN}`,
        provider: "demo",
        organizations: { [slug]: "owner" },
      };
      await site.signInAs(page, owner);
      const ssoUrl = `${site.url}/org/${slug}/settings/sso`;
      const steps = stepsOn(page, words);
      return {
        ...site,
        ...steps,
        dns,
        owner,
        words,
        ssoUrl,
        async publishRecord() {
          const txt = [await steps.shown("sso.domains.value")];
          dns.set(await steps.shown("sso.domains.name"), { txt });
        },
        async prove() {
          await page.goto(ssoUrl);
          await steps.claim();
          await this.publishRecord();
          await steps.press("sso.domains.check", "sso.done.domain_proven");
        },
        /** oidc-provider, with an app that has the URLs which the page shows. */
        async startOidc(accounts: DemoOptions["accounts"] = STAFF) {
          const client = {
            client_secret: CLIENT.clientSecret,
            redirect_uris: [await steps.shown("sso.url.redirect")],
            post_logout_redirect_uris: [await steps.shown("sso.url.afterSignOut")],
          };
          const idp = await startDemo({ id: "id", name: "ID", accounts, appUrl: site.url, client });
          cleanUp(idp.stop);
          return idp;
        },
      };
    });
  },
  /** Another person's browser. */
  async newVisitor({ browser, cleanUp, javaScriptEnabled }, use) {
    await use(async () => {
      const context = await browser.newContext({ javaScriptEnabled });
      cleanUp(() => context.close());
      return context.newPage();
    });
  },
});

/** `words` gives a message in the page's language. */
export function stepsOn(page: Page, words: (key: string) => string = t) {
  const button = (key: string) => page.getByRole("button", { name: words(key), exact: true });
  const field = (key: string) => page.getByLabel(words(key), { exact: true });
  const told = (key: string) => expect(page.locator(".notice")).toContainText(words(key));
  async function press(key: string, outcome: string) {
    await button(key).click();
    await told(outcome);
  }
  return {
    button,
    field,
    told,
    press,
    /** A value that is there to be copied. */
    shown: (key: string) =>
      page.getByText(words(key), { exact: true }).locator("+ dd > code").textContent(),
    async confirm(key: string, outcome: string) {
      await button(key).first().click();
      await page.getByRole("alertdialog").getByRole("button").last().click();
      await told(outcome);
    },
    async claim(domain = DOMAIN) {
      await field("sso.domains.label").fill(domain);
      await press("sso.domains.add", "sso.done.domain_claimed");
    },
    async save(fields: Record<string, string>, outcome = "sso.done.connection_saved") {
      for (const [name, value] of Object.entries(fields))
        await field(`sso.field.${name}`).fill(value);
      await press("sso.provider.save", outcome);
    },
    /** Resolves to the report. */
    async runTest(atTheProvider = async () => {}) {
      const before = page.url();
      await button("sso.test.run").click();
      await atTheProvider();
      await page.waitForURL((url) => url.href !== before && url.searchParams.has("tested"));
      return page.locator("#test");
    },
    async mapGroup(group: string, role: string) {
      await field("sso.groups.group").fill(group);
      await field("sso.groups.role").selectOption(role);
      await press("sso.groups.add", "sso.done.groups_saved");
    },
    async newToken(key = "scim.token.create") {
      await button(key).click();
      return page.locator("samp").innerText();
    },
  };
}

/** At oidc-provider. */
export const choose = (page: Page, name: string) => page.getByRole("button", { name }).click();

export async function typeAddress(page: Page, { url }, name: string, key = "common.continue") {
  if (!page.url().startsWith(`${url}/login`)) await page.goto(`${url}/login`);
  await page.locator("#email").fill(`${name}@${DOMAIN}`);
  await stepsOn(page).button(key).click();
}

export async function byEmailedCode(page: Page, site, name: string) {
  await typeAddress(page, site, name, "login.useCode");
  await page.getByLabel(t("code.label")).fill(newestMail(site.mailbox).code);
  await stepsOn(page).button("common.continue").click();
}

/** Undefined for someone who is not signed in. */
export async function whoIs(page: Page, { url }) {
  const answer = await page.request.get(`${url}/api/me`);
  return answer.ok() ? answer.json() : undefined;
}

export function provision(scimUrl: string, token: string, userName: string) {
  return fetch(`${scimUrl}/Users`, {
    method: "POST",
    headers: { authorization: `Bearer ${token}`, "content-type": "application/scim+json" },
    body: JSON.stringify({
      schemas: ["urn:ietf:params:scim:schemas:core:2.0:User"],
      userName,
      active: true,
    }),
  });
}

/** Takes the page through its main states, and calls `look` at each. */
export async function throughEveryState(page: Page, site, look: (name: string) => Promise<void>) {
  const { ssoUrl, press, save, runTest, confirm } = site;
  await page.goto(ssoUrl);
  await look("sso-empty");
  await site.claim();
  await press("sso.domains.check", "error.domain_record_missing");
  await look("sso-waiting");
  await site.publishRecord();
  await press("sso.domains.check", "sso.done.domain_proven");

  const { issuer } = await site.startOidc();
  await page.getByRole("link", { name: "SAML" }).click();
  await save({ metadataUrl: issuer }, "error.sso_settings_invalid");
  for (const fold of await page.locator("#provider details:not([open]) summary").elementHandles())
    await fold.click();
  await look("sso-refused");

  await page.goto(ssoUrl);
  await save({ issuer, ...CLIENT, clientSecret: "wrong" });
  await runTest(() => choose(page, "Ada Example"));
  await look("sso-failed");
  await save(CLIENT);
  await runTest();
  await look("sso-passed");

  await press("sso.turnOn.button", "sso.done.turned_on");
  await page.locator("#turn-on form[action*='/link/'] button").click();
  await page.locator("#turn-on a").click();
  await page.waitForURL((url) => url.href.startsWith(ssoUrl) && !url.search);
  await confirm("sso.require.button", "sso.done.required");
  await site.mapGroup("admins", "admin");
  const token = await site.newToken();
  for (const address of [`dan@${DOMAIN}`, "eve@elsewhere.test"])
    await provision(await site.shown("scim.url"), token, address);
  await page.goto(ssoUrl);
  await site.newToken("scim.token.rotate");
  await look("sso-required");
  await page.goto(ssoUrl.replace(/\/sso$/, ""));
  await look("sso-summary");

  await site.signInAs(page, site.owner);
  await page.reload();
  await look("sso-access");

  await site.restart({ STAND_IN_WITHOUT_SSO: "true" });
  await page.goto(ssoUrl);
  await expect(page.getByText(site.words("error.sso_not_offered")).first()).toBeVisible();
  await look("sso-not-offered");
}
