import { readCapped } from "./body";
import { AuthError, type FailureKind, invalidResponse } from "./errors";
import { freezeCheck } from "./freeze";
import { retryAfterMs } from "./freshness";
import { at } from "./json";
import { quoteWithout, secretsIn } from "./redact";
import { moveOrigin, resolveUrl } from "./urls";

export const MAX_REPLY_BYTES = 512 * 1024;
const MAX_REPEATS_AFTER_FREEZE = 2;
const MAX_REDIRECTS = 3;

export type CallName =
  "discovery" | "keys" | "par" | "token" | "profile" | "revoke" | "probe" | "mail";

export type Fetch = (url: string, init: RequestInit) => Promise<Response>;

export interface Outgoing {
  method?: string;
  headers?: Record<string, string>;
  body?: URLSearchParams | string;
}

export interface Reply {
  status: number;
  ok: boolean;
  headers: Headers;
  text: string;
  /** Makes text from this reply fit for the log, without any secret that the request carried. */
  quote(text: string): string;
}

/**
 * The one way out to a provider: under a deadline and a size cap. Only a metadata call follows a
 * redirect, within its origin. Only it is ever repeated, and only if the process was frozen meanwhile.
 * `read` runs inside the call, so that an answer which makes no sense counts against the provider.
 */
export type Http = <T>(
  call: CallName,
  url: string,
  outgoing: Outgoing,
  read: (reply: Reply) => T,
) => Promise<T>;

interface HttpOptions {
  fetch?: Fetch;
  now: () => number;
  /** Hears how each call went. */
  watch: { record(call: CallName, ms: number, error?: AuthError): void };
  /** Sent with every call but a probe, unless the call has its own of that name. */
  headers?: Record<string, string>;
  timeoutSeconds: number;
  metadataTimeoutSeconds: number;
  /** Calls to the origin of `issuer` go to that of `internalUrl`, which may be plain HTTP. */
  issuer?: string;
  internalUrl?: string;
}

export function createHttp(options: HttpOptions): Http {
  const { now, watch } = options;
  const route = (url: string): string => moveOrigin(url, options.issuer, options.internalUrl);
  const usualHeaders = Object.fromEntries(
    Object.entries(options.headers ?? {}).map(([name, value]) => [name.toLowerCase(), value]),
  );
  const publicHeaders = Object.fromEntries(
    Object.entries(usualHeaders).filter(([name]) => isPublicHeader(name)),
  );

  const http = async <T>(
    call: CallName,
    url: string,
    outgoing: Outgoing,
    read: (reply: Reply) => T,
    repeats = 0,
  ): Promise<T> => {
    const target = route(resolveUrl(url));
    const isMetadata = call === "discovery" || call === "keys" || call === "probe";
    const seconds = isMetadata ? options.metadataTimeoutSeconds : options.timeoutSeconds;
    const [hasBeenFrozen, stopwatch] = [freezeCheck(seconds, now), performance.now()];
    const direct = options.fetch ?? fetch;
    const isDocument = call === "discovery" || call === "keys";
    const headers = call === "probe" ? publicHeaders : usualHeaders;
    const request = { ...outgoing, headers: { ...headers, ...outgoing.headers } };
    const sent = send(isDocument ? following(direct, route) : direct, target, request, seconds);
    await sent.catch(() => {});
    const ms = performance.now() - stopwatch;

    // After a freeze an answer is old, and a failure is not the provider's.
    const wasFrozen = hasBeenFrozen();
    if (wasFrozen && isMetadata && repeats < MAX_REPEATS_AFTER_FREEZE) {
      return http(call, url, outgoing, read, repeats + 1);
    }
    try {
      const reply = await sent;
      if (isFailure(call, reply.status)) throw httpFailure(reply, now());
      const value = read(reply);
      // A 404 to a probe can mean either, so the check that sent it records what it makes of it.
      if (call !== "probe" || reply.status !== 404) watch.record(call, ms);
      return value;
    } catch (cause) {
      const { code, detail, failure } =
        cause instanceof AuthError ? cause : invalidResponse("the answer has an unexpected shape");
      const error = new AuthError(code, `${call} call to ${new URL(target).host}: ${detail}`, {
        failure,
      });
      // Only what a visitor sent, such as a huge code, makes a request too large.
      const isTooLarge = !isMetadata && [413, 414, 431].includes(failure?.status ?? 0);
      if (!wasFrozen && !isTooLarge) watch.record(call, ms, error);
      throw error;
    }
  };
  return http;
}

