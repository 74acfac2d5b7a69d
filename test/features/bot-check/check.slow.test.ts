import { describe, expect, onTestFinished, test, vi } from "vitest";
import { codePage, loginPage } from "../../../lib/auth/pages";
import { cleanUp } from "../../../lib/runtime/cleanup";
import { rowsOf } from "../../support/accounts";
import { PASSWORD, startWithCredentials } from "../../support/credentials";
import { dialects, TestClock } from "../../support/test-app";
import { ANSWER, DUMMY_ANSWER, startTurnstile, TEST_KEYS } from "../../support/turnstile";
import { errorIn } from "../../support/visitor";

const EVE = "eve@example.com";
const queryOf = (path: string) => Object.fromEntries(new URL(path, "http://x").searchParams);

async function startChecked({ env = {}, ...options } = {}) {
  const clock = new TestClock();
  const cloudflare = await startTurnstile(clock.now);
  onTestFinished(cloudflare.server.stop);
  const config = { fetch: cloudflare.fetch };
  const site = await startWithCredentials({
    ...options,
    clock,
    config,
    env: { ...cloudflare.env, ...env },
  });
  const solved = (how?) => ({ [ANSWER]: cloudflare.solve(how) });
  /** Eve, signed in and with a password. */
  const registerEve = async () => {
    const eve = site.visitor();
    await site.byCode(eve, EVE, solved());
    await site.setPassword(eve);
    await site.settled();
    site.mailbox.mails.length = 0;
    cloudflare.calls.length = 0;
    return eve;
  };
  return { ...site, cloudflare, solved, registerEve };
}

test.each([
  ["a code", "email/send", {}],
  ["a new email", "email/send", { resend: "1" }],
  ["a forgotten password", "email/send", { reset: "1" }],
  ["a confirmation with no session", "email/send", { purpose: "confirm" }],
  ["an empty password", "password", { password: "" }],
  ["a password", "password", { password: PASSWORD }],
  ["a password with a made-up purpose", "password", { password: PASSWORD, purpose: "change" }],
])("%s takes an answer, which is verified once", async (_, route, fields) => {
  const site = await startChecked();
  await site.registerEve();
  const send = (more = {}) =>
    site.submit(site.visitor(), route, { email: EVE, returnTo: "/settings", ...fields, ...more });
  expect(queryOf(await send())).toEqual({
    error: "bot_check_failed",
    login_hint: EVE,
    returnTo: "/settings",
  });
  expect([site.mailbox.mails, site.cloudflare.calls]).toEqual([[], []]);
  expect(errorIn(await send(site.solved()))).toBeNull();
  expect(site.cloudflare.calls).toHaveLength(1);
});

test("an answer that is made up, too long, old, or for another site or form mails nothing and leaves no row", async () => {
  const site = await startChecked();
  const old = site.cloudflare.solve();
  site.clock.advance(301);
  const { solve } = site.cloudflare;
  const answers = [
    "made up",
    DUMMY_ANSWER,
    "x".repeat(2049),
    old,
    solve({ hostname: "other.test" }),
    solve({ action: "contact" }),
  ];
  for (const answer of answers)
    expect(errorIn(await site.ask(site.visitor(), EVE, { [ANSWER]: answer }))).toBe(
      "bot_check_failed",
    );
  expect(site.cloudflare.calls).toHaveLength(answers.length - 1);
  expect(site.mailbox.mails).toEqual([]);
  for (const table of ["foyer_email_codes", "foyer_rate_limits", "spent_values"])
    expect(await rowsOf(site, table)).toEqual([]);
});

describe.each(dialects)("on %s", (dialect) => {
  test("a double click mails once, and a reused answer never again", async () => {
    const site = await startChecked({ dialect });
    const [form, first, second] = [site.solved(), site.visitor(), site.visitor()];
    const ends = await Promise.all([site.ask(first, EVE, form), site.ask(second, EVE, form)]);
    expect(ends.map((end) => queryOf(end).step)).toEqual(["code", "code"]);
    expect(await site.type(second)).not.toContain("error");

    expect(errorIn(await site.ask(site.visitor(), "abe@example.com", form))).toBe(
      "bot_check_failed",
    );
    for (const seconds of [31, 7200]) {
      site.clock.advance(seconds);
      await cleanUp(site.app);
      expect(errorIn(await site.ask(site.visitor(), EVE, form))).toBe("bot_check_failed");
    }
    expect(site.mailbox.mails).toHaveLength(1);
  });

  test("a double click on a password has the first click's outcome, and a reused answer guesses nothing", async () => {
    const site = await startChecked({ dialect });
    await site.registerEve();
    const twice = (password, form, browsers = [site.visitor(), site.visitor()]) =>
      Promise.all(browsers.map((browser) => site.byPassword(browser, password, EVE, form)));
    const spent = site.solved();
    expect((await twice("wrong", spent)).map(errorIn)).toEqual([
      "password_wrong",
      "password_wrong",
    ]);
    expect(errorIn(await site.byPassword(site.visitor(), PASSWORD, EVE, spent))).toBe(
      "bot_check_failed",
    );

    const browsers = [site.visitor(), site.visitor()];
    expect(await twice(PASSWORD, site.solved(), browsers)).toEqual(["/dashboard", "/dashboard"]);
    expect(browsers[0].cookieHeader()).toBe(browsers[1].cookieHeader());
    expect((await browsers[1].me()).user.email).toBe(EVE);
    const stored = JSON.stringify(await rowsOf(site, "spent_values"));
    expect(stored).not.toContain(browsers[0].cookies().get("foyer.session"));
  });
});

