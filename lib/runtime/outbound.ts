import type { Dispatcher } from "undici";
import type { Environment } from "../config/environment";
import type { Settings } from "../config/settings";
import type { Fetch } from "../protocol/http";
import type { PublicFetchOptions } from "./public-fetch";

/** As curl reads it: the lower-case name wins, and the scheme may be left out. */
export function proxyUrl(env: Environment): string | undefined {
  const proxy = env.https_proxy ?? env.HTTPS_PROXY;
  return proxy && !proxy.includes("://") ? `http://${proxy}` : proxy;
}

/** For `publicFetch`, by which every URL of an outsider's is fetched. */
export function publicFetchOptions(env: Environment, settings: Settings): PublicFetchOptions {
  const { privateHosts, dnsServers } = settings;
  const url = proxyUrl(env);
  return { privateHosts, dnsServers, proxy: url ? { url, noProxy: noProxyIn(env) } : undefined };
}

const noProxyIn = (env: Environment): string => env.no_proxy ?? env.NO_PROXY ?? "";

/** Node's own fetch ignores HTTPS_PROXY, so where that is set, undici's is used in its place. */
export function proxiedFetch(env: Environment): Fetch | undefined {
  const httpsProxy = proxyUrl(env);
  if (!httpsProxy) return undefined;
  const noProxy = noProxyIn(env);
  let dispatcher: Dispatcher | undefined;

  return async (url, init) => {
    // Plain HTTP only ever goes to this machine, or to a provider's internal URL.
    if (url.startsWith("http:")) return fetch(url, init);
    const undici = await import("undici");
    dispatcher ??= new undici.EnvHttpProxyAgent({ httpProxy: "", httpsProxy, noProxy });
    // undici declares the standard fetch types over again.
    const send = undici.fetch as unknown as (url: string, init: object) => Promise<Response>;
    return send(url, { ...init, dispatcher });
  };
}
