import { describe, expect, test } from "vitest";
import { Admin } from "../../lib/admin/admin";
import { getUser, requireUser, withUser } from "../../lib/auth";
import {
  adminActions,
  authenticatorPage,
  issueRecoveryCodes,
  loginPage,
  secondFactorPage,
  settingsActions,
} from "../../lib/auth/pages";
import { rowsOf } from "../support/accounts";
import { GATE, startWithCredentials } from "../support/credentials";
import { dialects, startApp } from "../support/test-app";
import { errorIn } from "../support/visitor";

const ENROL = "/settings/authenticator";
const keyIn = ({ key }) => key.text.replaceAll(" ", "");

describe.each(dialects)("on %s", (dialect) => {
  test("nothing changes until a code confirms the key, which survives a reload and a slip", async () => {
    const site = await startWithCredentials({ dialect });
    const [eve, laptop] = [await site.register(), await site.register()];
    const [page, otherTab] = await Promise.all([1, 2].map(() => site.open(eve, authenticatorPage)));
    expect(otherTab.key).toEqual(page.key);
    expect(page.key.url).toMatch(
      `otpauth://totp/Shop:eve%40example.com?issuer=Shop&secret=${keyIn(page)}`,
    );
    expect(JSON.stringify(await rowsOf(site, "sessions"))).not.toContain(keyIn(page));

    const confirm = (code) => site.act(eve, issueRecoveryCodes, { ...page.fields, code });
    expect(errorIn(await confirm("000000"))).toBe("second_factor_wrong");
    expect(await site.byCode(site.visitor())).toBe("/dashboard");
    // The sign-in is no longer recent by the time that an app is installed.
    site.clock.advance(1200);
    expect((await site.open(eve, authenticatorPage)).key).toEqual(page.key);

    const code = site.codeOf(keyIn(page));
    const [first, second] = await Promise.all([confirm(code), confirm(code)]);
    expect(first).toHaveLength(10);
    expect(second).toEqual(first);
    expect([await eve.me(), await laptop.me()]).toEqual([expect.anything(), null]);

    const browser = site.visitor();
    expect(await site.byCode(browser)).toBe(GATE);
    expect(errorIn(await site.answer(browser, code))).toBe("second_factor_wrong");
    site.clock.advance(31);
    expect(errorIn(await confirm(code))).toBe("already_shown");
    expect(await site.answer(browser, first[9])).toBe("/dashboard");
  });
});

test("setting up, replacing and removing take a recent sign-in by the user who saw the form", async () => {
  const site = await startWithCredentials();
  const [eve, ben] = [await site.register(), await site.register("ben@example.com")];
  const bens = await site.open(ben, authenticatorPage);
  await site.enrol(eve);
  expect(errorIn(await site.act(eve, issueRecoveryCodes, bens.fields))).toBe("user_switched");
  site.clock.advance(1800);
  const late = { ...bens.fields, code: site.codeOf(keyIn(bens)) };
  expect(errorIn(await site.act(ben, issueRecoveryCodes, late))).toBe("enrolment_expired");
  for (const end of [
    await site.open(ben, authenticatorPage),
    await site.open(eve, authenticatorPage),
    await site.open(eve, authenticatorPage, { replace: "1" }),
    await site.act(eve, issueRecoveryCodes),
    await site.act(eve, settingsActions.removeAuthenticator),
  ])
    expect(errorIn(end)).toBe("reauthentication_required");
});

test("new recovery codes end the old ones, and so does a new app, but only once it is confirmed", async () => {
  const site = await startWithCredentials({ env: { AUTH_EMAIL_SENDS_PER_ADDRESS: "20" } });
  const eve = await site.register();
  const works = async (code) => {
    const browser = site.visitor();
    await site.byCode(browser);
    return (await site.answer(browser, code)) === "/dashboard";
  };
  const old = await site.enrol(eve);
  const renewed = await site.act(
    eve,
    issueRecoveryCodes,
    (await site.open(eve, authenticatorPage)).fields,
  );
  await site.open(eve, authenticatorPage, { replace: "1" });
  expect([
    await works(old.recoveryCodes[0]),
    await works(renewed[0]),
    await works(site.codeOf(old.key)),
  ]).toEqual([false, true, true]);
  const { key } = await site.enrol(eve, { replace: "1" });
  expect([
    await works(renewed[1]),
    await works(site.codeOf(old.key)),
    await works(site.codeOf(key)),
  ]).toEqual([false, false, true]);
});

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

  test.each([
    [{ AUTH_TWO_FACTOR_REQUIRED: "admin" }, "needs AUTH_TWO_FACTOR=true"],
    [{ AUTH_TWO_FACTOR: "true", AUTH_TWO_FACTOR_REQUIRED: "admin billing" }, "commas"],
  ])("%o stops the start", async (env, cause) => {
    await expect(startApp({ env })).rejects.toThrow(cause);
  });
});

test("an admin's reset removes the factors, ends the sessions, is logged, and is told", async () => {
  const site = await startWithCredentials();
  const [eve, admin] = [
    await site.register(),
    await site.signInAs({ roles: ["admin"], email: "root@example.com" }),
  ];
  const user = (await eve.me()).user.id;
  await site.enrol(eve);
  const device = await site.addPasskey(eve);
  await site.notices();

  const reset = (id) => site.act(admin, adminActions.resetSecondFactor, { user: id });
  expect(errorIn(await reset((await admin.me()).user.id))).toBe("own_account");
  expect(await reset(user)).toContain("done=second_factor_reset");
  expect(errorIn(await reset(user))).toBe("nothing_pending");
  expect(await eve.me()).toBeNull();
  expect(await rowsOf(site, "foyer_recovery_codes")).toEqual([]);
  expect(errorIn(await site.usePasskey(site.visitor(), device))).toBe("passkey_unknown");
  expect(await site.byCode(site.visitor())).toBe("/dashboard");
  expect((await new Admin(site.app, "a job").listActions()).items).toMatchObject([
    { revocation: "reset_second_factor", actor: "root@example.com", userId: user },
  ]);
  expect((await site.notices()).at(-1)).toMatch(/^eve@example.com: An admin has reset/);
});

test("while it is off, its page does not exist, and the download has no secret while it is on", async () => {
  const off = await startWithCredentials({ env: { AUTH_TWO_FACTOR: "false" } });
  expect(await off.open(await off.register(), authenticatorPage)).toContain("404");

  const site = await startWithCredentials();
  const eve = await site.register();
  await site.enrol(eve);
  await site.setPassword(eve);
  const download = await (await eve.request("/api/account")).text();
  expect(JSON.parse(download)).toMatchObject({
    secondFactor: { recoveryCodesLeft: 10 },
    password: { setAt: expect.any(Number) },
  });
  expect(download).not.toMatch(/scrypt|sealed|eyJ/);
});
