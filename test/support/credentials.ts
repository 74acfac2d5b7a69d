import { TOTP } from "otpauth";
import { expect } from "vitest";
import { authenticatorPage, issueRecoveryCodes, savePassword } from "../../lib/auth/pages";
import { Authenticator } from "./authenticator";
import { submitAction } from "./forms";
import { isSecurityEmail } from "./mail";
import { startWithMethods } from "./methods";
import { errorIn, type Visitor } from "./visitor";

export const GATE = "/login/second-factor";
export const PASSWORD_SAVED = "/settings?done=password_set#security";
export const PASSWORD = "plum kettle orbit 47 sofa";

/** The app with "acme", email, passkeys, passwords and second factors, and the steps that a user takes. */
export async function startWithCredentials(options = {}) {
  const env = { AUTH_TWO_FACTOR: "true", AUTH_PASSWORDS: "true", ...options.env };
  const site = await startWithMethods({ ...options, env });
  const act = (browser: Visitor, action, fields?) => submitAction(site, browser, action, fields);
  /** What a page is given, or where it leads. */
  const open = (browser: Visitor, page, query = {}) => act(browser, () => page(query, "Shop"));
  const codeOf = (key: string, steps = 0) =>
    new TOTP({ secret: key }).generate({ timestamp: site.clock.now() + steps * 30_000 });

  /** Sets an authenticator up, and lets the step of its first code pass. */
  async function enrol(browser: Visitor, query = {}) {
    const { key: shown, fields } = await open(browser, authenticatorPage, query);
    const key = shown.text.replaceAll(" ", "");
    const recoveryCodes = await act(browser, issueRecoveryCodes, { ...fields, code: codeOf(key) });
    site.clock.advance(60);
    return { key, recoveryCodes };
  }

  async function usePasskey(browser: Visitor, device: Authenticator, form = {}) {
    const asked = await (await browser.post("/api/auth/passkey/options", form)).json();
    if (asked.error) return asked.error;
    return site.submit(browser, "passkey/verify", {
      challenge: asked.challenge,
      answer: device.answer(asked),
    });
  }

  async function addPasskey(browser: Visitor) {
    const device = new Authenticator(site.url);
    await usePasskey(browser, device, { purpose: "link" });
    return device;
  }

  /** A new browser, signed in by a code. */
  async function register(email = "eve@example.com") {
    const browser = site.visitor();
    await site.byCode(browser, email);
    return browser;
  }

  /** The first sentence of each security email so far, with its recipient, the oldest first. */
  async function notices() {
    await site.settled();
    const mails = site.mailbox.mails.filter(isSecurityEmail).toReversed();
    return mails.map(({ to, text }) => `${to}: ${text.split(/\r?\n/)[0]}`);
  }

  return {
    ...site,
    act,
    open,
    codeOf,
    enrol,
    usePasskey,
    addPasskey,
    register,
    notices,
    answer: (browser: Visitor, code: string, form = {}) =>
      site.submit(browser, "second-factor", { code, ...form }),
    setPassword: (browser: Visitor, password = PASSWORD, form = {}) =>
      act(browser, savePassword, { password, ...form }),
    byPassword: (browser: Visitor, password = PASSWORD, email = "eve@example.com", form = {}) =>
      site.submit(browser, "password", { email, password, ...form }),
  };
}

/** Ada has "acme", her address, and an authenticator. */
export async function withAda(options?) {
  const site = await startWithCredentials(options);
  const ada = site.visitor();
  await ada.signIn("acme");
  await site.byCode(ada, "ada@example.com", { purpose: "link" });
  const { key, recoveryCodes } = await site.enrol(ada);
  /** A new browser that has passed the first factor. */
  const waiting = async (query?) => {
    const browser = site.visitor();
    expect(await browser.signIn("acme", query)).toBe(GATE);
    return browser;
  };
  const code = (steps?) => site.codeOf(key, steps);
  return { ...site, ada, userId: (await ada.me()).user.id, key, recoveryCodes, waiting, code };
}

/** Eve has her address and a password. */
export async function withEve(options?) {
  const site = await startWithCredentials(options);
  const eve = await site.register();
  expect(await site.setPassword(eve)).toBe(PASSWORD_SAVED);
  const tryIt = async (password?, email?) =>
    errorIn(await site.byPassword(site.visitor(), password, email));
  const setHash = async (hash) =>
    (await site.db()).updateTable("foyer_passwords").set({ hash }).execute();
  return { ...site, eve, userId: (await eve.me()).user.id, tryIt, setHash };
}
