import { describe, expect, test, vi } from "vitest";
import { Admin } from "../../../lib/admin/admin";
import { codePage } from "../../../lib/auth/pages";
import { rowsOf } from "../../support/accounts";
import { startWithMethods } from "../../support/methods";
import { dialects } from "../../support/test-app";
import { errorIn } from "../../support/visitor";

const [EVE, NOBODY] = ["eve@example.com", "bob@example.com"];
const queryOf = (path: string) => Object.fromEntries(new URL(path, "http://x").searchParams);

/** Eve has registered, and a stranger has then used up the hour's total. */
async function startRationed({ env = {}, ...options } = {}) {
  const site = await startWithMethods({
    ...options,
    env: { AUTH_EMAIL_SENDS_IN_ALL: "1", ...env },
  });
  const eve = site.visitor();
  await site.byCode(eve, EVE);
  site.clock.advance(3601);
  const early = site.visitor();
  await site.ask(early, "early@example.com");
  const earlyCode = site.mail().code;
  site.mailbox.mails.length = 0;
  const mailed = async () => {
    await site.settled();
    return site.mailbox.mails.flatMap(({ to }) => to).sort();
  };
  const pageAt = (browser, path) => site.as(browser, () => codePage(queryOf(path)));
  return { ...site, eve, early, earlyCode, mailed, pageAt };
}

describe.each(dialects)("on %s", (dialect) => {
  test("a flood of made-up addresses adds no rows, and keeps nobody with an account from their code", async () => {
    const site = await startRationed({ dialect });
    const rows = async () => [
      (await rowsOf(site, "foyer_email_codes")).length,
      (await rowsOf(site, "foyer_rate_limits")).length,
    ];
    const before = await rows();
    await Promise.all(
      Array.from({ length: 40 }, (_, n) =>
        site.ask(site.visitor({ "user-agent": `bot ${n}` }), `bot${n}@example.com`),
      ),
    );
    expect([await site.mailed(), await rows()]).toEqual([[], before]);
    expect(site.logs.filter(({ event }) => event === "emails are rationed")).toMatchObject([
      { level: "warn", cause: expect.stringContaining("AUTH_EMAIL_SENDS_IN_ALL") },
    ]);

    const browser = site.visitor();
    const path = await site.ask(browser, EVE, { returnTo: "/settings" });
    expect(await site.mailed()).toEqual([EVE]);
    expect(await site.pageAt(browser, path)).toMatchObject({ email: EVE, isRationed: true });
    expect(errorIn(await site.type(browser, "00000000"))).toBe("code_wrong");
    expect(await Promise.all([site.type(browser), site.type(browser)])).toEqual([
      "/settings",
      "/settings",
    ]);
    expect(await site.pageAt(browser, path)).toBeUndefined();
  });

  test("requests that race do not pass the total together", async () => {
    const site = await startWithMethods({ dialect, env: { AUTH_EMAIL_SENDS_IN_ALL: "3" } });
    const ask = (n) => site.ask(site.visitor({ "user-agent": `bot ${n}` }), `bot${n}@example.com`);
    await Promise.all([1, 2, 3, 4, 5, 6, 7, 8].map(ask));
    expect(site.mailbox.mails).toHaveLength(3);
    site.clock.advance(3601);
    await ask(9);
    expect(site.mailbox.mails).toHaveLength(4);
  });

  test("a stranger sees the same with and without an account, during the rationing and after it", async () => {
    const env = { AUTH_EMAIL_SENDS_PER_ADDRESS: "2" };
    const watch = async (email: string) => {
      const site = await startRationed({ dialect, env });
      const [browser, seen] = [site.visitor(), []];
      const note = async (path: string) => {
        await site.settled();
        const cookies = [...browser.cookies()].map(([name, value]) => [name, value.length]);
        const { sent, ...query } = queryOf(path);
        seen.push({ query, cookies, page: await site.pageAt(browser, path) });
      };
      site.clock.advance(3300);
      for (const resend of "111") await note(await site.ask(browser, email, { resend }));
      for (const digit of "123456") await note(await site.type(browser, digit.repeat(8)));
      site.clock.advance(301);
      await note(await site.ask(browser, email));
      await note(await site.type(browser, "77777777"));
      return JSON.stringify(seen).replaceAll(email, "the address");
    };
    const [known, unknown] = await Promise.all([watch(EVE), watch(NOBODY)]);
    expect(known).toContain("isRationed");
    expect(known).toBe(unknown);
  });
});

test("a rationed code gets five guesses, after which only a new email's link works", async () => {
  const site = await startRationed();
  const browser = site.visitor();
  await site.ask(browser);
  await site.settled();
  await Promise.all([..."12345"].map((digit) => site.type(browser, digit.repeat(8))));
  expect(errorIn(await site.type(browser))).toBe("code_wrong");
  await site.ask(browser);
  await site.settled();
  expect(await site.click(browser)).toBe("/dashboard");
});

test("a rationed code works only in the browser that asked, whatever another's cookie says, and for ten minutes", async () => {
  const site = await startRationed();
  const [browser, stranger] = [site.visitor(), site.visitor()];
  await site.ask(browser);
  await site.ask(stranger, NOBODY);
  await site.settled();
  const name = "foyer.email-rationed";
  stranger.cookies().set(name, browser.cookies().get(name));
  expect(errorIn(await site.type(stranger))).toBe("code_wrong");
  for (const value of [
    "junk",
    btoa("null"),
    btoa('{"email":"a\\u0000@b.c","returnTo":"/","at":1}'),
  ]) {
    stranger.cookies().set(name, value);
    expect(errorIn(await site.type(stranger))).toBe("attempt_missing");
  }
  site.clock.advance(600);
  expect(errorIn(await site.type(browser))).toBe("attempt_expired");
});

