// These are slow because each hash is made at its real cost.
import { createHook } from "node:async_hooks";
import { scryptSync } from "node:crypto";
import { hashSync } from "bcryptjs";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Admin } from "../../../lib/admin/admin";
import { passwordPage, settingsActions } from "../../../lib/auth/pages";
import { scryptString, verifyPassword } from "../../../lib/features/passwords/hashes";
import { inTurn, MAX_WAITING } from "../../../lib/features/passwords/queue";
import { ISSUERS } from "../../../lib/methods/method";
import { rowsOf } from "../../support/accounts";
import {
  GATE,
  PASSWORD,
  PASSWORD_SAVED as SAVED,
  startWithCredentials,
  withEve,
} from "../../support/credentials";
import { dialects, startApp } from "../../support/test-app";
import { errorIn } from "../../support/visitor";

const OTHER = "violet anchor 92 maple drum";

describe.each(dialects)("on %s", (dialect) => {
  test("a change takes the current password, and ends the other sessions", async () => {
    const site = await withEve({ dialect });
    const browser = site.visitor();
    expect(
      await site.byPassword(browser, PASSWORD, " Eve@Example.com", { returnTo: "/reports" }),
    ).toBe("/reports");
    expect(await site.open(browser, passwordPage)).toMatchObject({ needsCurrent: true });
    expect(errorIn(await site.setPassword(browser, OTHER))).toBe("current_password_wrong");
    // Twice, as in a double click.
    for (const _ of [1, 2])
      expect(await site.setPassword(browser, OTHER, { current: PASSWORD })).toBe(SAVED);
    expect([await site.eve.me(), await browser.me()]).toEqual([null, expect.anything()]);
    expect([await site.tryIt(), await site.tryIt(OTHER)]).toEqual(["password_wrong", null]);
  });
});

test("a reset is one emailed code, which still meets the second factor and ends the other sessions", async () => {
  const site = await withEve();
  const { key } = await site.enrol(site.eve);
  const [browser, stranger] = [site.visitor(), site.visitor()];
  const asked = await site.ask(browser, "eve@example.com", { reset: "1" });
  expect(await site.ask(stranger, "nobody@example.com", { reset: "1" })).toBe(asked);
  await site.ask(browser, "eve@example.com", { reset: "1" });
  const ends = await Promise.all([site.type(browser), site.click(stranger)]);
  expect(ends.filter((end) => end === GATE)).toHaveLength(1);

  const winner = ends[0] === GATE ? browser : stranger;
  expect(await site.setPassword(winner, OTHER)).toMatch(/^\/login/);
  expect(await site.answer(winner, site.codeOf(key))).toBe(
    "/settings/password?returnTo=%2Fdashboard",
  );
  expect(await site.setPassword(winner, OTHER)).toBe(SAVED);
  expect(await site.eve.me()).toBeNull();
  expect(await site.byPassword(site.visitor(), OTHER)).toBe(GATE);
});

test("a code that was sent to link an address resets nothing, and an old session cannot either", async () => {
  const site = await withEve();
  const browser = site.visitor();
  await site.byPassword(browser);
  await site.byCode(browser, "other@example.com", { purpose: "link" });
  expect(errorIn(await site.setPassword(browser, OTHER))).toBe("current_password_wrong");
  site.clock.advance(901);
  expect(errorIn(await site.setPassword(site.eve, OTHER))).toBe("reauthentication_required");
});

test("a password is normalised, and neither trimmed nor truncated", async () => {
  const site = await withEve();
  const long = ` Größe ｆünf ${PASSWORD.repeat(30)}`;
  await site.setPassword(site.eve, long);
  expect(await site.tryIt(long.normalize("NFKD"))).toBeNull();
  for (const other of [long.trim(), long.slice(0, -1)])
    expect(await site.tryIt(other)).toBe("password_wrong");
});

test("eight characters are enough beside a second factor, and only for as long", async () => {
  const site = await withEve();
  await site.enrol(site.eve);
  expect(await site.setPassword(site.eve, "k7#vq2Zp")).toBe(SAVED);
  expect(await site.byPassword(site.visitor(), "k7#vq2Zp")).toBe(GATE);
  const off = await startApp({ env: { ...site.env, AUTH_TWO_FACTOR: "false" }, clock: site.clock });
  expect(errorIn(await site.byPassword(off.visitor(), "k7#vq2Zp"))).toBe("password_wrong");
  await site.act(site.eve, settingsActions.removeAuthenticator);
  expect(await rowsOf(site, "foyer_passwords")).toEqual([]);
  await site.settled();
  expect(site.mailbox.mails.map(({ text }) => text).join()).toContain(
    "This removed your password.",
  );
});

