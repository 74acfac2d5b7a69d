// A clone stands for the first request of a double click: the browser never sees its answer.
import { describe, expect, test } from "vitest";
import { rowsOf } from "../support/accounts";
import { startWithMethods } from "../support/methods";
import { dialects, startApp, startWithProvider } from "../support/test-app";
import { errorIn } from "../support/visitor";

const LOGIN = "/api/auth/login/acme";

describe.each(dialects)("on %s", (dialect) => {
  test("a code that is sent twice signs in once, on whichever instance", async () => {
    const site = await startWithMethods({ dialect });
    const other = await startApp({ env: site.env });
    const [browser, second] = [site.visitor(), other.visitor()];
    await site.ask(browser);
    for (const cookie of browser.cookies()) second.cookies().set(...cookie);
    expect(await Promise.all([site.type(browser), site.type(second)])).toEqual([
      "/dashboard",
      "/dashboard",
    ]);
    expect(await second.me()).toMatchObject({ user: { email: "eve@example.com" } });
    expect(await rowsOf(site, "sessions")).toHaveLength(1);
  });
});

test("a repeat needs the proof, comes promptly, and revives no session", async () => {
  const site = await startWithMethods();
  const [asker, phone] = [site.visitor(), site.visitor()];
  await site.ask(asker);
  const press = (browser, page) =>
    site.submit(browser, "email/link", { link: site.mail().link, confirmed: "1", page });
  await press(phone.clone(), "the phone's page");
  expect(errorIn(await site.type(asker, "00000000"))).toBe("attempt_used");
  expect(errorIn(await site.type(asker))).toBe("attempt_used");
  expect(errorIn(await press(asker, "another page"))).toBe("attempt_used");
  expect(await asker.me()).toBeNull();
  expect(await press(phone, "the phone's page")).toBe("/dashboard");

  await phone.post("/api/auth/logout/email");
  expect(errorIn(await press(phone, "the phone's page"))).toBe("attempt_used");

  await site.ask(asker);
  await site.type(asker.clone());
  site.clock.advance(31);
  expect(errorIn(await site.type(asker))).toBe("attempt_used");
});

test("a repeat is told the refusal that the first request met, and links only once", async () => {
  const site = await startWithMethods({ env: { AUTH_EMAIL_REGISTRATION: "false" } });
  const browser = site.visitor();
  await site.ask(browser);
  await site.type(browser.clone());
  expect(errorIn(await site.type(browser))).toBe("registration_closed");

  await browser.signIn("acme");
  await site.ask(browser, "eve@example.com", { purpose: "link" });
  await site.type(browser.clone());
  expect(await site.type(browser)).toContain("done=linked");
  expect((await rowsOf(site, "activity")).filter(({ kind }) => kind === "linked")).toHaveLength(1);
});

test("a double click on the email form mails one code, which the browser can enter", async () => {
  const site = await startWithMethods();
  const [browser, form] = [site.visitor(), { asker: "ab".repeat(20) }];
  await site.ask(browser.clone(), "eve@example.com", form);
  const { code } = site.mail();
  await site.ask(browser, "eve@example.com", form);
  expect(await site.type(browser, code)).toBe("/dashboard");
});

test("a double click at the provider, which brings two codes, signs in", async () => {
  const site = await startWithProvider();
  const browser = site.visitor();
  const consent = await browser.next(LOGIN);
  const [first, second, third] = [
    await browser.next(consent),
    await browser.next(consent),
    await browser.next(consent),
  ];
  const late = browser.clone();
  await browser.clone().follow(first);
  const forged = second.replace("code=", "code=x");
  expect(errorIn(await browser.clone().follow(forged))).toBe("grant_rejected");
  expect(await browser.follow(second)).toBe("/dashboard");
  expect(await browser.me()).not.toBeNull();
  site.clock.advance(31);
  expect(errorIn(await late.follow(third))).toBe("attempt_used");
});

describe.each(["/api/auth/logout/acme", "/api/auth/logout"])("signing out at %s", (path) => {
  test("after a double click, the provider is still made to ask who it is", async () => {
    const site = await startWithProvider();
    const browser = site.visitor();
    await browser.signIn("acme");
    await browser.clone().post(path);
    await browser.post(path);
    expect(await browser.next(LOGIN)).toContain("prompt=login");
  });

  test("a browser that is signed out already is not made to choose", async () => {
    const site = await startWithProvider();
    const browser = site.visitor();
    await browser.signIn("acme");
    await browser.post(path);
    await browser.post(path);
    expect(await browser.next(LOGIN)).not.toContain("prompt=");
  });
});
