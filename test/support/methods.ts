import { onTestFinished } from "vitest";
import { startMailbox } from "../../scripts/demo/mailbox";
import { newestMail } from "./mail";
import { startWithProvider } from "./test-app";
import { locationOf, type Visitor } from "./visitor";

/** The app with the provider "acme", passkeys, and a real mail server. */
export async function startWithMethods({ smtp = {}, ...options } = {}) {
  const mailbox = await startMailbox(smtp);
  onTestFinished(mailbox.stop);
  const env = { ...mailbox.env, AUTH_PASSKEYS: "true", ...options.env };
  const site = await startWithProvider({ ...options, env });

  /** Where a posted form leads, below the app's URL. */
  const submit = async (browser: Visitor, path: string, form = {}) =>
    locationOf(await browser.post(`/api/auth/${path}`, form)).slice(site.url.length);
  const ask = (browser: Visitor, email = "eve@example.com", form = {}) =>
    submit(browser, "email/send", { email, ...form });
  const mail = () => newestMail(mailbox);
  const type = (browser: Visitor, code = mail().code) => submit(browser, "email/code", { code });
  const click = (browser: Visitor, link = mail().link) =>
    submit(browser, "email/link", { link, confirmed: "1" });
  const byCode = async (...args: Parameters<typeof ask>) => {
    const asked = await ask(...args);
    return asked.includes("step=code") ? type(args[0]) : asked;
  };
  return { ...site, mailbox, submit, ask, mail, type, click, byCode };
}
