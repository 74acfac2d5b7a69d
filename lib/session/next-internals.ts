// All that Foyer knows of Next's internals while it serves a request. The middleware imports this,
// so it must run at the edge. What the build needs is in lib/config/next-internals.mjs.
import { workAsyncStorage } from "next/dist/server/app-render/work-async-storage.external.js";

/** The page that a layout is being rendered for. Next has no public way to tell. */
export function pageBeingRendered(): { folder: string; isForcedDynamic: boolean } | undefined {
  const store = workAsyncStorage.getStore();
  if (!store) return undefined;
  return {
    folder: store.page.replace(/\/page$/, ""),
    isForcedDynamic: Boolean(store.forceDynamic),
  };
}

/** One object for all of a request, also within `after` and a cached function, which cannot read its headers. */
export function requestBeingServed(): object | undefined {
  return workAsyncStorage.getStore();
}

/** The folder in app/ of the route handler that is running, if one is. */
export function handlerBeingRun(): string | undefined {
  return /^(.*)\/route$/.exec(workAsyncStorage.getStore()?.page ?? "")?.[1];
}

/** A build's fixed route for the 404 page. */
export const NOT_FOUND_PATH = "/_not-found";
/** Next takes this off the URL that it shows the middleware, but not off the one that it routes. */
export const HIDDEN_SUFFIX = ".rsc";
/** Next maps these paths to other routes after the middleware has run. */
export const ALIAS_PATHS = /^\/_next\/|\/_next\/data\/|\.segments\//;
/** The page that a <Link> is on. It decides whether a route intercepts the link. */
export const LINK_SOURCE_HEADER = "next-url";

/**
 * When a route declines a path, Next's own server starts over, and runs the middleware again with
 * the headers that it set. Another host's router goes straight on to the next route.
 */
export function rerunsMiddleware(): boolean {
  return Boolean(process.env.__NEXT_PRIVATE_ORIGIN);
}

/** Whether Next's client router sent this, for a <Link> or the like. */
export function isFromRouter(headers: Headers): boolean {
  return headers.has("rsc");
}

export function isRouterPrefetch(headers: Headers): boolean {
  return headers.has("next-router-prefetch");
}

export function isServerAction({ method, headers }: Request): boolean {
  return method === "POST" && headers.has("next-action");
}

/** A server action's caller cannot follow a redirect to a page. This is how an action redirects. */
export function actionRedirectHeaders(url: string): Record<string, string> {
  return { "x-action-redirect": `${url};push` };
}

// A middleware tells Next what to do in the headers of its response. The rest of this file reads them.

/** False for a redirect, or a response of the middleware's own, after which no route runs. */
export function leadsToRoute(answer: Response): boolean {
  return rewriteOf(answer) !== undefined || answer.headers.has("x-middleware-next");
}

export function rewriteOf(answer: Response | undefined): string | undefined {
  return answer?.headers.get("x-middleware-rewrite") ?? undefined;
}

/** A copy of the request's headers, as the other middleware wants the route to see them. */
export function requestHeadersAfter(request: Request, answer: Response | undefined): Headers {
  const names = answer?.headers.get("x-middleware-override-headers");
  if (!answer || !names) return new Headers(request.headers);
  return new Headers(
    names
      .split(",")
      .map((name) => [name, answer.headers.get(`x-middleware-request-${name}`) ?? ""]),
  );
}

/** Gives a response of the guard's the other middleware's headers and cookies, but not its rewrite. */
export function withHeadersOf(answer: Response | undefined, response: Response): Response {
  for (const [name, value] of answer?.headers ?? []) {
    const isFree = name === "set-cookie" || !response.headers.has(name);
    if (isFree && !name.startsWith("x-middleware-")) response.headers.append(name, value);
  }
  return response;
}
