import { randomBytes } from "node:crypto";
import { TOTP } from "otpauth";
import { expect, onTestFinished, test } from "vitest";
import { authenticatorPage, issueRecoveryCodes } from "../../lib/auth/pages";
import { providerRoute } from "../../lib/http/route";
import { oauth1 } from "../../lib/protocol";
import { finishSignIn } from "../../lib/sign-in/callback";
import { rowsOf } from "../support/accounts";
import { submitAction } from "../support/forms";
import { serve } from "../support/loopback-server";
import { BOT_TOKEN, widgetFragment } from "../support/telegram";
import { startApp, startProvider, TestClock } from "../support/test-app";
import { errorIn, locationOf, Visitor } from "../support/visitor";

const STABLE = "https://staging.example.test";
const PREVIEW = "https://pr-7.preview.example.test";
const LOGIN = "/api/auth/login/acme";
const newSecret = () => randomBytes(32).toString("hex");

/** Two apps, each with its own AUTH_SECRET and store, and a browser that is at the preview. */
async function startBoth({ stable: onStable = {}, preview: onPreview = {}, config = {} } = {}) {
  const clock = new TestClock();
  const provider = await startProvider(clock);
  const shared = {
    ...provider.env("acme"),
    AUTH_REDIRECT_PROXY_URL: `${STABLE}/api/auth`,
    AUTH_REDIRECT_PROXY_SECRET: newSecret(),
  };
  const stable = await startApp({
    clock,
    env: {
      ...shared,
      AUTH_URL: STABLE,
      AUTH_REDIRECT_PROXY_HOSTS: "*.preview.example.test",
      ...onStable,
    },
  });
  const preview = await startApp({
    clock,
    config,
    env: { ...shared, AUTH_URL: PREVIEW, ...onPreview },
  });
  const browser = new Visitor(preview.url, (request) => {
    const site = [stable, preview].find(({ url }) => request.url.startsWith(url));
    if (site) return site.handle(request);
    if (request.url.startsWith(provider.issuer)) return fetch(request);
    throw new Error(`The browser was sent to ${request.url}`);
  });
  /** Where the provider sends the browser. */
  const answer = async () => new URL(await browser.next(await browser.next(LOGIN)));
  return { stable, preview, provider, browser, answer, clock };
}

test("a preview signs in and links through the stable callback, and the stable keeps nothing", async () => {
  const { stable, provider, browser } = await startBoth();
  expect(await browser.signIn("acme", { returnTo: "/reports" })).toBe("/reports");
  expect(await browser.link("acme", { login_hint: "ben" })).toContain("done=linked");
  expect((await browser.me()).identities).toHaveLength(2);

  const asked = provider.calls("authorize")[0].params;
  expect(asked.get("redirect_uri")).toBe(`${STABLE}/api/auth/callback/acme`);
  // X takes no longer a state.
  expect(asked.get("state").length).toBeLessThan(500);
  expect(browser.cookies(STABLE).size).toBe(0);
  expect([await rowsOf(stable, "users"), await rowsOf(stable, "spent_values")]).toEqual([[], []]);
});

test("a sign-in that is passed on meets the preview's second factor", async () => {
  const { preview, browser } = await startBoth({ preview: { AUTH_TWO_FACTOR: "true" } });
  await browser.signIn("acme");
  const { key, fields } = await preview.as(browser, () => authenticatorPage({}, "Shop"));
  const code = new TOTP({ secret: key.text.replaceAll(" ", "") }).generate();
  const [recovery] = await submitAction(preview, browser, issueRecoveryCodes, { ...fields, code });
  browser.cookies().clear();

  expect(await browser.signIn("acme", { returnTo: "/reports" })).toBe("/login/second-factor");
  expect(await browser.me()).toBeNull();
  const answered = await browser.post("/api/auth/second-factor", { code: recovery });
  expect(locationOf(answered)).toBe(`${PREVIEW}/reports`);
});

test("a stable deployment whose route wires finishSignIn by itself passes the answer on too", async () => {
  const { stable, browser, answer } = await startBoth();
  const [request, params] = [new Request(await answer()), Promise.resolve({ provider: "acme" })];
  const response = await stable.as(stable.visitor(), () =>
    providerRoute(finishSignIn)(request, { params }),
  );
  expect(await browser.follow(locationOf(response))).toBe("/dashboard");
});

test("the stable deployment's own sign-ins still work", async () => {
  const { stable, provider } = await startBoth();
  expect(await stable.visitor().signIn("acme")).toBe("/dashboard");
  expect(provider.calls("authorize")[0].params.get("state")).toMatch(/^\w{40}$/);
});

