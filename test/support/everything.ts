import { secondFactorPage, settingsActions, settingsPage } from "../../lib/auth/pages";
import { startWithCredentials } from "./credentials";
import { isSecurityEmail } from "./mail";
import { FEATURES, outcomeOf, withAcme } from "./organizations";
import { startApp } from "./test-app";
import type { Visitor } from "./visitor";

/** The app with every feature on, and the steps that reach across them. */
export async function startWithEverything(options = {}) {
  const env = { ...FEATURES, AUTH_EMAIL_SENDS_PER_ADDRESS: "100", ...options.env };
  const site = await withAcme(await startWithCredentials({ ...options, env }));
  const settings = (browser: Visitor) =>
    site.as(browser, () => settingsPage({ sessions: 100, activity: 100 }));
  const change = async (browser: Visitor, action: keyof typeof settingsActions, fields = {}) =>
    outcomeOf(await site.act(browser, settingsActions[action], fields));
  const identityOf = async (browser: Visitor, provider: string) =>
    (await settings(browser)).account.identities.find((one) => one.provider === provider).id;

  return {
    ...site,
    settings,
    change,
    identityOf,
    idOf: async (browser: Visitor) => (await browser.me()).user.id,
    unlink: async (browser: Visitor, provider: string) =>
      change(browser, "unlink", { id: await identityOf(browser, provider) }),
    passGateWith: async (browser: Visitor, passkey) =>
      site.usePasskey(browser, passkey, (await site.open(browser, secondFactorPage)).fields),
    works: async (token: string) => (await site.call(token)).ok,
    /** The newest security email, on one line. */
    async lastNotice() {
      await site.settled();
      return site.mailbox.mails.find(isSecurityEmail).text.replace(/\s+/g, " ");
    },
    /** Another instance on the same store, with other settings, and this browser as it would come there. */
    async restart(changed = {}, config = options.config) {
      const other = await startApp({ env: { ...site.env, ...changed }, config, clock: site.clock });
      const there = (browser: Visitor) => other.visitor({ cookie: browser.cookieHeader() });
      const headersOf = (token: string) => ({ authorization: `Bearer ${token}` });
      const works = async (token: string) =>
        (await other.visitor().request("/api/v1/me", { headers: headersOf(token) })).ok;
      return { ...other, there, works };
    },
  };
}