test("an offer that is no longer recent leads on, and asks for no sign-in", async () => {
  const site = await startWithCredentials();
  const eve = await site.register();
  site.clock.advance(901);
  expect(await site.open(eve, passwordPage, { offer: "1", returnTo: "/reports" })).toBe("/reports");
});

test("a wrong password, a user with none and an unknown address each cost one hash", async () => {
  const site = await withEve();
  await site.register("ben@example.com");
  let hashes = 0;
  const counter = createHook({
    init(_id, type) {
      if (type === "SCRYPTREQUEST") hashes++;
    },
  }).enable();
  onTestFinished(() => void counter.disable());
  for (const name of ["eve", "ben", "nobody"]) {
    hashes = 0;
    expect([await site.tryIt(OTHER, `${name}@example.com`), hashes]).toEqual(["password_wrong", 1]);
  }
});

test("an older hash is verified by its format, and upgraded by a sign-in", async () => {
  const site = await withEve();
  const salt = Buffer.from("0123456789abcdef");
  const cheap = scryptString(
    { ln: 10, r: 8, p: 1 },
    salt,
    scryptSync(PASSWORD, salt, 64, { N: 1024 }),
  );
  for (const hash of [cheap, hashSync(PASSWORD, 4)]) {
    await site.setHash(hash);
    expect([await site.tryIt(OTHER), await site.tryIt()]).toEqual(["password_wrong", null]);
    expect((await rowsOf(site, "foyer_passwords"))[0].hash).toMatch(/^\$scrypt\$ln=15,r=8,p=3\$/);
  }
  expect(await site.tryIt()).toBeNull();
  const full = "x".repeat(72);
  expect(await verifyPassword(`${full}y`, hashSync(full, 4))).toEqual({ isRight: false });
  for (const odd of [PASSWORD, "$scrypt$ln=15,r=8,p=3$AAAA$"])
    expect((await verifyPassword(PASSWORD, odd)).isRight).toBe(false);
});

test("an unknown address gets the answers of a wrong password, and guesses lock out no other method", async () => {
  const site = await withEve();
  const device = await site.addPasskey(site.eve);
  const guess = async (email) => {
    const tries = Array.from({ length: 12 }, () =>
      site.byPassword(site.visitor({ "user-agent": crypto.randomUUID() }), OTHER, email),
    );
    return (await Promise.all(tries))
      .map((end) => end.replace(encodeURIComponent(email), ""))
      .sort();
  };
  const answers = await guess("eve@example.com");
  expect(answers.map(errorIn)).toEqual([
    ...Array(2).fill("password_locked"),
    ...Array(10).fill("password_wrong"),
  ]);
  expect(await guess("nobody@example.com")).toEqual(answers);

  expect(await site.tryIt()).toBe("password_locked");
  expect(await site.usePasskey(site.visitor(), device)).toBe("/dashboard");
  await site.byCode(site.eve, "second@example.com", { purpose: "link" });
  expect(await site.tryIt(PASSWORD, "second@example.com")).toBe("password_wrong");
  await site.setPassword(await site.register(), OTHER);
  expect(await site.tryIt(OTHER)).toBeNull();
  expect(JSON.stringify(site.logs)).not.toMatch(/violet|kettle/);
});

test("a client's guesses are limited across addresses, and across the addresses of its IPv6 network", async () => {
  const site = await withEve({ env: { AUTH_TRUSTED_PROXIES: "1" } });
  const from = async (address, ...args) =>
    errorIn(await site.byPassword(site.visitor({ "x-forwarded-for": address }), ...args));
  expect(await from("2001:db8::1", OTHER, "a@example.com")).toBe("password_wrong");
  await (await site.db())
    .updateTable("foyer_rate_limits")
    .set({ count: 50 })
    .where("count", "=", 1)
    .execute();
  expect(await from("2001:db8::2")).toBe("password_locked");
  expect(await from("2001:db8:1::1")).toBeNull();
});

test("when the queue is full a password is turned away, and a session is still served", async () => {
  const site = await withEve();
  let release: () => void;
  const blocked = new Promise<void>((resolve) => {
    release = resolve;
  });
  const work = vi.fn(() => blocked);
  const flood = Promise.allSettled(Array.from({ length: MAX_WAITING + 5 }, () => inTurn(work)));
  try {
    expect(await site.tryIt()).toBe("server_busy");
    expect(await site.eve.me()).not.toBeNull();
    expect(work.mock.calls.length).toBeLessThanOrEqual(2);
  } finally {
    release();
    await flood;
  }
  expect(await site.tryIt()).toBeNull();
});

