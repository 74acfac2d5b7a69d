import { describe, expect, test } from "vitest";
import { Admin } from "../../../lib/admin/admin";
import { cleanUp } from "../../../lib/runtime/cleanup";
import { rowsOf } from "../../support/accounts";
import { startWithMethods } from "../../support/methods";
import { dialects, startApp } from "../../support/test-app";
import { t } from "../../support/texts";
import { errorIn } from "../../support/visitor";

describe.each(dialects)("on %s", (dialect) => {
  test("a code registers, and signs the same user in however the address is written", async () => {
    const site = await startWithMethods({ dialect });
    const [first, second] = [site.visitor(), site.visitor()];
    expect(await site.byCode(first, "eve@example.com", { returnTo: "/settings" })).toBe(
      "/settings",
    );
    const { user } = await first.me();
    expect(user).toMatchObject({ email: "eve@example.com", emailVerified: true });

    await site.ask(second, "  Eve@Example.COM ");
    const { code, link, html, to, subject } = site.mail();
    expect(to).toEqual(["eve@example.com"]);
    expect(html).toContain(code);
    expect(html).toContain(`href="${link}"`);
    await site.type(second, `\u200b ${code.slice(0, 4)}\u00a0${code.slice(4)}\n`);
    expect((await second.me()).user.id).toBe(user.id);

    const kept = JSON.stringify([await rowsOf(site, "foyer_email_codes"), site.logs, subject]);
    for (const secret of [code, link.split("#")[1]]) expect(kept).not.toContain(secret);
  });

  test("a code and its link work once between them, across instances", async () => {
    const site = await startWithMethods({ dialect });
    const other = await startApp({ env: site.env });
    const browser = site.visitor();
    await site.ask(browser);
    const browsers = [browser, site.visitor(), other.visitor()];
    const ends = await Promise.all([
      site.type(browsers[0]),
      site.click(browsers[1]),
      site.click(browsers[2]),
    ]);
    expect(ends.map(errorIn).sort()).toEqual(["attempt_used", "attempt_used", null]);
    expect(await rowsOf(site, "sessions")).toHaveLength(1);
  });

  test("an address gets five guesses, however many are sent at once and however often it asks", async () => {
    const site = await startWithMethods({ dialect });
    const browser = site.visitor();
    await site.ask(browser);
    const ends = await Promise.all(
      Array.from({ length: 9 }, (_, n) => site.type(browser, `0000000${n}`)),
    );
    expect(ends.filter((end) => errorIn(end) === "code_wrong")).toHaveLength(4);
    expect(errorIn(await site.type(browser))).toBe("too_many_codes");
    expect(errorIn(await site.click(browser))).toBe("too_many_codes");

    const another = site.visitor();
    expect(errorIn(await site.byCode(another))).toBe("too_many_codes");
    expect(await rowsOf(site, "users")).toEqual([]);
    expect(await site.click(another)).toBe("/dashboard");
  });
});

test("a code works only in the browser that asked, and for ten minutes", async () => {
  const site = await startWithMethods();
  const [browser, stranger] = [site.visitor(), site.visitor()];
  await site.ask(browser);
  const { code, link } = site.mail();
  expect(errorIn(await site.type(stranger, code))).toBe("attempt_missing");
  await site.ask(stranger);
  expect(errorIn(await site.type(stranger, code))).toBe("code_wrong");
  site.clock.advance(600);
  expect(errorIn(await site.type(browser, code))).toBe("attempt_expired");
  expect(errorIn(await site.click(browser, link))).toBe("attempt_expired");
  expect(await rowsOf(site, "users")).toEqual([]);
});

test("opening the link shows the address and spends nothing", async () => {
  const site = await startWithMethods();
  await site.ask(site.visitor());
  const [scanner, { link }] = [site.visitor(), site.mail()];
  expect(new URL(link).search).toBe("");
  expect(
    (await scanner.request(`${link.split("#")[0]}?confirmed=1&link=${link.split("#")[1]}`)).status,
  ).toBe(200);
  expect(await (await scanner.post("/api/auth/email/link", { link })).text()).toContain(
    "eve@example.com",
  );
  expect(await scanner.me()).toBeNull();
  expect(errorIn(await site.click(scanner, link.slice(0, -1)))).toBe("link_invalid");
  expect(await site.click(site.visitor())).toBe("/dashboard");
});

test.each(["email/send", "email/code", "email/link", "passkey/options", "passkey/verify"])(
  "%s takes no form from another site, and is not there while off",
  async (route) => {
    const [on, off, path] = [await startWithMethods(), await startApp(), `/api/auth/${route}`];
    expect((await on.visitor().post(path, {}, { origin: "https://other.example" })).status).toBe(
      403,
    );
    expect((await off.visitor().post(path)).status).toBe(404);
  },
);

test("anything but one address is refused", async () => {
  const site = await startWithMethods();
  for (const email of ["", "a@x.test\r\nBcc: b@x.test", "a@x.test, b@x.test", "A <a@x.test>"])
    expect(errorIn(await site.ask(site.visitor(), email))).toBe("email_invalid");
  expect(site.mailbox.mails).toEqual([]);
});