function isFailure(call: CallName, status: number): boolean {
  const isRedirect = status >= 300 && status < 400;
  // An endpoint that redirects a probe, or does not implement GET, is alive all the same.
  if (isRedirect || status === 501) return call !== "probe";
  return status >= 500 || status === 408 || status === 429;
}

/** Throws unless the URL answers. */
export function probeUrl(http: Http, url: string): Promise<"not_found" | undefined> {
  return http("probe", url, {}, ({ status }) => (status === 404 ? "not_found" : undefined));
}

/** An endpoint's query is left out, since that may hold a key. */
export function probeEndpoint(http: Http, url: string): Promise<"not_found" | undefined> {
  return probeUrl(http, url.replace(/\?.*/s, ""));
}

/** Any other may be a secret, such as a gateway's key. */
export function isPublicHeader(name: string): boolean {
  return name.toLowerCase() === "user-agent";
}

export function httpFailure(
  { status, headers, quote }: Reply,
  now: number = Date.now(),
): AuthError {
  const location = URL.parse(headers.get("location") ?? "");
  const detail = `HTTP ${status}${location ? `, a redirect to ${quote(location.origin)}` : ""}`;
  return new AuthError("provider_unavailable", detail, {
    failure: { kind: "http", status, retryAfterMs: retryAfterMs(headers, now) },
  });
}

/** The last redirect is handed back if it leaves the origin, or is one too many. */
function following(fetch: Fetch, route: (url: string) => string): Fetch {
  return async (first, init) => {
    for (let url = first, hops = 0; ; hops++) {
      const response = await fetch(url, init);
      const location = response.headers.get("location");
      const isRedirect = location && [301, 302, 303, 307, 308].includes(response.status);
      const next = isRedirect && URL.parse(location, url)?.href;
      if (!next || hops === MAX_REDIRECTS) return response;
      url = route(next);
      if (new URL(url).origin !== new URL(first).origin) return response;
      await response.body?.cancel();
    }
  };
}

async function send(
  fetch: Fetch,
  url: string,
  outgoing: Outgoing,
  seconds: number,
): Promise<Reply> {
  const abort = new AbortController();
  const exchange = async (): Promise<Reply> => {
    const response = await fetch(url, {
      ...outgoing,
      headers: { accept: "application/json", "user-agent": "Foyer", ...outgoing.headers },
      redirect: "manual",
      cache: "no-store",
      signal: abort.signal,
    });
    const text = await readCapped(response, MAX_REPLY_BYTES);
    if (text === undefined) throw invalidResponse(`the answer is over ${MAX_REPLY_BYTES} bytes`);
    const quote = (said: string): string => quoteWithout(secretsIn(url, outgoing), said);
    return { status: response.status, ok: response.ok, headers: response.headers, text, quote };
  };

  // A race as well as a signal, since a developer's fetch may ignore the signal.
  let timer: NodeJS.Timeout | undefined;
  const deadline = new Promise<never>((_, reject) => {
    const expire = (): void => reject(unreachable("timeout", `no answer in ${seconds} s`));
    timer = setTimeout(expire, seconds * 1000).unref();
  });
  try {
    return await Promise.race([exchange(), deadline]);
  } catch (error) {
    abort.abort();
    throw error instanceof AuthError ? error : networkFailure(error);
  } finally {
    clearTimeout(timer);
  }
}

function unreachable(kind: FailureKind, detail: string): AuthError {
  return new AuthError("provider_unavailable", detail, { failure: { kind } });
}

/** Keeps the error's code alone: its message can quote a URL or a header, and so a token. */
function networkFailure(error: unknown): AuthError {
  const tunnel = /^Proxy response \((\d+)\)/.exec(String(at(error, "cause.cause.message")));
  if (tunnel) return unreachable("connection", `the proxy answered HTTP ${tunnel[1]}`);

  const found = ["cause.code", "cause.cause.code", "code", "name"].map((path) => at(error, path));
  const code = found.find((value) => typeof value === "string") ?? "the connection failed";
  if (/ENOTFOUND|EAI_/.test(code)) return unreachable("dns", code);
  if (/CERT|TLS|SSL|SIGNATURE|ISSUER|INVALID_CA|EPROTO$/.test(code))
    return unreachable("tls", code);
  return unreachable(/TIMEOUT|TIMEDOUT/.test(code) ? "timeout" : "connection", code);
}
