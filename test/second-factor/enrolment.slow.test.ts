// The tests of a required second factor are in required.test.ts.

import { describe, expect, test } from "vitest";
import { Admin } from "../../lib/admin/admin";
import {
  adminActions,
  authenticatorPage,
  issueRecoveryCodes,
  settingsActions,
} from "../../lib/auth/pages";
import { rowsOf } from "../support/accounts";
import { GATE, startWithCredentials } from "../support/credentials";
import { runScript } from "../support/doctor";
import { dialects } from "../support/test-app";
import { t } from "../support/texts";
import { errorIn } from "../support/visitor";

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

test("the command line resets it too, and has told the user by the time that it ends", async () => {
  const site = await startWithCredentials();
  await site.enrol(await site.register());
  const settings = Object.entries(site.env).map(([name, value]) => `${name}="${value}"`);
  const { code, output } = await runScript(
    "scripts/users/index.ts",
    ["reset-second-factor", "eve@example.com"],
    { files: { ".env.local": settings.join("\n") } },
  );
  expect(code, output).toBe(0);
  expect(await site.notices()).toContain(
    `eve@example.com: ${t("mail.security.second_factor_reset")}`,
  );
  expect(await site.byCode(site.visitor())).toBe("/dashboard");
  expect((await new Admin(site.app, "a job").listActions()).items).toMatchObject([
    { revocation: "reset_second_factor" },
  ]);
});
