import type { Dispatcher } from "undici";
import type { Environment } from "../config/environment";
import type { Fetch } from "../protocol/http";

/** As curl reads it: the lower-case name wins, and the scheme may be left out. */
export function proxyUrl(env: Environment): string | undefined {
  const proxy = env.https_proxy ?? env.HTTPS_PROXY;
  return proxy && !proxy.includes("://") ? `http://${proxy}` : proxy;
}

/** Node's own fetch ignores HTTPS_PROXY, so where that is set, undici's is used in its place. */
export function proxiedFetch(env: Environment): Fetch | undefined {
  const httpsProxy = proxyUrl(env);
  if (!httpsProxy) return undefined;
  const noProxy = env.no_proxy ?? env.NO_PROXY ?? "";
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
