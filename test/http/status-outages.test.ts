import { describe, expect, onTestFinished, test } from "vitest";
import { warmUp } from "../../lib/runtime/chores";
import { serveOverTls } from "../support/certificate";
import { answer, never, unresolved, until, withHeaders } from "../support/outages";
import { dialects, startApp, startProvider, startWithProvider } from "../support/test-app";
import { errorIn } from "../support/visitor";

const discoveryIs = (fault) => (provider) => {
  provider.override.discovery = fault;
};
/** Read with no page, which would start a check. */
const statusOf = (app, id = "acme") => app.providers.get(id).watch.status();
const UNAVAILABLE = "provider_unavailable";
const INVALID = "provider_response_invalid";

test.each([
  ["a DNS failure", () => ({ issuer: "https://gone.example.test" }), UNAVAILABLE, { kind: "dns" }],
  ["a refusal", (provider) => provider.server.stop(), UNAVAILABLE, { kind: "connection" }],
  [
    "a hang",
    (provider) => discoveryIs(never)(provider) ?? { metadataTimeoutSeconds: "0.2" },
    UNAVAILABLE,
    { kind: "timeout" },
  ],
  [
    "an untrusted certificate",
    async (provider) => ({ issuer: (await serveOverTls(provider.issuer, onTestFinished)).url }),
    UNAVAILABLE,
    { kind: "tls" },
  ],
  [
    "HTTPS to a plain port",
    (provider) => ({ issuer: provider.issuer.replace("http", "https") }),
    UNAVAILABLE,
    { kind: "tls" },
  ],
  ["a 5xx", discoveryIs(answer(502)), UNAVAILABLE, { kind: "http", status: 502 }],
  ["an HTML page", discoveryIs(answer(200, "<html>")), INVALID, { kind: "invalid_response" }],
  ["invalid JSON", discoveryIs(answer(200, '{"a":')), INVALID, { kind: "invalid_response" }],
  [
    "a wrong URL",
    (provider) => ({ discoveryUrl: `${provider.issuer}/nothing` }),
    UNAVAILABLE,
    { kind: "http", status: 404 },
  ],
])("%s at start-up costs that provider alone", async (_, breakIt, code, failure) => {
  const [broken, sound] = [await startProvider(), await startProvider()];
  const options = await breakIt(broken);
  const { app, visitor } = await startApp({
    env: { ...broken.env("broken", options), ...sound.env("sound") },
    config: { fetch: (url, init) => (url.includes("gone.") ? unresolved : fetch)(url, init) },
  });
  await warmUp(app);

  expect(statusOf(app, "broken")).toMatchObject({
    state: "unavailable",
    lastFailure: { name: "discovery", ...failure },
    documents: [{ name: "discovery", retryAt: expect.any(Number) }],
  });
  expect(await visitor().signIn("broken")).toContain(`/login?error=${code}&provider=broken`);
  expect(await visitor().signIn("sound")).toBe("/dashboard");
});

test("a provider that hangs holds up neither another provider nor those signed in with it", async () => {
  const sound = await startProvider();
  const { app, provider, visitor } = await startWithProvider({
    acme: { metadataTimeoutSeconds: "600" },
    env: sound.env("sound"),
  });
  const member = visitor();
  await member.signIn("acme");
  provider.override = { discovery: never, jwks: never, token: never, userinfo: never };
  void warmUp(app);
  await until(() => expect(provider.calls("discovery")).toHaveLength(2));

  expect(await visitor().signIn("sound", { login_hint: "ben" })).toBe("/dashboard");
  expect((await member.me()).user.email).toBe("ada@example.com");
  expect((await member.request("/api/health")).status).toBe(200);
  // Or the test would wait for the check that this has started.
  await provider.server.stop();
});

test("after the warm-up, a sign-in fetches no metadata", async () => {
  const { app, provider, visitor } = await startWithProvider();
  await warmUp(app);
  provider.requests.length = 0;
  expect(await visitor().signIn("acme")).toBe("/dashboard");
  expect(provider.requests.map(({ endpoint }) => endpoint)).toEqual(["authorize", "token"]);
});

test("100 attempts in an outage cost at most 10 fetches, and the next after it works", async () => {
  const { provider, visitor, clock } = await startWithProvider();
  provider.override.discovery = answer(503);
  for (let attempt = 0; attempt < 100; attempt++) {
    expect(errorIn(await visitor().signIn("acme"))).toBe(UNAVAILABLE);
    clock.advance(0.1);
  }
  expect(provider.calls("discovery").length).toBeLessThanOrEqual(10);

  provider.override = {};
  clock.advance(5);
  expect(await visitor().signIn("acme")).toBe("/dashboard");
});

test("a code whose token call hangs is not sent twice, even on a reload", async () => {
  const { provider, visitor } = await startWithProvider({ acme: { timeoutSeconds: "0.5" } });
  provider.override.token = never;
  const browser = visitor();
  const callback = await browser.toCallback("/api/auth/login/acme");

  expect(await browser.follow(callback)).toContain(`/login?error=${UNAVAILABLE}&provider=acme`);
  await browser.follow(callback);
  await until(() => expect(provider.calls("token")).toHaveLength(1));
});

describe.each(dialects)("on %s", (dialect) => {
  test("a restart while the metadata is down still signs people in", async () => {
    const { provider, env, clock, ...first } = await startWithProvider({ dialect });
    await warmUp(first.app);
    await first.stop();
    provider.override = { discovery: answer(503), jwks: answer(503) };
    clock.advance(7200);

    const { app, visitor } = await startApp({ env, clock });
    await warmUp(app);
    expect(await visitor().signIn("acme")).toBe("/dashboard");
    expect(statusOf(app).state).toBe("degraded");
  });
});

describe("the owner's figures", () => {
  test("set the floor, the ceiling and how long stale keys serve", async () => {
    const { app, provider, visitor, clock } = await startWithProvider({
      env: {
        AUTH_METADATA_MIN_TTL: "120",
        AUTH_METADATA_MAX_TTL: "600",
        AUTH_KEYS_STALE_TTL: "100",
      },
    });
    provider.override.jwks = withHeaders({ "cache-control": "no-store" });
    await warmUp(app);
    const { documents } = statusOf(app);
    expect(documents.map((copy) => copy.expiresAt - copy.fetchedAt)).toEqual([600_000, 120_000]);

    provider.override.jwks = answer(503);
    clock.advance(220);
    expect(errorIn(await visitor().signIn("acme"))).toBe(UNAVAILABLE);
  });

  test.each([
    [{ env: { AUTH_RETRY_MIN_SECONDS: "100", AUTH_RETRY_MAX_SECONDS: "120" } }, [75, 121]],
    [{ config: { retryDelaySeconds: (failures) => failures * 500 } }, [1000, 1001]],
  ])("set the retries (%#)", async (options, [least, most]) => {
    const { app, provider, clock } = await startWithProvider(options);
    provider.override.discovery = answer(503);
    await warmUp(app);
    clock.advance(5);
    await warmUp(app);

    const { documents, lastFailure } = statusOf(app);
    const seconds = (documents[0].retryAt - lastFailure.at) / 1000;
    expect(seconds).toBeGreaterThanOrEqual(least);
    expect(seconds).toBeLessThan(most);
  });
});