test("asking for one user's address is held to its limit, and takes nothing from others", async () => {
  const site = await startRationed({ env: { AUTH_EMAIL_SENDS_PER_ADDRESS: "2" } });
  await site.signInAs({ email: "ada@example.com" });
  await new Admin(site.app, "test").invite("ivy@example.com", { roles: [] });
  await site.settled();
  site.mailbox.mails.length = 0;
  for (const email of [EVE, EVE, EVE, EVE, "ada@example.com", "ivy@example.com", NOBODY])
    expect(errorIn(await site.ask(site.visitor(), email))).toBeNull();
  expect(await site.mailed()).toEqual(["ada@example.com", EVE, EVE, "ivy@example.com"]);
});

test("a newcomer's earlier code outlasts a new email that was not sent", async () => {
  const site = await startRationed();
  expect(
    queryOf(await site.ask(site.early, "early@example.com", { resend: "1" })).done,
  ).toBeUndefined();
  expect(await site.mailed()).toEqual([]);
  expect(await site.type(site.early, site.earlyCode)).toBe("/dashboard");
});

test("a failing mail server shows neither in the answer nor in its public state, but in the log", async () => {
  let isDown = false;
  const onMailFrom = (_address, _session, done) => done(isDown ? new Error("No") : undefined);
  const site = await startRationed({ smtp: { onMailFrom } });
  const watch = site.app.watches.get("email");
  const [record, recorded] = [watch.record.bind(watch), []];
  watch.record = (...call) => {
    recorded.push(call);
    record(...call);
  };
  isDown = true;
  expect(await site.ask(site.visitor(), EVE)).toBe(await site.ask(site.visitor(), NOBODY));
  await site.settled();
  expect(recorded).toEqual([]);
  expect(JSON.stringify(site.logs)).toMatch(/mailing a rationed code.*mail_unavailable/);
  const rows = await rowsOf(site, "foyer_email_codes");
  expect(rows.filter(({ client }) => client.startsWith("rationed"))).toEqual([]);
});

test("a mail that has not left gives its place in the total back", async () => {
  let isDown = true;
  const onMailFrom = (_address, _session, done) => done(isDown ? new Error("No") : undefined);
  const site = await startWithMethods({
    smtp: { onMailFrom },
    env: { AUTH_EMAIL_SENDS_IN_ALL: "1" },
  });
  expect(errorIn(await site.ask(site.visitor()))).toBe("mail_unavailable");
  isDown = false;
  expect(await site.byCode(site.visitor())).toBe("/dashboard");
});

test("each user keeps a share of their own for adding addresses", async () => {
  const site = await startRationed({ env: { AUTH_EMAIL_SENDS_PER_ADDRESS: "2" } });
  const [mallory, ada] = [
    await site.signInAs({ email: "mallory@example.com" }),
    await site.signInAs(),
  ];
  const link = async (browser, name) =>
    errorIn(await site.ask(browser, `${name}@example.org`, { purpose: "link" }));
  expect([await link(mallory, "a"), await link(mallory, "b"), await link(mallory, "c")]).toEqual([
    null,
    null,
    "too_many_emails",
  ]);
  expect(await site.byCode(ada, "ada@example.org", { purpose: "change" })).toContain(
    "email_changed",
  );
});

test("a user can confirm who they are", async () => {
  const site = await startRationed();
  const path = await site.ask(site.eve, EVE, { purpose: "confirm", returnTo: "/settings" });
  await site.settled();
  expect((await site.pageAt(site.eve, path)).again.purpose).toBe("confirm");
  expect(await site.type(site.eve)).toBe("/settings");
});

test("a stranger who copies a browser's headers does not keep its user from a code", async () => {
  const site = await startWithMethods({ env: { AUTH_EMAIL_SENDS_PER_CLIENT: "2" } });
  await site.byCode(site.visitor());
  for (const name of "abc") await site.ask(site.visitor(), `${name}@example.com`);
  const browser = site.visitor();
  await site.ask(browser);
  await site.settled();
  expect(site.mailbox.mails.flatMap(({ to }) => to)).toEqual([EVE, "a@example.com", EVE]);
  expect(await site.type(browser)).toBe("/dashboard");
});

test("a client whose address is known is held to its limit during the rationing too", async () => {
  const site = await startRationed({
    env: { AUTH_TRUSTED_PROXIES: "1", AUTH_EMAIL_SENDS_PER_CLIENT: "2" },
  });
  const ask = async (address, email) =>
    errorIn(await site.ask(site.visitor({ "x-forwarded-for": address }), email));
  const ends = [
    await ask("192.0.2.1", NOBODY),
    await ask("192.0.2.1", EVE),
    await ask("192.0.2.1", EVE),
    await ask("192.0.2.2", EVE),
  ];
  expect(ends).toEqual([null, null, "too_many_emails", null]);
});

test("of a burst of wrong codes only a few reach the store, where they could be timed", async () => {
  const site = await startRationed();
  const stranger = site.visitor();
  await site.ask(stranger, EVE);
  await site.settled();
  const transactions = vi.spyOn(site.app.store, "transaction");
  const tries = Array.from({ length: 100 }, (_, nth) =>
    site.type(stranger, String(nth).padStart(8, "0")),
  );
  expect(new Set((await Promise.all(tries)).map(errorIn))).toEqual(new Set(["code_wrong"]));
  expect(transactions).toHaveBeenCalledTimes(8);
});