test("a form_post is passed on without its tokens", async () => {
  const { browser, answer } = await startBoth();
  const { origin, pathname, searchParams: body } = await answer();
  body.set("id_token", "a.b.c");
  const next = locationOf(await browser.request(origin + pathname, { method: "POST", body }));
  expect(next).not.toContain("id_token");
  expect(await browser.follow(next)).toBe("/dashboard");
});

test("the provider's error is shown on the preview", async () => {
  const { browser, answer } = await startBoth();
  const url = await answer();
  url.searchParams.delete("code");
  url.searchParams.set("error", "access_denied");
  expect(await browser.follow(url.href)).toContain("/login?error=access_denied&provider=acme");
});

test("a callback that is passed on signs in no other browser", async () => {
  const { browser, preview, answer } = await startBoth();
  const passedOn = await browser.next((await answer()).href);
  expect(errorIn(await preview.visitor().follow(passedOn))).toBe("attempt_missing");
});

test.each([
  [
    "its host is not listed",
    { preview: { AUTH_URL: "https://a.b.preview.example.test" } },
    /^a\.b\.preview.* AUTH_REDIRECT_PROXY_HOSTS/,
  ],
  ["its port is not listed", { preview: { AUTH_URL: `${PREVIEW}:8443` } }, /_HOSTS/],
  ["no host is listed", { stable: { AUTH_REDIRECT_PROXY_HOSTS: "" } }, /_HOSTS/],
  ["it has another secret", { preview: { AUTH_REDIRECT_PROXY_SECRET: newSecret() } }, /_SECRET/],
  [
    "the stable deployment has no secret",
    { stable: { AUTH_REDIRECT_PROXY_SECRET: "", AUTH_REDIRECT_PROXY_HOSTS: "" } },
    /_SECRET/,
  ],
])("nothing is passed on to a preview when %s", async (_name, setup, cause) => {
  const { stable, browser, answer } = await startBoth(setup);
  expect(await browser.next((await answer()).href)).toBe(`${STABLE}/login?error=preview_refused`);
  expect(stable.logs.at(-1).cause).toMatch(cause);
});

test("a seal is good only unchanged, for its own provider, and for a while", async () => {
  const { browser, answer, clock } = await startBoth();
  const { href } = await answer();
  const errorAt = async (url) => errorIn(await browser.next(url));
  expect(await errorAt(href.slice(0, -4))).toBe("preview_refused");
  expect(await errorAt(href.replace("/acme", "/corp"))).toBe("preview_refused");
  clock.advance(16 * 60);
  expect(errorIn(await browser.follow(href))).toBe("attempt_expired");
  clock.advance(3600);
  expect(await errorAt(href)).toBe("preview_refused");
});

test("signing out returns to the URL that the provider knows", async () => {
  const { browser } = await startBoth();
  await browser.signIn("acme");
  const { searchParams } = new URL(locationOf(await browser.post("/api/auth/logout/acme")));
  expect(searchParams.get("post_logout_redirect_uri")).toBe(`${STABLE}/`);
  expect(await browser.me()).toBeNull();
});

test("OAuth 1.0a signs in on a preview, though the stable deployment lacks that provider", async () => {
  let callback: URL;
  const server = await serve(({ url, headers }) => {
    if (url.endsWith("/me")) return Response.json({ id: "7" });
    const given = /oauth_callback="([^"]+)"/.exec(headers.get("authorization"))?.[1];
    if (given) callback = new URL(decodeURIComponent(given));
    return new Response("oauth_token=t&oauth_token_secret=s&oauth_callback_confirmed=true");
  });
  onTestFinished(server.stop);
  const old = oauth1({
    clientId: "id",
    clientSecret: "secret",
    baseUrl: server.url,
    requestTokenUrl: "request",
    authorizeUrl: "authorize",
    tokenUrl: "token",
    profileUrl: "me",
  });
  const { browser } = await startBoth({ config: { providers: { old } } });

  await browser.next("/api/auth/login/old");
  expect(callback.origin + callback.pathname).toBe(`${STABLE}/api/auth/callback/old`);
  expect(await browser.follow(`${callback}&oauth_token=t&oauth_verifier=v`)).toBe("/dashboard");
});

test("Telegram's fragment is read by the preview, and not by the stable deployment", async () => {
  const env = { AUTH_TELEGRAM_WIDGET_SECRET: BOT_TOKEN };
  const { browser } = await startBoth({ stable: env, preview: env });
  const { searchParams } = new URL(await browser.next("/api/auth/login/telegram-widget"));
  expect(searchParams.get("origin")).toBe(STABLE);

  const relay = await (
    await browser.request(await browser.next(searchParams.get("return_to")))
  ).text();
  const [action, state] = [/action="(.*?)"/, /name="state" value="(.*?)"/].map(
    (field) => field.exec(relay)[1],
  );
  expect(locationOf(await browser.post(action, { state, fragment: widgetFragment() }))).toBe(
    `${PREVIEW}/dashboard`,
  );
});
