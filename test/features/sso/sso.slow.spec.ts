// The app is on localhost and each provider on 127.0.0.1, which a browser takes for another site.
import { findRow } from "../../../lib/store/rows";
import { expect } from "../../support/site";
import {
  byEmailedCode,
  CLIENT,
  choose,
  DOMAIN,
  provision,
  test,
  typeAddress,
  whoIs,
} from "../../support/sso-site";
import { ANY, matching, t } from "../../support/texts";

for (const javaScriptEnabled of [true, false])
  test.describe(`with scripts ${javaScriptEnabled ? "on" : "off"}`, () => {
    // Without scripts it is a phone too, where little of the page is in view.
    const viewport = { width: javaScriptEnabled ? 1200 : 360, height: 700 };
    test.use({ javaScriptEnabled, viewport, reducedMotion: "reduce" });

    test("an owner sets OpenID Connect up, people sign in with it, and it is required", async ({
      page,
      startCustomer,
      newVisitor,
    }) => {
      test.slow();
      const site = await startCustomer();
      const { url, ssoUrl, press, field, save, runTest } = site;
      const db = await site.store.open();
      const [bob, cam] = [await newVisitor(), await newVisitor()];
      await byEmailedCode(bob, site, "bob");
      await bob.waitForURL((at) => at.pathname !== "/login");
      const bobsId = (await whoIs(bob, site)).user.id;

      await test.step("the domain is proven once its record is there", async () => {
        await page.goto(`${url}/org/acme/settings`);
        await page.getByRole("link", { name: t("sso.summary.setUp"), exact: true }).click();
        await field("sso.domains.label").fill("gmail.com");
        await press("sso.domains.add", "error.domain_public");
        await site.claim();
        await press("sso.domains.check", "error.domain_record_missing");
        await site.publishRecord();
        await press("sso.domains.check", "sso.done.domain_proven");
      });

      const { issuer } = await site.startOidc();
      await test.step("a refused save says why, and keeps all but the secret", async () => {
        await save({ issuer: `${issuer}/tenant`, ...CLIENT }, "error.sso_settings_invalid");
        const reason = page.locator("#provider").getByRole("alert");
        await expect(reason).toContainText("404");
        await expect(reason).toBeInViewport();
        expect(JSON.stringify(await page.context().cookies())).not.toContain(CLIENT.clientSecret);
        await page.reload();
        await expect(field("sso.field.issuer")).toHaveValue(`${issuer}/tenant`);
        await expect(field("sso.field.clientId")).toHaveValue(CLIENT.clientId);
        await expect(field("sso.field.clientSecret")).toHaveValue("");
      });

      await test.step("a test says what is wrong, and one that passes signs nobody in", async () => {
        await save({ issuer, clientSecret: "its-id-and-not-its-value" });
        await expect(site.button("sso.test.run")).toBeInViewport();
        const report = await runTest(() => choose(page, "Ada Example"));
        await expect(report).toContainText(matching(t("sso.test.failed", { time: ANY })));
        await expect(report).toContainText(
          matching(t("sso.test.advice.client_rejected"), "invalid_client"),
        );
        await expect(site.button("sso.turnOn.button")).toHaveCount(0);

        await save(CLIENT);
        const counts = async () => [
          (await db.selectFrom("sessions").select("id").execute()).length,
          (await db.selectFrom("identities").select("id").execute()).length,
        ];
        const before = await counts();
        await runTest();
        await expect(report).toContainText(
          matching(t("sso.test.passed", { time: ANY }), `ada@${DOMAIN}`, "staff, admins"),
        );
        await expect(report).toBeInViewport();
        expect(await counts()).toEqual(before);
        expect(await page.content()).not.toContain(CLIENT.clientSecret);
      });

      await test.step("someone new joins, with the role of their group", async () => {
        await site.mapGroup("admins", "admin");
        await press("sso.turnOn.button", "sso.done.turned_on");
        await typeAddress(cam, site, "cam");
        await choose(cam, "Cam Example");
        await cam.waitForURL(`${url}/dashboard`);
        const user_id = (await whoIs(cam, site)).user.id;
        expect(await findRow(db, "foyer_members", { user_id })).toMatchObject({ role: "admin" });
        expect((await cam.goto(ssoUrl)).status()).toBe(403);
      });

      await test.step("someone who has an account keeps it, by proving both sides", async () => {
        await bob.context().clearCookies();
        await typeAddress(bob, site, "bob");
        await choose(bob, "Bob Example");
        await bob.waitForURL(/error=email_in_use/);
        await byEmailedCode(bob, site, "bob");
        await choose(bob, t("methods.link", { provider: "SSO" }));
        await bob.waitForURL(/\/dashboard/);
        const { user, identities } = await whoIs(bob, site);
        expect([user.id, identities.length]).toEqual([bobsId, 2]);
      });

      await test.step("once it is required, a member is led to it", async () => {
        await choose(page, t("methods.link", { provider: "SSO" }));
        await page
          .getByRole("link", { name: t("login.continueWith", { provider: "SSO" }) })
          .click();
        await site.confirm("sso.require.button", "sso.done.required");

        await bob.goto(`${url}/org/acme`);
        await expect(bob).toHaveURL(/\/org\/access\/acme/);
        await expect(bob.getByRole("link", { name: t("sso.mend") })).toHaveCount(0);
        await bob.getByRole("link", { name: t("login.continueWith", { provider: "SSO" }) }).click();
        await bob.waitForURL(`${url}/org/acme`);
      });

      await test.step("the owner gets back to the page without it", async () => {
        await site.signInAs(page, site.owner);
        await page.goto(`${url}/org/acme/settings`);
        await page.getByRole("link", { name: t("sso.mend") }).click();
        await press("sso.require.stop", "sso.done.optional");
        await page.getByRole("link", { name: t("sso.back") }).click();
        await expect(page).toHaveURL(`${url}/org/acme/settings`);
      });

      await test.step("nobody else is told of the customer", async () => {
        const { id } = await db.selectFrom("foyer_connections").select("id").executeTakeFirst();
        const other = await newVisitor();
        const expectSilent = async (path: string) => {
          const answer = await other.request.get(url + path);
          expect(answer.status(), path).toBe(200);
          for (const name of [id, "acme", `${new URL(issuer).host}`])
            expect(await answer.text(), path).not.toContain(name);
        };
        for (const path of ["/login", "/api/health"]) await expectSilent(path);
        await site.signInAs(other, { organizations: { rival: "owner" } });
        for (const path of ["/settings", "/api/providers", "/org/rival/settings/sso"])
          await expectSilent(path);
      });
    });

    test("a directory's token is created, used, replaced and revoked", async ({
      page,
      startCustomer,
    }) => {
      const site = await startCustomer();
      await site.prove();
      const [scimUrl, section] = [await site.shown("scim.url"), page.locator("#directory")];
      const statusOf = async (token: string, address: string) =>
        (await provision(scimUrl, token, address)).status;
      const done = () => page.getByRole("link", { name: t("tokens.created.done") }).click();
      await expect(section).toContainText(t("scim.neverSynced"));

      const first = await site.newToken();
      expect(await statusOf(first, `dan@${DOMAIN}`)).toBe(201);
      expect(await statusOf(first, "eve@elsewhere.test")).toBe(400);
      await done();
      await expect(section).toContainText(
        matching(
          t("scim.lastSync", { time: ANY }),
          t("scim.counts", { active: 1, inactive: 0, groups: 0 }),
          t("scim.errors"),
          "400 POST",
        ),
      );
      expect(await page.content()).not.toContain(first);

      const second = await site.newToken("scim.token.rotate");
      await done();
      expect(await statusOf(first, `fay@${DOMAIN}`)).toBe(201);
      const old = section.getByRole("listitem").filter({
        hasText: matching(t("scim.token.until", { date: ANY })),
      });
      await old.getByRole("button").first().click();
      await page.getByRole("alertdialog").getByRole("button").last().click();
      await site.told("sso.done.token_revoked");
      expect(await statusOf(first, `gus@${DOMAIN}`)).toBe(401);
      expect(await statusOf(second, `gus@${DOMAIN}`)).toBe(201);

      await page.goto(`${site.url}/org/acme/settings`);
      await expect(page.locator("#members")).toContainText(`dan@${DOMAIN}`);
    });
  });

