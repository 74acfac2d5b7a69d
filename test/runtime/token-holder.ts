import { randomBytes } from "node:crypto";
import { withBrowser } from "../support/openid";
import { startApp, startWithProvider } from "../support/test-app";

export const SIGN_IN_AGAIN = { ok: false, reason: "sign_in_again" };
export const UNAVAILABLE = { ok: false, reason: "provider_unavailable" };
export const newSecret = () => randomBytes(32).toString("hex");
export const many = (count, work) =>
  Promise.all(Array.from({ length: count }, (_, at) => work(at)));

export async function signedIn(options = {}, tokenReply = {}) {
  const site = withBrowser(await startWithProvider(options));
  const { provider, env, clock, browser } = site;
  provider.tokenReply = tokenReply;
  await site.signIn();
  const userId = (await browser.me()).user.id;
  return {
    ...site,
    userId,
    signOut: (who = browser) => who.post("/api/auth/logout/acme"),
    refreshes: () => provider.calls("token").filter(({ params }) => params.has("refresh_token")),
    newest: () => ({ ok: true, accessToken: provider.issued.findLast((v) => /^access-/.test(v)) }),
    /** Another instance of the app, on the same database. */
    another: async (changes) => withBrowser(await startApp({ env: { ...env, ...changes }, clock })),
    /** Holds back the answer to the next token request. Resolves, once it came, to its release. */
    holdNextAnswer: () =>
      new Promise((arrived) => {
        provider.override.token = async (usual) => {
          provider.override.token = undefined;
          const answer = await usual();
          await new Promise(arrived);
          return answer;
        };
      }),
  };
}
