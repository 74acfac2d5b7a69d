// The quicker tests of the gate are in gate.test.ts.
import { describe, expect, test } from "vitest";
import { Admin } from "../../lib/admin/admin";
import { secondFactorPage, settingsActions } from "../../lib/auth/pages";
import { cleanUp } from "../../lib/runtime/cleanup";
import { rowsOf } from "../support/accounts";
import { GATE, withAda } from "../support/credentials";
import { logoutToken, sendLogoutToken } from "../support/openid";
import { person } from "../support/scripted-provider";
import { dialects, startApp } from "../support/test-app";
import { errorIn, locationOf } from "../support/visitor";

const EMAIL = "ada@example.com";
const WRONG = `${GATE}?error=second_factor_wrong`;

describe.each(dialects)("on %s", (dialect) => {
  test("a provider, a code, a link and a password all meet the gate, and none gives a session", async () => {
    const site = await withAda({ dialect });
    await site.setPassword(site.ada);
    const returnTo = "/reports?year=2026";
    const methods = [
      (browser) => browser.signIn("acme", { returnTo }),
      (browser) => site.byCode(browser, EMAIL, { returnTo }),
      (browser) => site.ask(site.visitor(), EMAIL, { returnTo }).then(() => site.click(browser)),
      (browser) => site.byPassword(browser, undefined, EMAIL, { returnTo }),
    ];
    for (const signIn of methods) {
      const [browser, before] = [site.visitor(), await rowsOf(site, "sessions")];
      expect(await signIn(browser)).toBe(GATE);
      expect(await browser.me()).toBeNull();
      expect(await rowsOf(site, "sessions")).toEqual(before);
      site.clock.advance(30);
      expect(await site.answer(browser, site.code())).toBe(returnTo);
      expect((await browser.me()).user.id).toBe(site.userId);
    }
    expect(await rowsOf(site, "foyer_pending_sign_ins")).toEqual([]);
  });

  test("a code works once, also when two instances get it together", async () => {
    const site = await withAda({ dialect });
    const other = await startApp({ env: site.env, clock: site.clock });
    const [here, there] = [await site.waiting(), await site.waiting()];
    const elsewhere = other.visitor({ cookie: there.cookieHeader() });
    const code = site.code();
    const ends = await Promise.all([site.answer(here, code), site.answer(elsewhere, code)]);
    expect(ends.sort()).toEqual(["/dashboard", WRONG]);
    expect(await site.answer(await site.waiting(), code)).toBe(WRONG);
  });

  test("a recovery code is stored hashed, is read as people type it, and works once", async () => {
    const site = await withAda({ dialect });
    const [first, second] = site.recoveryCodes;
    expect(new Set(site.recoveryCodes).size).toBe(10);
    const stored = JSON.stringify(await rowsOf(site, "foyer_recovery_codes"));
    expect(stored).not.toContain(first.slice(0, 6));
    expect(
      await site.answer(await site.waiting(), ` ${first.toUpperCase().replaceAll("-", " ")}\n`),
    ).toBe("/dashboard");
    expect(await site.answer(await site.waiting(), first)).toBe(WRONG);
    const racing = [await site.waiting(), await site.waiting()];
    const ends = await Promise.all(racing.map((browser) => site.answer(browser, second)));
    expect(ends.sort()).toEqual(["/dashboard", WRONG]);
  });

  test("wrong tries count for the account, across restarts, races and both kinds of code", async () => {
    const site = await withAda({ dialect });
    const device = await site.addPasskey(site.ada);
    const browsers = [];
    for (let count = 0; count < 14; count++) browsers.push(await site.waiting());
    const ends = await Promise.all(
      browsers.map((one, index) => site.answer(one, index % 2 ? "000000" : "not-a-recovery-code")),
    );
    expect(ends.filter((end) => end === WRONG)).toHaveLength(10);
    for (const right of [site.code(), site.recoveryCodes[0]])
      expect(errorIn(await site.answer(await site.waiting(), right))).toBe("second_factor_locked");
    expect(await site.usePasskey(site.visitor(), device)).toBe("/dashboard");
    site.clock.advance(901);
    expect(await site.answer(await site.waiting(), site.recoveryCodes[0])).toBe("/dashboard");
  });

  test("a double click opens one session, and a later answer none", async () => {
    const site = await withAda({ dialect });
    const browser = await site.waiting();
    const { fields } = await site.open(browser, secondFactorPage);
    const [first, second, late] = [browser.clone(), browser.clone(), browser.clone()];
    const ends = await Promise.all(
      [first, second].map((one) => site.answer(one, site.code(), fields)),
    );
    expect(ends).toEqual(["/dashboard", "/dashboard"]);
    expect(await second.me()).not.toBeNull();
    site.clock.advance(31);
    expect(errorIn(await site.answer(late, site.code()))).toBe("attempt_expired");
    expect(await rowsOf(site, "sessions")).toHaveLength(2);
  });
});

test("a day allows 30 wrong codes, and right ones use none up", async () => {
  const site = await withAda();
  for (let round = 0; round < 12; round++) {
    site.clock.advance(30);
    expect(await site.answer(await site.waiting(), site.code())).toBe("/dashboard");
  }
  for (let round = 0; round < 3; round++) {
    const browser = await site.waiting();
    for (let count = 0; count < 10; count++) expect(await site.answer(browser, "x")).toBe(WRONG);
    site.clock.advance(901);
  }
  expect(errorIn(await site.answer(await site.waiting(), site.code()))).toBe(
    "second_factor_locked",
  );
});