test("the app's admin vouches for a domain, and double clicks and old tabs do no harm", async ({
  page,
  startCustomer,
  newVisitor,
}) => {
  const site = await startCustomer();
  const db = await site.store.open();
  const admin = await newVisitor();
  await site.signInAs(admin, { roles: ["admin"] });
  const { id } = await findRow(db, "foyer_organizations", { slug: "acme" });
  await admin.goto(`${site.url}/admin/organizations/${id}`);
  await admin.getByLabel("Domain", { exact: true }).fill(DOMAIN);
  await choose(admin, "Vouch for it");
  await expect(admin.getByRole("status")).toContainText("The organization holds that domain.");

  await page.goto(site.ssoUrl);
  await expect(page.locator("#domains")).toContainText(t("sso.domains.proven"));
  expect(site.dns.questions).toEqual([]);
  const { issuer } = await site.startOidc();
  for (const [name, value] of Object.entries({ issuer, ...CLIENT }))
    await site.field(`sso.field.${name}`).fill(value);
  await site.button("sso.provider.save").dblclick();
  await site.told("sso.done.connection_saved");
  await site.button("sso.test.run").dblclick();
  await page.waitForURL(`${issuer}/**`);
  await page.goBack();
  await site.runTest(() => choose(page, "Ada Example"));
  await site.button("sso.turnOn.button").dblclick();
  await site.told("sso.done.turned_on");
  await site.button("scim.token.create").dblclick();
  const token = await page.locator("samp").innerText();
  expect((await provision(await site.shown("scim.url"), token, `dan@${DOMAIN}`)).status).toBe(201);
  await page.goto(site.ssoUrl);
  await expect(site.button("scim.token.revoke")).toHaveCount(1);

  await admin.reload();
  await choose(admin, "Remove the connection");
  await admin.getByRole("alertdialog").getByRole("button").last().click();
  await expect(admin.getByRole("status")).toContainText("The connection is removed.");
  await site.button("sso.test.run").click();
  await site.told("error.nothing_pending");
  expect(page.url()).toContain(site.ssoUrl);
});