test.each([
  ["ADDRESS", (n) => ["eve@example.com", `192.0.2.${n}`]],
  ["CLIENT", (n) => [`eve${n}@example.com`, "192.0.2.1"]],
])("sends are limited by %s for an hour, and then cleaned up", async (limit, asker) => {
  const name = `AUTH_EMAIL_SENDS_PER_${limit}`;
  const site = await startWithMethods({ env: { [name]: "2", AUTH_TRUSTED_PROXIES: "1" } });
  const ask = async (n) =>
    errorIn(await site.ask(site.visitor({ "x-forwarded-for": asker(n)[1] }), asker(n)[0]));
  expect([await ask(1), await ask(2), await ask(3)]).toEqual([null, null, "too_many_emails"]);
  site.clock.advance(3601);
  expect(await ask(4)).toBeNull();
  await cleanUp(site.app);
  expect(await rowsOf(site, "foyer_email_codes")).toHaveLength(1);
});

test("an address that a mail server could route elsewhere gets no code", async () => {
  const site = await startWithMethods({ config: { allowedEmailDomains: ["example.com"] } });
  for (const local of ["eve%other.test", "other.test!eve", "=?utf-8?q?eve=40other.test=3e?="])
    expect(errorIn(await site.ask(site.visitor(), `${local}@example.com`))).toBe("email_invalid");
  expect(site.mailbox.mails).toEqual([]);
  expect(await site.byCode(site.visitor(), "o'neil+a=b@example.com")).toBe("/dashboard");
});

test("every spelling of an international domain is one user, and a look-alike is not it", async () => {
  const site = await startWithMethods({ config: { allowedEmailDomains: ["Bücher.example"] } });
  await new Admin(site.app, "test").invite("eve@bücher.example", { roles: ["editor"] });
  for (const email of ["eve@BÜCHER.example", "eve@xn--bcher-kva.example"]) {
    const browser = site.visitor();
    await site.byCode(browser, email);
    expect((await browser.me()).user.roles).toEqual(["editor"]);
  }
  expect(await rowsOf(site, "users")).toHaveLength(1);
  expect(errorIn(await site.ask(site.visitor(), "eve@bü\u0441her.example"))).toBe(
    "email_domain_not_allowed",
  );
});

test("a stranger who uses up an address's sends and tries does not shut its holder out", async () => {
  const site = await startWithMethods({ env: { AUTH_EMAIL_SENDS_PER_ADDRESS: "2" } });
  const [stranger, eve] = [await site.signInAs(), site.visitor()];
  await site.ask(stranger);
  for (let count = 0; count < 5; count++) await site.type(stranger, `0000000${count}`);
  const toLink = () => site.ask(stranger, undefined, { purpose: "link" });
  await toLink();
  expect(errorIn(await toLink())).toBe("too_many_emails");

  expect(errorIn(await site.ask(eve))).toBeNull();
  expect(errorIn(await site.ask(stranger))).toBe("too_many_emails");
  site.clock.advance(600);
  expect(errorIn(await site.ask(eve))).toBeNull();
  expect(await site.click(eve)).toBe("/dashboard");
});

test("a second mail that cannot be sent leaves the field for the first one's code", async () => {
  const site = await startWithMethods({ env: { AUTH_EMAIL_SENDS_PER_ADDRESS: "1" } });
  const browser = site.visitor();
  await site.ask(browser);
  expect(await site.ask(browser)).toContain("step=code&error=too_many_emails");
  expect(await site.type(browser)).toBe("/dashboard");
});

test("asking gives the same answer with and without an account", async () => {
  const site = await startWithMethods({ env: { AUTH_REGISTRATION: "false" } });
  await site.signInAs({ email: "ada@example.com" });
  const browser = site.visitor();
  expect(await site.ask(browser, "ada@example.com")).toBe(await site.ask(browser));
  expect(site.mailbox.mails).toHaveLength(2);
  expect(errorIn(await site.type(browser))).toBe("registration_closed");
});

test("a code outlasts a rotation of the secret", async () => {
  const site = await startWithMethods();
  await site.ask(site.visitor());
  const AUTH_SECRET = `${"0123456789abcdef".repeat(2)},${site.env.AUTH_SECRET}`;
  const rotated = await startApp({ env: { ...site.env, AUTH_SECRET } });
  expect(await site.click(rotated.visitor())).toBe("/dashboard");
});

test.each([
  ["Shop <hello@example.com>", "Shop (HOST)"],
  ['"Shop, Inc." <hello@example.com>', "Shop, Inc. (HOST)"],
  ["<hello@example.com>", "HOST"],
  ["hello@example.com", "HOST"],
])("a mail from %s calls the app %s", async (AUTH_EMAIL_FROM, name) => {
  const site = await startWithMethods({ env: { AUTH_EMAIL_FROM } });
  await site.ask(site.visitor());
  expect(site.mail().subject).toBe(
    t("mail.sign_in.subject", { site: name.replace("HOST", new URL(site.url).host) }),
  );
});
