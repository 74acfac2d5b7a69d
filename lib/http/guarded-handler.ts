// What every guard does around a developer's handler, since the middleware may not have run.
import type { Settings } from "../config/settings";
import { NO_STORE } from "../session/cookies";

/** A handler may build links from this header, so it has to be ours and not the client's. */
export function pinHost({ headers }: Request, { origin }: Settings): void {
  const host = origin.slice(origin.indexOf("//") + 2);
  if (headers.get("x-forwarded-host") !== host) headers.set("x-forwarded-host", host);
}

/** The answer, marked as not cacheable, with headers that can be changed. */
export function uncached(answer: Response): Response {
  try {
    answer.headers.set("cache-control", NO_STORE["cache-control"]);
    return answer;
  } catch {
    // The headers of a fetched or redirecting response are frozen.
    const copy = new Response(answer.body, answer);
    copy.headers.set("cache-control", NO_STORE["cache-control"]);
    return copy;
  }
}
