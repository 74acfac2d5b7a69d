import { describe, expect, test } from "vitest";
import { defaultCachePolicy } from "../../../lib/protocol/watch/cache-policy";
import { answer, held, never, startWatched, until, withHeaders } from "../../support/outages";
import { startProvider } from "../../support/test-app";

const [HOUR, DAY] = [3600, 86_400];
const UNAVAILABLE = { code: "provider_unavailable" };

describe("freshness", () => {
  test.each([
    ["one hour when the provider says nothing", {}, HOUR],
    ["max-age less Age", { "cache-control": "max-age=900", age: "300" }, 600],
    ["the floor, whatever no-store says", { "cache-control": "no-store" }, 60],
    ["no longer than the ceiling", { "cache-control": "max-age=99999999" }, DAY],
  ])("a copy is kept for %s", async (_, headers, seconds) => {
    const { provider, server, clock, fetches } = await startWatched();
    provider.override.discovery = withHeaders(headers);
    await server.metadata();

    clock.advance(seconds - 30);
    await server.metadata();
    expect(fetches("discovery")).toBe(1);
    clock.advance(30);
    await server.metadata();
    expect(fetches("discovery")).toBe(2);
  });

  test("discovery and keys expire apart", async () => {
    const { provider, server, clock, fetches } = await startWatched();
    provider.override.jwks = withHeaders({ "cache-control": "max-age=120" });
    await server.ready();
    clock.advance(120);
    await server.ready();
    expect([fetches("discovery"), fetches("keys")]).toEqual([1, 2]);
  });

  test("concurrent uses share one fetch", async () => {
    const { server, fetches } = await startWatched();
    await Promise.all(Array.from({ length: 50 }, () => server.ready()));
    expect([fetches("discovery"), fetches("keys")]).toEqual([1, 1]);
  });
});

describe("an expired copy", () => {
  test("is served at once, and replaced when the refresh behind it ends", async () => {
    const { provider, server, clock } = await startWatched();
    const old = await server.metadata();
    const slow = held();
    provider.override.discovery = slow.override;
    provider.metadata = { token_endpoint: `${provider.issuer}/v2/token` };
    clock.advance(HOUR);

    expect(await server.metadata()).toEqual(old);
    slow.release();
    await until(async () => expect(await server.metadata()).toMatchObject(provider.metadata));
  });

  test.each([
    ["a 503", answer(503)],
    ["a redirect", answer(302, null, { location: "/jwks" })],
    ["an HTML page", answer(200, "<h1>Back soon</h1>")],
    ["cut-off JSON", answer(200, '{"issuer":')],
    ["an empty key set", answer(200, '{"keys":[]}')],
  ])("is not replaced by %s, here or in the store", async (_, fault) => {
    const saved = [];
    const store = { load: async () => undefined, save: async (url) => void saved.push(url) };
    const { provider, server, clock, watch } = await startWatched({ store });
    const good = await server.ready();
    provider.override = { discovery: fault, jwks: fault };
    clock.advance(HOUR);

    await expect(server.warmUp()).rejects.toThrow();
    expect(await server.ready()).toEqual(good);
    expect((await server.verify(await provider.sign({ sub: "ada" }))).jwt.claims.sub).toBe("ada");
    expect(saved).toHaveLength(2);
    expect(watch.state()).toBe("degraded");
  });

  test.each([DAY, 600])("of the keys serves for %i s, and of discovery for ever", async (limit) => {
    const policy = limit === DAY ? {} : { keysMaxStaleSeconds: limit };
    const { provider, server, clock, watch } = await startWatched({ policy });
    await server.ready();
    provider.override = { discovery: answer(503), jwks: answer(503) };

    clock.advance(HOUR + limit - 60);
    await expect(server.ready()).resolves.toBeDefined();
    clock.advance(60);
    await expect(server.ready()).rejects.toMatchObject(UNAVAILABLE);
    expect(watch.state()).toBe("unavailable");
    clock.advance(1000 * DAY);
    expect((await server.metadata()).issuer).toBe(provider.issuer);
  });
});

