// The app is on localhost and each provider on 127.0.0.1, so a provider's POST brings no cookie.
import { sign } from "node:crypto";
import { readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { serve } from "../../support/loopback-server";
import { readRequest, scriptedSamlProvider } from "../../support/saml";
import { NO_SIMPLESAMLPHP, startSimpleSamlPhp, USERS } from "../../support/simplesamlphp";
import { expect, signOut } from "../../support/site";
import { DOMAIN, test, typeAddress, whoIs } from "../../support/sso-site";
import { ANY, matching, t } from "../../support/texts";

const PASSED = matching(t("sso.test.passed", { time: ANY }));

const chooseSaml = (page: Page) => page.getByRole("link", { name: "SAML" }).click();

async function upload(site, xml: string, outcome?: string) {
  const file = { name: "idp.xml", mimeType: "text/xml", buffer: Buffer.from(xml) };
  await site.field("sso.field.metadata").setInputFiles(file);
  await site.save({}, outcome);
}

test.describe("SimpleSAMLphp", () => {
  test.skip(Boolean(NO_SIMPLESAMLPHP) && !process.env.CI, String(NO_SIMPLESAMLPHP));

  /** It knows the app only by the file that the page offers. */
  async function startFor(page: Page, cleanUp) {
    const idp = await startSimpleSamlPhp({ users: { ...USERS, cam: CAM } });
    cleanUp(idp.stop);
    await chooseSaml(page);
    const download = page.waitForEvent("download");
    await page.getByRole("link", { name: t("sso.provider.ourMetadata") }).click();
    idp.registerMetadata(readFileSync(await (await download).path(), "utf8"));
    return idp;
  }
  const CAM = { ...USERS.ada, password: "cam-password", mail: `cam@${DOMAIN}` };

  async function logIn(page: Page, name: string) {
    await page.locator("[name=username]").fill(name);
    await page.locator("[name=password]").fill(`${name}-password`);
    await page.keyboard.press("Enter");
  }

  test("is connected by its URL, and signs in and out from either side", async ({
    page,
    startCustomer,
    newVisitor,
    cleanUp,
  }) => {
    const site = await startCustomer();
    const dashboard = `${site.url}/dashboard`;
    await site.prove();
    const idp = await startFor(page, cleanUp);
    await page.getByText(t("sso.provider.more"), { exact: true }).click();
    await page.getByLabel(t("sso.field.signsOut")).check();
    await site.save({ metadataUrl: idp.metadataUrl });
    const report = await site.runTest(() => logIn(page, "ada"));
    await expect(report).toContainText(PASSED);
    await expect(report).toContainText(matching(`ada@${DOMAIN}`, "Ada Example", "staff, admins"));
    await site.mapGroup("admins", "admin");
    await site.press("sso.turnOn.button", "sso.done.turned_on");

    const cam = await newVisitor();
    await typeAddress(cam, site, "cam");
    await logIn(cam, "cam");
    await cam.waitForURL(dashboard);
    await cam.goto(`${site.url}/org/acme/settings`);
    await expect(cam.locator("#invitations")).toBeVisible();

    await signOut(cam);
    await cam.waitForURL(`${site.url}/`);
    expect(await whoIs(cam, site)).toBeUndefined();

    // It asks for the password again, so that session has ended too.
    await cam.goto(idp.dashboardUrl(await site.shown("sso.url.entityId")));
    await logIn(cam, "cam");
    await cam.waitForURL(dashboard);
    expect((await whoIs(cam, site)).user.email).toBe(`cam@${DOMAIN}`);

    await cam.goto(idp.signOutUrl);
    await cam.waitForURL(idp.signedOutUrl);
    expect(await whoIs(cam, site)).toBeUndefined();
  });

  test.describe("with scripts off", () => {
    test.use({ javaScriptEnabled: false, reducedMotion: "reduce" });

    test("is connected by a file", async ({ page, startCustomer, newVisitor, cleanUp }) => {
      const site = await startCustomer();
      const logInAndPost = async (tab: Page, name: string) => {
        await logIn(tab, name);
        await tab.locator("form:has([name=SAMLResponse]) button").click();
      };
      await site.prove();
      const idp = await startFor(page, cleanUp);
      const ours = await (await fetch(await site.shown("sso.url.entityId"))).text();
      await upload(site, ours, "error.sso_settings_invalid");
      await expect(page.locator("#provider").getByRole("alert")).toContainText(/identity provider/);
      await upload(site, await (await fetch(idp.metadataUrl)).text());
      await expect(await site.runTest(() => logInAndPost(page, "ada"))).toContainText(PASSED);
      await site.press("sso.turnOn.button", "sso.done.turned_on");

      const bob = await newVisitor();
      await typeAddress(bob, site, "bob");
      await logInAndPost(bob, "bob");
      await bob.waitForURL(`${site.url}/dashboard`);
      expect((await bob.goto(`${site.url}/org/acme`)).status()).toBe(200);
    });
  });
});

/** Takes a request only as a form, and answers at once for whoever `nameId` is. */
async function startPostingProvider(cleanUp) {
  const state = { nameId: "ada" };
  const server = await serve(async (request) => {
    const headers = { "content-type": "text/html" };
    if (request.method !== "POST") return new Response("Signed out", { headers });
    const asked = readRequest(request.url, Object.fromEntries(await request.formData()));
    const attributes = { mail: `${state.nameId}@${DOMAIN}` };
    const response = idp.response({ request: asked, ...state, attributes });
    const form = `<form method="post" action="${asked.acsUrl}">
      <input type="hidden" name="SAMLResponse" value="${response}"><button>Go back</button></form>`;
    return new Response(form, { headers });
  });
  cleanUp(server.stop);
  const idp = scriptedSamlProvider({
    signOnUrl: `${server.url}/sign-on`,
    signOutUrl: `${server.url}/sign-out`,
  });
  return Object.assign(state, { idp });
}

/** Next encodes every query anew, in the first of these ways. ADFS writes the second. */
const SPELLINGS = [
  (text: string) => text,
  (text: string) => text.replace(/%[\dA-F]{2}/g, (one) => one.toLowerCase()),
  (text: string) => text.replaceAll("+", "%20").replaceAll("%7E", "~").replaceAll("*", "%2A"),
];

function signedAs(spell: (text: string) => string, url: string, { privateKey }) {
  const [address, signed] = spell(url).split(/\?|&Signature=/);
  const signature = sign("sha256", Buffer.from(signed), privateKey).toString("base64");
  return `${address}?${signed}&Signature=${spell(encodeURIComponent(signature))}`;
}

test("a provider that takes only forms is reached, and its logout is read as it was signed", async ({
  page,
  browser,
  startCustomer,
  cleanUp,
}) => {
  const site = await startCustomer();
  const provider = await startPostingProvider(cleanUp);
  const { idp } = provider;
  const goBack = (tab: Page) => tab.getByRole("button", { name: "Go back" }).click();
  await site.prove();
  await chooseSaml(page);
  await upload(site, idp.metadata({ bindings: ["post"] }));
  await expect(await site.runTest(() => goBack(page))).toContainText(PASSED);
  await site.press("sso.turnOn.button", "sso.done.turned_on");

  provider.nameId = "bob";
  const bob = await browser.newPage({ javaScriptEnabled: false });
  cleanUp(() => bob.close());
  const destination = await site.shown("sso.url.signOut");
  const relayState = "a b/c~*";
  for (const spell of SPELLINGS) {
    await typeAddress(bob, site, "bob");
    await expect(bob.getByRole("heading")).toHaveText(t("sso.onward"));
    await bob.getByRole("button", { name: t("common.continue") }).click();
    await goBack(bob);
    await bob.waitForURL(`${site.url}/dashboard`);

    const request = idp.logoutRequest({ destination, nameId: "bob", relayState });
    const signed = signedAs(spell, request, idp.key);
    await bob.goto(signed.replace("RelayState=a", "RelayState=b"));
    expect(await whoIs(bob, site)).toBeDefined();
    await bob.goto(signed);
    expect(bob.url(), site.output()).toContain(idp.signOutUrl);
    expect(readRequest(bob.url())).toMatchObject({ kind: "LogoutResponse", relayState });
    expect(await whoIs(bob, site)).toBeUndefined();
  }
});
