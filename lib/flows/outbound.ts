import type { Dispatcher } from "undici";
import type { Environment } from "../config/environment";
import type { Fetch } from "../protocol/http";

/** Node's own fetch ignores HTTPS_PROXY, so where that is set, undici's is used in its place. */
export function proxiedFetch(env: Environment): Fetch | undefined {
  const httpsProxy = env.https_proxy ?? env.HTTPS_PROXY;
  if (!httpsProxy) return undefined;
  const noProxy = env.no_proxy ?? env.NO_PROXY ?? "";
  let dispatcher: Dispatcher | undefined;

  return async (url, init) => {
    // Plain HTTP only ever goes to this machine.
    if (url.startsWith("http:")) return fetch(url, init);
    const undici = await import("undici");
    dispatcher ??= new undici.EnvHttpProxyAgent({ httpsProxy, noProxy });
    // undici declares the standard fetch types over again.
    const send = undici.fetch as unknown as (url: string, init: object) => Promise<Response>;
    return send(url, { ...init, dispatcher });
  };
}
