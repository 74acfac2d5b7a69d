import { createEmulator } from "emulate";
import { expect, onTestFinished, test } from "vitest";
import { variableName } from "../../lib/config/variable-name";
import { freePort } from "../../scripts/loopback";
import { CLIENT } from "../support/stand-in";
import { startApp } from "../support/test-app";
import { errorIn, locationOf, type Visitor } from "../support/visitor";
import { cases } from "./cases";

// Emulators that others wrote. Each is told that it lives at the provider's real address.

const EMAIL = "ada@example.com";
const NAME = "Ada Example";
const TENANT = "72f988bf-86f1-41af-91ab-2d7cd011db47";

const emulated = {
  github: {
    baseUrl: "https://github.com",
    user: { login: "ada", name: NAME },
    claims: { preferred_username: "ada", email_verified: true },
  },
  google: {
    baseUrl: "https://accounts.google.com",
    user: { name: NAME, hd: "example.com" },
    options: { hostedDomains: "example.com" },
    claims: { email_verified: true },
  },
  apple: {
    baseUrl: "https://appleid.apple.com",
    user: { name: NAME },
    options: cases.apple.options,
    claims: { given_name: "Ada", email_verified: true },
  },
  // Its "common" endpoint announces one tenant, not the documented template, so a tenant is named.
  microsoft: {
    baseUrl: "https://login.microsoftonline.com",
    user: { name: NAME, tenant_id: TENANT },
    options: { tenant: TENANT },
    claims: { email_verified: false },
  },
  okta: {
    baseUrl: "https://shop.okta.com",
    user: { login: EMAIL, first_name: "Ada", last_name: "Example" },
    options: { issuer: "https://shop.okta.com/oauth2/default", trustEmail: "true" },
    claims: { email_verified: true },
  },
};

async function startEmulated(service: keyof typeof emulated, changes = {}) {
  const { baseUrl, user, options } = emulated[service];
  const client = {
    client_id: CLIENT.clientId,
    client_secret: CLIENT.clientSecret,
    name: "Shop",
    redirect_uris: [`http://localhost:4100/api/auth/callback/${service}`],
  };
  const seed = {
    users: [{ email: EMAIL, ...user }],
    oauth_apps: [client],
    oauth_clients: [client],
  };
  const port = await freePort();
  const emulator = await createEmulator({ service, port, baseUrl, seed: { [service]: seed } });
  onTestFinished(() => emulator.close());

  const toEmulator = (url: string, init: RequestInit) =>
    fetch(url.replace(/^https?:\/\/[^/]+/, `http://127.0.0.1:${port}`), init);
  const all = Object.entries({ ...CLIENT, ...options, ...changes });
  const env = Object.fromEntries(all.map(([name, value]) => [variableName(service, name), value]));
  return startApp({ env, config: { fetch: toEmulator } });
}

/** Submits the page's form that mentions `text`. */
async function submit(browser: Visitor, page: Response, base: string, text: string) {
  const decode = (value: string) => value.replaceAll("&quot;", '"').replaceAll("&amp;", "&");
  const form = (await page.text()).split("<form").findLast((part) => part.includes(text));
  const fields = [...form.matchAll(/name="(\w+)" value="([^"]*)"/g)];
  return browser.request(new URL(/action="([^"]+)"/.exec(form)[1], base).href, {
    method: "POST",
    body: new URLSearchParams(fields.map(([, name, value]) => [name, decode(value)])),
    // As from another site, so with none of the app's cookies.
    headers: { cookie: "", "content-type": "application/x-www-form-urlencoded" },
  });
}

async function signIn(browser: Visitor, id: string) {
  const url = await browser.next(`/api/auth/login/${id}`);
  const chosen = await submit(browser, await browser.request(url), url, EMAIL);
  const answer = chosen.ok ? await submit(browser, chosen, url, "code") : chosen;
  return browser.follow(locationOf(answer));
}

test.each(Object.entries(emulated))("%s signs in at its emulator", async (id, { claims }) => {
  const { visitor, logs } = await startEmulated(id);
  const browser = visitor();

  expect(await signIn(browser, id), JSON.stringify(logs)).toBe("/dashboard");
  expect((await browser.me()).identities).toMatchObject([
    { provider: id, claims: { name: NAME, email: EMAIL, ...claims } },
  ]);
});

test.each(["github", "google", "microsoft", "okta"])(
  "%s's emulator refuses a wrong secret",
  async (id) => {
    const { visitor } = await startEmulated(id, { clientSecret: "wrong" });
    expect(errorIn(await signIn(visitor(), id))).toBe("client_rejected");
  },
);
