import { onTestFinished, vi } from "vitest";
import { oidc } from "../../lib/protocol";
import type { Fetch } from "../../lib/protocol/http";
import {
  type CachePolicy,
  type CopyStore,
  defaultCachePolicy,
} from "../../lib/protocol/watch/cache-policy";
import { ProviderWatch } from "../../lib/protocol/watch/provider-watch";
import { startProvider, TestClock } from "./test-app";

export const never = () => new Promise<never>(() => {});

export const answer =
  (status: number, body: string | null = null, headers: Record<string, string> = {}) =>
  () =>
    new Response(body, { status, headers });

/** The usual answer, with these headers. */
export const withHeaders =
  (headers: Record<string, string>) => async (usual: () => Promise<Response>) =>
    new Response(await (await usual()).text(), { headers });

/** Makes each answer at once, and sends it only after `release`. */
export function held() {
  let release = () => {};
  const released = new Promise<void>((resolve) => {
    release = resolve;
  });
  const override = async (usual: () => Promise<Response>) => {
    const response = await usual();
    await released;
    return response;
  };
  return { override, release };
}

/** Fails as Node's fetch does for a name that does not resolve, with no query sent. */
export const unresolved: Fetch = async () => {
  const cause = Object.assign(new Error("getaddrinfo ENOTFOUND"), { code: "ENOTFOUND" });
  throw new TypeError("fetch failed", { cause });
};

export const until = <T>(check: () => T) => vi.waitFor(check, { timeout: 20_000, interval: 10 });

interface WatchedOptions {
  policy?: Partial<CachePolicy>;
  store?: CopyStore;
  options?: Record<string, unknown>;
}

/** An OpenID client on a scripted provider. No retry timer fires unless the policy brings it close. */
export async function startWatched({ policy, store, options }: WatchedOptions = {}) {
  const clock = new TestClock();
  const provider = await startProvider(clock);
  const watch = new ProviderWatch({
    now: clock.now,
    store,
    policy: { ...defaultCachePolicy, retryDelaySeconds: () => 300, ...policy },
  });
  onTestFinished(() => watch.stop());

  /** Counted as they leave, so that a fetch in the background shows at once. */
  const sent: string[] = [];
  const counting: Fetch = (url, init) => {
    sent.push(url);
    return fetch(url, init);
  };
  /** As at start-up, or again as after a hot reload. */
  const connect = (changes = {}, send = counting) => {
    const { issuer, clientId, clientSecret } = provider;
    return oidc({ issuer, clientId, clientSecret, ...options, ...changes }).create({
      now: clock.now,
      watch,
      fetch: send,
    }).strategy;
  };
  const client = connect();
  const fetches = (document: "discovery" | "keys") =>
    sent.filter((url) => url.endsWith(document === "keys" ? "/jwks" : "-configuration")).length;
  const statusOf = (document: "discovery" | "keys") =>
    watch.status().documents.find(({ name }) => name === document);

  return { clock, provider, watch, client, server: client.server, connect, fetches, statusOf };
}
