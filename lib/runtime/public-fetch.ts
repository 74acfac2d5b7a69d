import { isIP, isIPv6, type LookupFunction } from "node:net";
import ipaddr from "ipaddr.js";
import { type buildConnector, Client, type Dispatcher, EnvHttpProxyAgent, fetch } from "undici";
import { AuthError, invalidResponse } from "../protocol/errors";
import type { Fetch } from "../protocol/http";
import { isSecureUrl } from "../protocol/urls";
import { addressesOf } from "./dns";

export interface PublicFetchOptions {
  /** Exempt from the address check: a lower-case "host" or "host:port", with IPv6 in brackets. */
  privateHosts: string[];
  /** Empty for the system's. */
  dnsServers: string[];
  proxy?: { url: string; noProxy: string };
  /** Counted after decompression. */
  maxBytes?: number;
}

interface Target {
  port: string;
  /** The only ones to connect to. A listed host that the system is to resolve has none. */
  addresses?: string[];
}

const MAX_BYTES = 256 * 1024;
const GLOBAL_IPV6 = ipaddr.IPv6.parseCIDR("2000::/3");
/** Azure's platform services, which lie in a public range. */
const AZURE_HOST = "168.63.129.16";

// undici declares the standard fetch types over again.
const send = fetch as unknown as (url: string, init: object) => Promise<Response>;

/** For URLs that outsiders supply. It resolves once the whole answer is in, and keeps no socket. */
export function publicFetch(options: PublicFetchOptions): Fetch {
  return async (url, { method, headers, body, signal }) => {
    const target = await checkedTarget(options, url, signal);
    const sockets = new AbortController();
    const dispatcher = pinnedDispatcher(target, options.proxy, sockets.signal);
    try {
      const init = { method, headers, body, signal, dispatcher, redirect: "manual" };
      return await buffered(await send(url, init), options.maxBytes ?? MAX_BYTES);
    } finally {
      const destroyed = dispatcher.destroy();
      // A dispatcher does not own a socket until its handshake is over.
      sockets.abort();
      await destroyed;
    }
  };
}

/** The checks of `publicFetch`, with no connection. */
export async function requirePublicUrl(options: PublicFetchOptions, url: string): Promise<void> {
  await checkedTarget(options, url);
}

async function checkedTarget(
  { privateHosts, dnsServers }: PublicFetchOptions,
  value: string,
  signal?: AbortSignal | null,
): Promise<Target> {
  if (!isSecureUrl(value)) throw refusal("the URL must be HTTPS, with no user name or password");
  const url = new URL(value);
  const host = url.hostname.replace(/\.$/, "");
  const port = url.port || (url.protocol === "https:" ? "443" : "80");
  const bare = host.replace(/^\[|\]$/g, "");
  const known = isIP(bare) ? [bare] : /(^|\.)localhost$/.test(host) ? ["127.0.0.1"] : undefined;

  const isListed = privateHosts.includes(host) || privateHosts.includes(`${host}:${port}`);
  if (isListed && (known || dnsServers.length === 0)) return { port };
  const addresses = known ?? (await addressesOf(dnsServers, host, signal));
  if (isListed || addresses.every(isPublic)) return { port, addresses };
  throw refusal(`${host} is not a public address. To allow it, list it in AUTH_SSO_PRIVATE_HOSTS`);
}

function isPublic(text: string): boolean {
  const address = ipaddr.parse(text);
  // ipaddr.js calls whatever it has no name for unicast, such as the IPv4-compatible ::7f00:1.
  if (address instanceof ipaddr.IPv6 && !address.match(GLOBAL_IPV6)) return false;
  return address.range() === "unicast" && text !== AZURE_HOST;
}

function refusal(detail: string): AuthError {
  return new AuthError("provider_misconfigured", detail, { failure: { kind: "configuration" } });
}

/** The URL keeps its name, for TLS, the Host header and NO_PROXY. Only the socket's end is set. */
function pinnedDispatcher(
  { addresses, port }: Target,
  proxy: PublicFetchOptions["proxy"],
  signal: AbortSignal,
): Dispatcher {
  // undici would hand a SOCKS proxy the name.
  if (proxy && !/^https?:/i.test(proxy.url)) throw refusal("HTTPS_PROXY must be an HTTP(S) proxy");
  const route = { httpProxy: "", httpsProxy: proxy?.url ?? "", noProxy: proxy?.noProxy ?? "" };
  const shared = {
    ...route,
    connect: { signal },
    proxyTls: { signal } as buildConnector.BuildOptions,
  };
  if (!addresses) return new EnvHttpProxyAgent(shared);

  const all = addresses.map((address) => ({ address, family: isIP(address) }));
  const lookup: LookupFunction = (_name, _options, found) => process.nextTick(found, null, all);
  const [first = ""] = addresses;
  const path = `${isIPv6(first) ? `[${first}]` : first}:${port}`;
  const tunnel: Dispatcher.DispatcherComposeInterceptor = (dispatch) => (request, handler) =>
    dispatch({ ...request, path, headers: { ...request.headers, host: path } }, handler);
  return new EnvHttpProxyAgent({
    ...shared,
    connect: { signal, lookup, autoSelectFamily: true },
    clientFactory: (origin, options) => new Client(origin, options).compose(tunnel),
  });
}

async function buffered(response: Response, maxBytes: number): Promise<Response> {
  const { status } = response;
  if (status > 599) throw invalidResponse(`HTTP ${status}`);
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body ?? []) {
    size += chunk.length;
    if (size > maxBytes) throw invalidResponse(`the answer is over ${maxBytes} bytes`);
    chunks.push(chunk);
  }
  const headers = new Headers([...response.headers]);
  // These describe the bytes before decompression.
  for (const name of ["content-encoding", "content-length"]) headers.delete(name);
  // A caller would follow it.
  if (status >= 300 && status < 400) headers.delete("location");
  return new Response(size > 0 ? Buffer.concat(chunks) : null, { status, headers });
}
