import { describe, expect, test } from "vitest";
import { oauth2 } from "../../lib/protocol";
import { warmUp } from "../../lib/runtime/chores";
import { loginChoices } from "../../lib/sign-in/login-choices";
import { answer } from "../support/outages";
import { startApp, startProvider, startWithProvider, TestClock } from "../support/test-app";

const config = { retryDelaySeconds: () => 300 };
/** Read with no page, which would start a check. */
const statusOf = (app) => app.providers.get("acme").watch.status();
const checkNow = (app) => {
  const { watch, strategy } = app.providers.get("acme");
  return watch.check(strategy);
};

/** The scripted provider as plain OAuth 2.0, which has no metadata to go by. */
async function startPlain() {
  const clock = new TestClock();
  const provider = await startProvider(clock);
  const { issuer: baseUrl, clientId, clientSecret } = provider;
  const urls = { authorizeUrl: "authorize", tokenUrl: "token", profileUrl: "userinfo" };
  const acme = oauth2({ baseUrl, clientId, clientSecret, ...urls });
  return { ...(await startApp({ clock, config: { providers: { acme } } })), provider };
}

describe("a provider with no discovery", () => {
  test("is not contacted until someone signs in", async () => {
    const { app, visitor } = await startPlain();
    await warmUp(app);
    expect(statusOf(app)).toMatchObject({ state: "not_contacted", calls: [] });

    await visitor().signIn("acme");
    expect(statusOf(app)).toMatchObject({
      state: "operational",
      lastSuccessAt: expect.any(Number),
      calls: ["token", "profile"].map((name) => ({ name, ok: true, ms: expect.any(Number) })),
    });
  });

  test.each([
    ["token", "a 503", "unavailable", answer(503)],
    ["token", "a 429", "unavailable", answer(429)],
    ["token", "a dropped connection", "unavailable", () => Promise.reject()],
    ["userinfo", "a 502", "unavailable", answer(502)],
    ["token", "invalid_client", "misconfigured", answer(401, '{"error":"invalid_client"}')],
    ["token", "a 500", "degraded", answer(500)],
    ["token", "a firewall's 403", "degraded", answer(403, "<h1>Blocked</h1>")],
    ["userinfo", "an HTML page", "degraded", answer(200, "<html>")],
  ])("whose %s call gets %s is %s until a sign-in works", async (endpoint, _, state, fault) => {
    const { app, provider, visitor, as, settled } = await startPlain();
    provider.override[endpoint] = fault;
    await visitor().signIn("acme");
    expect(statusOf(app).state).toBe(state);
    const choices = await as(visitor(), () => loginChoices(app, new Headers()));
    expect(choices).toMatchObject([{ id: "acme", state }]);
    await settled();

    provider.override = {};
    expect(await visitor().signIn("acme")).toBe("/dashboard");
    expect(statusOf(app).state).toBe("operational");
  });

  test("is unavailable once a check confirms a visitor's 500", async () => {
    const { app, provider, visitor } = await startPlain();
    provider.override.token = answer(500);
    await visitor().signIn("acme");
    await checkNow(app);
    expect(statusOf(app).state).toBe("unavailable");
  });

  test("is not held to a failure that nobody has repeated", async () => {
    const { app, provider, visitor, clock } = await startPlain();
    provider.override.userinfo = answer(503);
    await visitor().signIn("acme");
    clock.advance(300);
    expect(statusOf(app).state).toBe("degraded");
    provider.override = {};
    await checkNow(app);
    expect(statusOf(app).state).toBe("operational");
  });
});

test.each([
  ["a bad code", { code: "made-up" }],
  ["a code too large for the provider", { code: "x".repeat(2000) }],
  ["cancelled consent", { error: "access_denied" }],
  ["a claim that the provider is down", { error: "temporarily_unavailable" }],
])("%s does not count against the provider", async (_, params) => {
  const { app, provider, visitor } = await startWithProvider();
  provider.override.token = (usual, request) =>
    request.headers.get("content-length") > 2000 ? answer(413, "Too large")() : usual();
  const browser = visitor();
  const callback = new URL(await browser.toCallback("/api/auth/login/acme"));
  callback.search = new URLSearchParams({ state: callback.searchParams.get("state"), ...params });

  expect(await browser.follow(callback.href)).toContain("/login?error=");
  expect(statusOf(app)).toMatchObject({ state: "operational", lastFailure: undefined });
});

describe("check now", () => {
  test("sees an outage behind fresh copies and then its end, once in five seconds", async () => {
    const { app, provider, clock } = await startWithProvider({ config });
    await warmUp(app);
    await provider.server.stop();
    expect(await checkNow(app)).toBe(true);
    expect(statusOf(app).state).toBe("unavailable");

    await provider.server.resume();
    expect(await checkNow(app)).toBe(false);
    expect(statusOf(app).state).toBe("unavailable");
    clock.advance(5);
    await checkNow(app);
    expect(statusOf(app).state).toBe("operational");
  });

  test("does not let sound metadata hide a token endpoint that is down", async () => {
    const { app, provider } = await startWithProvider({ config });
    provider.override.token = answer(503);
    await checkNow(app);
    await warmUp(app);
    expect(statusOf(app).state).toBe("unavailable");
  });
});

test("a change of state is logged once, not each failure", async () => {
  const { app, provider, clock, logs } = await startWithProvider({ config });
  for (const fault of [answer(503), answer(502), answer(503), undefined, undefined]) {
    provider.override.discovery = fault;
    clock.advance(5);
    await warmUp(app);
  }
  expect(logs).toMatchObject([
    { level: "warn", provider: "acme", state: "unavailable", cause: expect.stringMatching(/503/) },
    { level: "info", provider: "acme", state: "operational" },
  ]);
});

test("an issuer mismatch shows both values, also after a later failure of another kind", async () => {
  const { app, provider } = await startWithProvider({ config });
  await warmUp(app);
  const configured = provider.issuer;
  provider.issuer += "/";
  provider.override.token = answer(503);
  await checkNow(app);

  const { state, problems } = statusOf(app);
  expect(state).toBe("misconfigured");
  expect(problems).toEqual([expect.stringMatching(`"${configured}".*"${configured}/"`)]);
});

test("only the latest 30 calls are kept", async () => {
  const { app } = await startWithProvider();
  for (let round = 0; round < 16; round++) await warmUp(app);
  expect(statusOf(app).calls).toHaveLength(30);
});

test("/api/health gives states and nothing else, and stays 200 for a provider", async () => {
  const { app, provider, visitor } = await startWithProvider({
    env: { AUTH_HALF_SET_ISSUER: "http://127.0.0.1:1" },
  });
  await provider.server.stop();
  await warmUp(app);

  const response = await visitor().request("/api/health");
  expect(response.status).toBe(200);
  expect(await response.json()).toEqual({
    status: "ok",
    providers: [
      { id: "acme", state: "unavailable" },
      { id: "half-set", state: "misconfigured" },
    ],
  });
});

test("the full report needs a session, and names no host", async () => {
  const { app, provider, visitor } = await startWithProvider();
  const browser = visitor();
  expect((await browser.request("/api/providers")).status).toBe(401);
  await browser.signIn("acme");
  await provider.server.stop();
  await checkNow(app);

  const report = await (await browser.request("/api/providers")).text();
  expect(report).toContain('"kind":"connection"');
  expect(report).not.toContain("127.0.0.1");
});