test.each([
  [{ AUTH_ACME_ALLOW_EMAIL: "false" }, {}, /error=way_not_allowed/],
  [{ AUTH_ACME_DOMAINS: "example.com" }, {}, /^\/api\/auth\/login\/acme/],
  [{}, { allowedEmailDomains: ["work.example"] }, /error=email_domain_not_allowed/],
  [
    {},
    { hooks: { beforeSignIn: ({ provider }) => provider !== "email" } },
    /error=account_not_allowed/,
  ],
])("a rule for codes holds for passwords: %o %o", async (env, config, end) => {
  const site = await withEve();
  await site.eve.link("acme");
  const browser = (await startApp({ env: { ...site.env, ...env }, config })).visitor();
  expect(await site.byPassword(browser)).toMatch(end);
  expect(await browser.me()).toBeNull();
});

test("a password ends with its address, and opens nothing for a disabled user", async () => {
  const site = await withEve();
  const admin = new Admin(site.app, "a job");
  await site.eve.link("acme");
  const { id } = (await rowsOf(site, "identities")).find((row) => row.provider === "email");
  await site.act(site.eve, settingsActions.unlink, { id });
  await site.byCode(site.eve, "eve@example.com", { purpose: "link" });
  expect(await site.tryIt()).toBe("password_wrong");

  await site.setPassword(site.eve);
  await admin.disableUser(site.userId);
  expect(await site.tryIt()).toBe("account_disabled");
  await admin.enableUser(site.userId);
  await admin.releaseAddressOf(site.userId, "eve@example.com");
  expect(await rowsOf(site, "foyer_passwords")).toEqual([]);
});

test("a password that changes while its sign-in is judged opens nothing", async () => {
  const beforeSignIn = vi.fn(() => true);
  const site = await withEve({ config: { hooks: { beforeSignIn } } });
  beforeSignIn.mockImplementationOnce(() => site.setPassword(site.eve, OTHER));
  expect(await site.tryIt()).toBe("attempt_expired");
});

test("a double click opens one session, and removing the password ends it", async () => {
  const site = await withEve();
  const browsers = [site.visitor(), site.visitor()];
  await Promise.all(
    browsers.map((one) => site.byPassword(one, PASSWORD, undefined, { asker: "page" })),
  );
  expect(await rowsOf(site, "sessions")).toHaveLength(2);
  expect(await browsers[1].me()).not.toBeNull();
  await site.act(site.eve, settingsActions.removePassword);
  expect([await browsers[1].me(), await site.tryIt()]).toEqual([null, "password_wrong"]);
});

test("a page whose answer was lost still takes the password, a while later", async () => {
  const site = await withEve();
  const send = () => site.byPassword(site.visitor(), PASSWORD, undefined, { asker: "page" });
  await send();
  site.clock.advance(31);
  expect(await send()).toBe("/dashboard");
});

describe("an imported user who has proven another address since", () => {
  /** Eve's first address is unverified, as an import leaves it, so only her password opens it. */
  async function withImportedEve() {
    const site = await withEve();
    const email = "eve@example.com";
    const claims = JSON.stringify({ sub: email, email, email_verified: false });
    await (await site.db())
      .updateTable("identities")
      .set({ provider: "password", issuer: ISSUERS.password, claims, verified_email: null })
      .execute();
    await site.byPassword(site.eve);
    await site.byCode(site.eve, "new@example.com", { purpose: "link" });
    return site;
  }

  test("cannot be left with that first address and no password", async () => {
    const site = await withImportedEve();
    await site.act(site.eve, settingsActions.removePassword);
    const { id } = (await rowsOf(site, "identities")).find((row) => row.provider === "email");
    expect(errorIn(await site.act(site.eve, settingsActions.unlink, { id }))).toBe("last_identity");
    expect((await site.eve.me()).user.email).toBe("new@example.com");
  });

  test("gets no short password, which would go with the authenticator", async () => {
    const site = await withImportedEve();
    await site.enrol(site.eve);
    expect(errorIn(await site.setPassword(site.eve, "k7#vq2Zp", { current: PASSWORD }))).toBe(
      "password_too_short",
    );
  });

  test("is sent the code for a forgotten password at the proven address", async () => {
    const site = await withImportedEve();
    const { addresses } = await site.open(site.eve, passwordPage);
    expect(await site.byCode(site.eve, addresses[0], { purpose: "confirm" })).toBe("/dashboard");
    expect(await site.setPassword(site.eve, OTHER)).toBe(SAVED);
  });
});
