import { gzipSync } from "node:zlib";
import { describe, expect, onTestFinished, test } from "vitest";
import { oidc } from "../../lib/protocol";
import { createHttp, MAX_REPLY_BYTES } from "../../lib/protocol/http";
import { ProviderWatch } from "../../lib/protocol/watch/provider-watch";
import { type Handler, serve } from "../support/loopback-server";
import { answer, never, until } from "../support/outages";
import { TestClock } from "../support/test-app";

async function start(handler: Handler, options = {}) {
  const requests = [];
  const server = await serve((request) => requests.push(request) && handler(request));
  onTestFinished(server.stop);
  const clock = new TestClock();
  const watch = new ProviderWatch({ now: clock.now });
  const deadlines = { timeoutSeconds: 30, metadataTimeoutSeconds: 30 };
  const http = createHttp({ now: clock.now, watch, ...deadlines, ...options });
  const call = (name) => http(name, `${server.url}/x?token=hush`, {}, (reply) => reply.text);
  return { call, requests, clock, watch };
}

const stream = (source: UnderlyingDefaultSource) => () => new Response(new ReadableStream(source));
const stalledBody = stream({ start: (body) => body.enqueue(Buffer.from("{")) });

describe("deadlines", () => {
  test("are 5 s for metadata and 10 s for the rest, unless set", () => {
    const given = { issuer: "http://127.0.0.1:1", clientId: "a", clientSecret: "b" };
    expect(oidc(given).create().options).toMatchObject({
      metadataTimeoutSeconds: 5,
      timeoutSeconds: 10,
    });
  });

  test.each([
    ["discovery", "metadataTimeoutSeconds", "no answer", never],
    ["keys", "metadataTimeoutSeconds", "a body that stalls", stalledBody],
    ["token", "timeoutSeconds", "no answer", never],
    ["profile", "timeoutSeconds", "a body that stalls", stalledBody],
  ])("a %s call ends at %s, given %s", async (name, option, _, handler) => {
    const { call } = await start(handler, { [option]: 0.1 });
    await expect(call(name)).rejects.toMatchObject({
      failure: { kind: "timeout" },
      detail: expect.stringContaining("no answer in 0.1 s"),
    });
  });

  test("hold for an owner's fetch that ignores the signal", async () => {
    const { call } = await start(never, { timeoutSeconds: 0.1, fetch: (url) => fetch(url) });
    await expect(call("token")).rejects.toMatchObject({ failure: { kind: "timeout" } });
  });
});

describe("the size cap", () => {
  test("admits a reply of just that size", async () => {
    const { call } = await start(answer(200, "x".repeat(MAX_REPLY_BYTES)));
    expect(await call("keys")).toHaveLength(512 * 1024);
  });

  test.each([
    ["one byte more", answer(200, "x".repeat(MAX_REPLY_BYTES + 1))],
    ["an endless reply", stream({ pull: (body) => body.enqueue(new Uint8Array(65_536)) })],
    [
      "a small reply that unpacks to more",
      answer(200, gzipSync(Buffer.alloc(MAX_REPLY_BYTES * 20)), { "content-encoding": "gzip" }),
    ],
  ])("refuses %s", async (_, handler) => {
    const { call } = await start(handler);
    await expect(call("keys")).rejects.toMatchObject({
      code: "provider_response_invalid",
      detail: expect.stringContaining("over 524288 bytes"),
    });
  });
});

test.each([
  ["a redirect", answer(307, null, { location: "/elsewhere" }), { kind: "http", status: 307 }],
  ["a 503", answer(503), { kind: "http", status: 503 }],
  ["a dropped connection", () => Promise.reject(), { kind: "connection" }],
])(
  "after %s a call is not sent again, and its URL stays out of the log",
  async (_, handler, failure) => {
    const { call, requests } = await start(handler);
    const error = await call("token").catch((thrown) => thrown);
    expect(error).toMatchObject({ code: "provider_unavailable", failure });
    expect(error.detail).toMatch(/^token call to 127\.0\.0\.1:\d+: [\w ]+$/);
    expect(requests).toHaveLength(1);
  },
);

describe("when the process is frozen in the middle of a call", () => {
  const dropped = () => Promise.reject();

  /** An hour passes while the first request is out. It then ends as `outcome` does. */
  async function frozen(name: string, outcome: Handler) {
    let isThawed = false;
    const started = await start(async (request) => {
      if (started.requests.length > 1) return new Response("new");
      await until(() => expect(isThawed).toBe(true));
      return outcome(request);
    });
    const result = started.call(name);
    await until(() => expect(started.requests).toHaveLength(1));
    started.clock.advance(3600);
    isThawed = true;
    return { ...started, result };
  }

  test.each([
    ["a connection that has gone", dropped],
    ["an answer that is an hour old", answer(200, "old")],
  ])("metadata is fetched again, in place of %s", async (_, outcome) => {
    const { result, watch } = await frozen("keys", outcome);
    expect(await result).toBe("new");
    expect(watch.status()).toMatchObject({ state: "operational", lastFailure: undefined });
  });

  test("a code is not sent again, and the provider is not blamed", async () => {
    const { result, watch, requests } = await frozen("token", dropped);
    await expect(result).rejects.toMatchObject({ code: "provider_unavailable" });
    expect(requests).toHaveLength(1);
    expect(watch.state()).toBe("not_contacted");
  });

  test("tokens that did arrive are kept", async () => {
    expect(await (await frozen("token", answer(200, "tokens"))).result).toBe("tokens");
  });
});