test.each([
  ["an error page", () => new Response("<html>", { status: 502 })],
  ["no verdict", () => new Response("<html>")],
  ["an internal error", () => Response.json({ success: false, "error-codes": ["internal-error"] })],
  ["a dropped connection", () => Promise.reject(new Error("gone"))],
])("%s at Cloudflare stops codes and passwords, but no provider or passkey", async (_, fault) => {
  const site = await startChecked();
  const device = await site.addPasskey(await site.registerEve());
  site.cloudflare.fault = fault;
  const ends = [
    await site.ask(site.visitor(), EVE, site.solved()),
    await site.byPassword(site.visitor(), PASSWORD, EVE, site.solved()),
  ];
  for (const end of ends)
    expect(queryOf(end)).toMatchObject({ error: "bot_check_unavailable", login_hint: EVE });
  expect(await site.visitor().signIn("acme")).toBe("/dashboard");
  expect(await site.usePasskey(site.visitor(), device)).toBe("/dashboard");
});

test("a call that is never answered is given up", async () => {
  const site = await startChecked();
  await site.db();
  const reached = new Promise((resolve) => {
    site.app.fetch = (url) => new Promise(() => resolve(url));
  });
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => void vi.useRealTimers());
  const end = site.ask(site.visitor(), EVE, site.solved());
  await reached;
  await vi.advanceTimersByTimeAsync(5000);
  expect(errorIn(await end)).toBe("bot_check_unavailable");
});

test("the log names a wrong secret, and holds neither it nor the answer", async () => {
  const AUTH_TURNSTILE_SECRET = "0x4AAAAAAAnot-the-secret-of-this-one";
  const site = await startChecked({ env: { AUTH_TURNSTILE_SECRET } });
  const form = site.solved();
  expect(errorIn(await site.ask(site.visitor(), EVE, form))).toBe("bot_check_unavailable");
  const log = JSON.stringify(site.logs);
  expect(log).toContain("Cloudflare refuses AUTH_TURNSTILE_SECRET");
  for (const secret of [AUTH_TURNSTILE_SECRET, form[ANSWER]]) expect(log).not.toContain(secret);
});

test.each([
  [undefined, undefined],
  ["1", "192.0.2.7"],
])(
  "with AUTH_TRUSTED_PROXIES=%s, Cloudflare is told the address %s",
  async (AUTH_TRUSTED_PROXIES, address) => {
    const site = await startChecked({ env: { AUTH_TRUSTED_PROXIES } });
    await site.ask(site.visitor({ "x-forwarded-for": "192.0.2.7" }), EVE, site.solved());
    expect(site.cloudflare.calls.map(({ remoteip }) => remoteip)).toEqual([address]);
  },
);

test("Cloudflare's test keys work, with the one answer that they give everybody", async () => {
  const site = await startChecked({ env: TEST_KEYS });
  for (const email of [EVE, "abe@example.com"])
    expect(errorIn(await site.ask(site.visitor(), email, { [ANSWER]: DUMMY_ANSWER }))).toBeNull();
  expect(site.mailbox.mails).toHaveLength(2);
});

test("a refused new email leaves the page for the first one's code", async () => {
  const site = await startChecked();
  const browser = site.visitor();
  await site.ask(browser, EVE, site.solved());
  const query = queryOf(await site.ask(browser, EVE, { resend: "1" }));
  expect(query).toMatchObject({ step: "code", error: "bot_check_failed" });
  const { botCheck } = await site.as(browser, () => codePage(query));
  expect(botCheck.siteKey).toBe(site.env.AUTH_TURNSTILE_SITE_KEY);
  expect(errorIn(await site.type(browser))).toBeNull();
});

test("a session stands in at its own address and for a few links, and for nothing else", async () => {
  const site = await startChecked({ env: { AUTH_EMAIL_SENDS_PER_ADDRESS: "2" } });
  const eve = await site.registerEve();
  const confirm = { purpose: "confirm" };
  const ends = [
    await site.ask(eve, EVE, confirm),
    await site.ask(eve, "a@example.com", { purpose: "link" }),
    await site.ask(eve, "b@example.com", { purpose: "change" }),
    await site.ask(eve, "c@example.com", { purpose: "link" }),
    await site.ask(eve, "d@example.com"),
    await site.ask(eve, "d@example.com", confirm),
    await site.byPassword(eve, "a guess", "d@example.com", confirm),
    await site.byPassword(eve, "a guess", "d@example.com", { purpose: "change" }),
    await site.byPassword(eve, PASSWORD, EVE, confirm),
  ];
  const refused = Array(4).fill("bot_check_failed");
  expect(ends.map(errorIn)).toEqual([null, null, null, "too_many_emails", ...refused, null]);
  expect(site.cloudflare.calls).toEqual([]);
});

test("an address that leads to a provider needs no answer", async () => {
  const site = await startChecked({ env: { AUTH_ACME_DOMAINS: "acme.test" } });
  expect(await site.byPassword(site.visitor(), "", "ada@acme.test")).toContain(
    "/api/auth/login/acme",
  );
});

test("the login page has the widget only while the check is on, and a code for old and new copies", async () => {
  const [on, off] = [await startChecked(), await startWithCredentials()];
  const pageOf = (site) => site.as(site.visitor(), () => loginPage({ error: "bot_check_failed" }));
  const page = await pageOf(on);
  expect(page).toMatchObject({ error: "rate_limited", exactError: "bot_check_failed" });
  expect(page.otherMethods.botCheck.siteKey).toBe(on.env.AUTH_TURNSTILE_SITE_KEY);
  expect(JSON.stringify(page)).not.toContain(on.env.AUTH_TURNSTILE_SECRET);
  expect((await pageOf(off)).otherMethods.botCheck).toBeUndefined();
});
