import { describe, expect, test } from "vitest";
import { Admin } from "../../lib/admin/admin";
import { getUser, requireUser, withUser } from "../../lib/auth";
import {
  adminActions,
  authenticatorPage,
  loginPage,
  secondFactorPage,
  settingsActions,
} from "../../lib/auth/pages";
import { rowsOf } from "../support/accounts";
import { GATE, startWithCredentials } from "../support/credentials";
import { startApp } from "../support/test-app";
import { errorIn } from "../support/visitor";

const ENROL = "/settings/authenticator";

describe("where it is required", () => {
  const OF_ADMINS = { env: { AUTH_TWO_FACTOR_REQUIRED: "admin, billing" } };

  test("a session from before reaches nothing but enrolment, and then everything", async () => {
    const site = await startWithCredentials(OF_ADMINS);
    const [eve, ben] = [await site.register(), await site.register("ben@example.com")];
    const [{ id }, { id: user }] = [(await eve.me()).user, (await ben.me()).user];
    await new Admin(site.app, "a job").grantRole(id, "admin");

    const handler = withUser(() => new Response("secret"));
    const call = () =>
      site.as(eve, () =>
        handler(new Request(site.url, { headers: { cookie: eve.cookieHeader() } }), {}),
      );
    expect(await (await call()).json()).toMatchObject({ error: "second_factor_required" });
    expect([await eve.me(), await site.as(eve, getUser)]).toEqual([null, null]);
    for (const step of [
      requireUser,
      adminActions.disableUser,
      settingsActions.deleteAccount,
      () => loginPage({}),
    ])
      expect(await site.act(eve, step, { user })).toMatch(`${ENROL}?returnTo=`);
    expect(await site.usePasskey(eve, undefined, { purpose: "link" })).toBe("unauthenticated");
    expect(await eve.link("acme")).toMatch(/^\/login/);
    expect(await ben.me()).not.toBeNull();

    site.clock.advance(1000);
    expect(errorIn(await site.open(eve, authenticatorPage))).toBe("reauthentication_required");
    expect(errorIn(await site.byCode(eve, "ben@example.com", { purpose: "confirm" }))).toBe(
      "different_user",
    );
    await site.byCode(eve, "eve@example.com", { purpose: "confirm" });
    expect(await site.open(eve, authenticatorPage)).toMatchObject({ isRequired: true });
    await site.enrol(eve);
    expect((await call()).status).toBe(200);
    expect(await site.act(eve, adminActions.disableUser, { user })).toContain("done=disabled");
    expect(errorIn(await site.act(eve, settingsActions.removeAuthenticator))).toBe(
      "second_factor_required",
    );
  });

  test("of everyone, a new user is led to enrol, and can sign out instead", async () => {
    const site = await startWithCredentials({ env: { AUTH_TWO_FACTOR_REQUIRED: "true" } });
    const eve = await site.register();
    expect(await site.act(eve, requireUser)).toMatch(ENROL);
    await eve.post("/api/auth/logout/email");
    expect(await rowsOf(site, "sessions")).toEqual([]);
  });

  test("a provider's own second factor is enough, if the owner accepts it", async () => {
    const site = await startWithCredentials({
      env: { AUTH_TWO_FACTOR_REQUIRED: "true" },
      acme: { secondFactorAmr: "mfa" },
    });
    site.provider.idTokenClaims = { amr: ["mfa"] };
    const ada = site.visitor();
    await ada.signIn("acme");
    expect(await ada.me()).not.toBeNull();
  });

  test("a removed passkey signs out the other devices that it answered for, and the last one leads to enrolment", async () => {
    const site = await startWithCredentials(OF_ADMINS);
    const eve = await site.register();
    const [device] = [await site.addPasskey(eve), await site.addPasskey(eve)];
    await new Admin(site.app, "a job").grantRole((await eve.me()).user.id, "admin");
    const [here, there] = [site.visitor(), site.visitor()];
    for (const browser of [here, there]) {
      await site.byCode(browser);
      await site.usePasskey(browser, device, (await site.open(browser, secondFactorPage)).fields);
    }
    const outcomes = [];
    for (const { identity_id: id } of await rowsOf(site, "foyer_passkeys")) {
      await site.act(here, settingsActions.unlink, { id });
      for (const browser of [here, there])
        outcomes.push(await site.act(browser, async () => (await requireUser()).roles[0]));
    }
    const [led, out] = [expect.stringContaining(ENROL), expect.stringMatching(/^\/login/)];
    expect(outcomes).toEqual(["admin", out, led, out]);
  });

  test("someone whose only second factor is a passkey must show it, and cannot enrol around it", async () => {
    const site = await startWithCredentials(OF_ADMINS);
    const eve = await site.register();
    const device = await site.addPasskey(eve);
    await new Admin(site.app, "a job").grantRole((await eve.me()).user.id, "admin");
    const browser = site.visitor();
    expect(await site.byCode(browser)).toBe(GATE);
    expect(await site.open(browser, authenticatorPage)).toMatch(/^\/login/);
    const page = await site.open(browser, secondFactorPage);
    expect(page).toMatchObject({ hasAuthenticator: false, hasPasskey: true });
    await site.usePasskey(browser, device, page.fields);
    expect((await browser.me()).user.roles).toEqual(["admin"]);
  });

  test("nor can they by a method that does not bring the role", async () => {
    const site = await startWithCredentials({
      ...OF_ADMINS,
      config: { roles: ({ provider }) => (provider === "acme" ? ["admin"] : []) },
    });
    const eve = await site.register();
    await site.addPasskey(eve);
    expect(await site.byCode(site.visitor())).toBe("/dashboard");
    await eve.link("acme");
    expect(await site.byCode(site.visitor())).toBe(GATE);
  });

  test.each([
    [{ AUTH_TWO_FACTOR_REQUIRED: "admin" }, "needs AUTH_TWO_FACTOR=true"],
    [{ AUTH_TWO_FACTOR: "true", AUTH_TWO_FACTOR_REQUIRED: "admin billing" }, "commas"],
  ])("%o stops the start", async (env, cause) => {
    await expect(startApp({ env })).rejects.toThrow(cause);
  });
});