test("a browser that holds another user's session is challenged, and keeps that session meanwhile", async () => {
  const site = await withAda();
  const browser = await site.register();
  expect(await browser.signIn("acme")).toBe(GATE);
  expect((await browser.me()).user.email).toBe("eve@example.com");
  await site.answer(browser, site.code());
  expect((await browser.me()).user.email).toBe(EMAIL);
});

test.each([
  [{}, { amr: ["mfa"], acr: "gold" }, GATE],
  [{ secondFactorAmr: "mfa,hwk" }, { amr: ["pwd", "mfa"] }, "/dashboard"],
  [{ secondFactorAmr: "mfa" }, { amr: ["pwd"], acr: "mfa" }, GATE],
  [{ secondFactorAmr: "mfa" }, { amr: "no-mfa" }, GATE],
  [{ secondFactorAcr: "gold" }, { acr: "gold" }, "/dashboard"],
  [{ secondFactorAcr: "gold" }, {}, GATE],
])("with the options %o, a provider's %o leads to %s", async (acme, claims, end) => {
  const site = await withAda({ acme });
  site.provider.account = person("ada", claims);
  expect(await site.visitor().signIn("acme")).toBe(end);
});

const ENDINGS = {
  "its time": (site) => site.clock.advance(901),
  "an admin's sign-out": (site) => new Admin(site.app, "a job").signOutUser(site.userId),
  "disabling its user": (site) => new Admin(site.app, "a job").disableUser(site.userId),
  "signing out all other devices": (site) => site.act(site.ada, settingsActions.endOtherSessions),
  "a new password": (site) => site.setPassword(site.ada),
  "the provider's logout": async (site) => sendLogoutToken(site, await logoutToken(site.provider)),
  "unlinking its identity": async (site) => {
    const { id } = (await rowsOf(site, "identities")).find((row) => row.provider === "acme");
    await site.act(site.ada, settingsActions.unlink, { id });
  },
};

test.each(Object.keys(ENDINGS))("a waiting sign-in ends with %s", async (cause) => {
  const site = await withAda();
  const browser = await site.waiting();
  await ENDINGS[cause](site);
  expect(errorIn(await site.open(browser, secondFactorPage))).toBe("attempt_expired");
  expect(errorIn(await site.answer(browser, site.code()))).toBe("attempt_expired");
  expect(await browser.me()).toBeNull();
});

test("an answer from another browser or site is refused, and cleanup removes what has expired", async () => {
  const site = await withAda();
  const browser = await site.waiting();
  const form = { ...(await site.open(browser, secondFactorPage)).fields, code: site.code() };
  expect(errorIn(await site.answer(site.visitor(), form.code, form))).toBe("attempt_missing");
  const posted = await browser.post("/api/auth/second-factor", form, {
    origin: "https://other.test",
  });
  expect(posted.status).toBe(403);
  site.clock.advance(901);
  await cleanUp(site.app);
  expect(await rowsOf(site, "foyer_pending_sign_ins")).toEqual([]);
});

test("the key survives a rotation of AUTH_SECRET, and one that is lost opens nothing", async () => {
  const site = await withAda();
  expect(JSON.stringify(await rowsOf(site, "foyer_authenticators"))).not.toContain(site.key);
  const [next, last] = ["next", "last"].map((name) => `${name}-0123456789abcdef0123456789abcdef`);
  const restart = (AUTH_SECRET) =>
    startApp({ env: { ...site.env, AUTH_SECRET }, clock: site.clock });
  const endWith = async (AUTH_SECRET, code) => {
    const browser = (await restart(AUTH_SECRET)).visitor();
    expect(await browser.signIn("acme")).toBe(GATE);
    return locationOf(await browser.post("/api/auth/second-factor", { code })).slice(
      site.url.length,
    );
  };
  await cleanUp((await restart(`${next},${site.env.AUTH_SECRET}`)).app);
  expect(await endWith(next, site.code())).toBe("/dashboard");
  expect(errorIn(await endWith(last, site.code(1)))).toBe("authenticator_unreadable");
  expect(await endWith(last, site.recoveryCodes[0])).toBe("/dashboard");
});

test("a session that was opened while the feature was off ends when it is back on", async () => {
  const site = await withAda();
  const env = { ...site.env, AUTH_TWO_FACTOR: "false" };
  const browser = (await startApp({ env, clock: site.clock })).visitor();
  expect(await browser.signIn("acme")).toBe("/dashboard");
  expect((await browser.post("/api/auth/second-factor")).status).toBe(404);
  expect(await site.visitor({ cookie: browser.cookieHeader() }).me()).toBeNull();
});

test("a page that has had a wrong code still takes a right one, a while later", async () => {
  const site = await withAda();
  const browser = await site.waiting();
  const { fields } = await site.open(browser, secondFactorPage);
  expect(await site.answer(browser, "x", fields)).toBe(WRONG);
  site.clock.advance(31);
  expect(await site.answer(browser, site.code(), fields)).toBe("/dashboard");
});

test("a sign-in whose second factor is removed meanwhile starts again", async () => {
  const site = await withAda();
  const browser = await site.waiting();
  await site.act(site.ada, settingsActions.removeAuthenticator);
  expect(errorIn(await site.open(browser, secondFactorPage))).toBe("attempt_expired");
});