describe("retries", () => {
  test("the default wait doubles from a second to five minutes, with jitter", () => {
    const limits = { 1: 1, 2: 2, 3: 4, 9: 256, 10: 300, 5000: 300 };
    for (const [failures, most] of Object.entries(limits)) {
      const waits = Array.from({ length: 50 }, () =>
        defaultCachePolicy.retryDelaySeconds(Number(failures)),
      );
      expect(Math.max(...waits)).toBeLessThanOrEqual(most);
      expect(Math.min(...waits)).toBeGreaterThanOrEqual(most * 0.75);
      expect(new Set(waits).size).toBeGreaterThan(1);
    }
  });

  test("a timer brings recovery with nobody asking, and then the count starts again", async () => {
    const counts = [];
    const retryDelaySeconds = (failures) => counts.push(failures) && 0.01;
    const { provider, server, watch } = await startWatched({ policy: { retryDelaySeconds } });
    provider.override.discovery = (usual) => (counts.length < 3 ? answer(503)() : usual());
    await expect(server.metadata()).rejects.toMatchObject(UNAVAILABLE);
    await until(() => expect(watch.state()).toBe("operational"));

    provider.override.discovery = answer(503);
    await server.warmUp();
    expect(counts.slice(0, 4)).toEqual([1, 2, 3, 1]);
  });

  test("where timers do not run, reading the status starts a retry that is due", async () => {
    const { provider, server, clock, watch, fetches } = await startWatched();
    provider.override.discovery = answer(503);
    await expect(server.metadata()).rejects.toThrow();
    provider.override = {};

    clock.advance(200);
    watch.status();
    expect(fetches("discovery")).toBe(1);
    clock.advance(100);
    watch.status();
    await until(() => expect(watch.state()).toBe("operational"));
  });

  test("a real use probes early, at most once in five seconds", async () => {
    const { provider, server, clock, fetches } = await startWatched();
    provider.override.discovery = answer(503);
    await expect(server.metadata()).rejects.toThrow();
    provider.override = {};

    await expect(server.metadata()).rejects.toMatchObject(UNAVAILABLE);
    clock.advance(5);
    await expect(server.metadata()).resolves.toBeDefined();
    expect(fetches("discovery")).toBe(2);
  });

  test("a real use probes early behind a fresh copy too", async () => {
    const { provider, server, clock, watch } = await startWatched();
    await server.ready();
    provider.override.discovery = answer(503);
    await server.warmUp();
    provider.override = {};
    expect(watch.state()).toBe("degraded");

    clock.advance(5);
    await server.ready();
    await until(() => expect(watch.state()).toBe("operational"));
  });

  test.each([
    [429, "900", 900],
    [503, "900", 900],
    [503, "9999999", HOUR],
  ])("after a %i with Retry-After: %s, nothing is sent for %i s", async (status, wait, quiet) => {
    const { provider, server, client, clock, watch, fetches } = await startWatched();
    provider.override.discovery = answer(status, null, { "retry-after": wait });
    await expect(server.metadata()).rejects.toThrow();
    provider.override = {};

    clock.advance(quiet - 30);
    await expect(server.metadata()).rejects.toMatchObject(UNAVAILABLE);
    await watch.check(client);
    watch.status();
    expect(fetches("discovery")).toBe(1);
    clock.advance(30);
    await expect(server.metadata()).resolves.toBeDefined();
  });

  test.each([
    ["returns NaN", () => Number.NaN, 1],
    ["returns 0", () => 0, 1],
    ["throws", () => JSON.parse("{"), 1],
    ["returns Infinity", () => Infinity, DAY],
  ])("an owner's function that %s still gives a sane wait", async (_, retryDelaySeconds, most) => {
    const { provider, server, watch } = await startWatched({ policy: { retryDelaySeconds } });
    provider.override.discovery = answer(503);
    await expect(server.metadata()).rejects.toMatchObject(UNAVAILABLE);
    const { documents, lastFailure } = watch.status();
    expect((documents[0].retryAt - lastFailure.at) / 1000 / most).toBeCloseTo(0.9, 0);
  });
});

describe("the store", () => {
  test.each([
    ["hangs", never],
    ["fails", () => Promise.reject(new Error("down"))],
    ["holds rubbish", async () => ({ body: "{", fetchedAt: 0, expiresAt: Infinity })],
  ])("does not keep the provider's answer from us when it %s", async (_, fault) => {
    const { provider, server } = await startWatched({ store: { load: fault, save: fault } });
    expect((await server.metadata()).issuer).toBe(provider.issuer);
  });

  test("is asked again in an outage, for a copy that another instance has saved since", async () => {
    let copy: unknown;
    const store = { load: async () => copy, save: async () => {} };
    const { provider, server } = await startWatched({ store });
    const body = await (await fetch(`${provider.issuer}/openid-configuration`)).text();
    await provider.server.stop();
    await expect(server.metadata()).rejects.toMatchObject(UNAVAILABLE);

    copy = { body, fetchedAt: 0, expiresAt: 0 };
    expect((await server.metadata()).issuer).toBe(provider.issuer);
  });
});

describe("a hot reload", () => {
  test("that changes nothing keeps the copies", async () => {
    const { server, connect, fetches } = await startWatched();
    await server.ready();
    await connect().server.ready();
    expect([fetches("discovery"), fetches("keys")]).toEqual([1, 1]);
  });

  test("brings its own fetch into use", async () => {
    const { server, connect } = await startWatched();
    await server.ready();
    const urls = [];
    await connect({}, (url, init) => urls.push(url) && fetch(url, init)).warmUp();
    expect(urls).toHaveLength(2);
  });

  test("that mends the issuer's final slash mends the provider", async () => {
    const { provider, server, connect, clock, watch } = await startWatched();
    provider.issuer += "/";
    await expect(server.metadata()).rejects.toMatchObject({ code: "discovery_issuer_mismatch" });
    clock.advance(5);
    await connect().server.ready();
    expect(watch.state()).toBe("operational");
  });

  test("that breaks the issuer does not go on with the old copy", async () => {
    const { provider, server, connect } = await startWatched();
    await server.ready();
    await expect(connect({ issuer: `${provider.issuer}/` }).server.ready()).rejects.toMatchObject({
      code: "discovery_issuer_mismatch",
    });
  });

  test("to another server forgets the old one's failures", async () => {
    const { provider, server, connect, watch } = await startWatched();
    provider.override.jwks = answer(503);
    await expect(server.ready()).rejects.toThrow();

    const { issuer } = await startProvider();
    const moved = connect({ issuer });
    expect(watch.status()).toMatchObject({ state: "not_contacted", lastFailure: undefined });
    expect((await moved.server.ready()).issuer).toBe(issuer);
  });
});
