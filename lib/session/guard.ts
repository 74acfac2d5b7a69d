import { type NextFetchEvent, type NextRequest, NextResponse } from "next/server";
import { consoleLog } from "../config/log";
import { warnIfOutOfReach } from "../config/out-of-reach";
import { parseUrl } from "../config/parse-url";
import { isPublic } from "../config/route-paths.mjs";
import { currentSettings, type Settings } from "../config/settings";
import { TURNSTILE_ORIGIN } from "../config/turnstile";
import { leadOnAfterSignOut } from "./after-sign-out";
import { contentSecurityPolicy, NONCE_HEADER, type Origins } from "./content-security-policy";
import { NO_STORE } from "./cookies";
import { FallThrough } from "./fall-through";
import { refuseLargeForm } from "./form-size";
import {
  actionRedirectHeaders,
  HIDDEN_SUFFIX,
  isFromRouter,
  isServerAction,
  LINK_SOURCE_HEADER,
  leadsToRoute,
  requestHeadersAfter,
  rewriteOf,
  withHeadersOf,
} from "./next-internals";
import {
  CONSENT_PAGE,
  DEVICE_PAGE,
  PATH_HEADER,
  pathWith,
  returnPathIn,
  SECOND_FACTOR_PAGE,
} from "./return-to";
import { SessionCookie } from "./session-cookie";
import { builtSiteFiles, decode, type Route, SiteMap } from "./site-map";

// A developer's copy of test/app/protection.test.ts may import it from here.
export { isPublic };

type Answer = Response | null | undefined | void;

export interface GuardOptions {
  /** Exact paths, or a folder and all below it as "/docs/*". */
  publicPaths: string[];
  /** Also opens app/(public), the files in public/ and metadata routes, and allows static pages. */
  publicSite?: boolean;
  /** Other sites that pages may use. */
  origins?: Origins;
  /** Who may show the pages in a frame, as in a Content-Security-Policy. */
  frameAncestors?: string;
  /**
   * Another middleware. It runs first, and the guard judges the path that it rewrites to. `route`
   * is what would serve the request as it came, such as "/blog/[slug]".
   */
  before?(request: NextRequest, event: NextFetchEvent, route?: string): Answer | Promise<Answer>;
}

/** withFoyer makes the rewrites in next.config.mjs skip a request that has this. */
const NO_REWRITE_HEADER = "x-foyer-no-rewrite";

/** The first of two checks: a genuine cookie, with no I/O. `requireUser()` then checks the row. */
export function createGuard({
  publicPaths,
  publicSite = false,
  origins = {},
  frameAncestors = "'none'",
  before,
}: GuardOptions): (request: NextRequest, event?: NextFetchEvent) => Promise<Response> {
  const policyFor = contentSecurityPolicy(origins, frameAncestors);
  const frames = [...(origins.frames ?? []), TURNSTILE_ORIGIN];
  const policyWithBotCheck = contentSecurityPolicy({ ...origins, frames }, frameAncestors);
  // An entry such as "/blog/[slug]" opens that route, and not the path that is spelt like it.
  const listedPaths = publicPaths.filter((entry) => !entry.includes("["));
  let sessionCookie: SessionCookie | undefined;
  let site: SiteMap | undefined;

  return async (request, event) => {
    const settings = currentSettings();
    sessionCookie ??= new SessionCookie(settings);
    if (publicSite) site ??= new SiteMap(builtSiteFiles(), publicPaths);
    const { pathname, search, locale } = request.nextUrl;
    const fallThrough = new FallThrough(request);
    const routesAt = (path: string | undefined): Route[] =>
      site && path !== undefined ? site.routesAt(path, fallThrough.mayPass) : [];
    const inApp = (address?: string | null): string | undefined =>
      pathInApp(address, request, settings);

    // With Next's `i18n` option, `pathname` has lost a locale that the App Router still sees.
    const asked = [...routesAt(pathname), ...(locale ? routesAt(inApp(request.url)) : [])];
    const { kind, pattern, mayBeStatic = false } = asked[0] ?? {};
    if (pathname === "/" && request.method === "GET" && !isFromRouter(request.headers)) {
      const onward = leadOnAfterSignOut(settings, request.headers, mayBeStatic);
      if (onward && !(await sessionCookie.read(request.headers, Date.now()))) return onward;
    }
    const isAsset = kind === "file" || kind === "metadata";
    const answer =
      (!isAsset && (await before?.(request, event as NextFetchEvent, pattern))) || undefined;
    if (answer && !leadsToRoute(answer)) return answer;

    const rewrite = rewriteOf(answer);
    const rewritten = inApp(rewrite);
    // A rewrite to another site has no path of ours, so there the path that was asked for counts.
    const path = rewritten ?? pathname;
    const routes = rewrite ? routesAt(rewritten) : asked;
    const route = routes.find((one) => !fallThrough.hasDeclined(one));
    const isOpen =
      route &&
      routes.every(
        ({ isPublic, tokenMethods }) => isPublic || tokenMethods?.includes(request.method),
      );
    // This step of a sign-in is as open as the login page, also where app/(public) is not.
    const isListed = isPublic(
      path === SECOND_FACTOR_PAGE && settings.twoFactor ? "/login" : path,
      listedPaths,
    );
    const headers = requestHeadersAfter(request, answer);
    const isIntercepted = site?.interceptsPrivately(path, headers.get(LINK_SOURCE_HEADER));
    const session =
      (!isListed || isIntercepted) && (await sessionCookie.read(request.headers, Date.now()));
    const mayGoAnywhere = isListed || session;

    const tooLarge = refuseLargeForm(request, route);
    if (tooLarge) return withHeadersOf(answer, tooLarge);

    let destination = rewrite;
    if (!mayGoAnywhere && !isOpen) {
      const isMissing = !route && (!rewrite || rewritten) && !isServerAction(request);
      const notFound = isMissing && site?.notFoundPathFor(path);
      if (!notFound) {
        if (process.env.NODE_ENV === "development") explain(request, path, publicSite);
        return withHeadersOf(answer, turnAway(request, settings));
      }
      destination = new URL(settings.basePath + notFound, request.url).href;
    } else if (!session && (site?.mayBePrivate(path + HIDDEN_SUFFIX, isListed) ?? true)) {
      // This holds Next to the URL that was judged, and not "/login.rsc", which a [slug] would take.
      destination ??= request.url;
    }

    const nonce = route?.mayBeStatic ? undefined : btoa(crypto.randomUUID());
    const avoidsInterception = isIntercepted && !session;
    if (avoidsInterception) headers.delete(LINK_SOURCE_HEADER);
    if (request.method === "GET" && isFromRouter(request.headers)) {
      // A <Link> keeps the policy of the page that it is on, and its URL has a hash of that page's.
      // Where either will not do, this reply makes Next load a new page.
      const [from] = routesAt(inApp(request.headers.get("referer")));
      if (avoidsInterception || (nonce && !rewrite && from?.mayBeStatic))
        return withHeadersOf(answer, new Response(null, { status: 204, headers: NO_STORE }));
    }

    // A site that could frame these could trick a user into the one click that lets it in.
    const mayBeFramed = ![CONSENT_PAGE, DEVICE_PAGE].some((page) => decode(path)?.startsWith(page));
    // A <Link> can bring the login page into any page that has a nonce, and then keeps that one's policy.
    const policy = (nonce && settings.turnstile ? policyWithBotCheck : policyFor)(
      nonce,
      mayBeFramed,
    );
    headers.set(PATH_HEADER, pathname + search);
    // Next takes the nonce for its own scripts from the policy.
    headers.set("content-security-policy", policy);
    headers.set(NONCE_HEADER, nonce ?? "");
    // Next compares a server action's Origin with this, so it has to be ours and not the client's.
    headers.set("x-forwarded-host", new URL(settings.origin).host);
    if (mayGoAnywhere) headers.delete(NO_REWRITE_HEADER);
    else headers.set(NO_REWRITE_HEADER, route?.kind === "file" ? "file" : "route");
    fallThrough.record(routes, headers);

    const init = { headers: answer?.headers, request: { headers } };
    const response = destination
      ? NextResponse.rewrite(destination, init)
      : NextResponse.next(init);
    response.headers.set("content-security-policy", policy);
    // A client can feign this, and must not get a page into a CDN with another page's policy.
    if (fallThrough.hasHappened) response.headers.set("cache-control", NO_STORE["cache-control"]);
    return response;
  };
}

/** Without the base path. Undefined for a URL outside the app. */
function pathInApp(
  address: string | null | undefined,
  request: NextRequest,
  { origin, basePath }: Settings,
): string | undefined {
  if (!address) return undefined;
  const url = parseUrl(address, request.url);
  const ours = [origin, request.nextUrl.origin, new URL(request.url).origin];
  if (!url || !ours.includes(url.origin) || !`${url.pathname}/`.startsWith(`${basePath}/`))
    return undefined;
  return url.pathname.slice(basePath.length) || "/";
}

function explain({ headers, method }: NextRequest, path: string, publicSite: boolean): void {
  const move = publicSite ? "put its file under app/(public)/, or " : "";
  const advice =
    publicSite && /^bearer +foyer_/i.test(headers.get("authorization") ?? "")
      ? `To take API tokens, its file needs \`export const ${method} = withToken(…)\`.`
      : `If it should be public, ${move}add it to publicPaths in middleware.ts.`;
  consoleLog("info", `Sign-in is needed for ${JSON.stringify(path)}. ${advice}`);
}

function turnAway(request: NextRequest, settings: Settings): Response {
  warnIfOutOfReach(consoleLog, settings, request.headers.get("host"));
  const path = request.nextUrl.pathname + request.nextUrl.search;
  if (path.startsWith("/api/")) {
    return Response.json(
      { error: "unauthenticated", message: "Please sign in to continue." },
      { status: 401, headers: NO_STORE },
    );
  }
  const loginUrl = settings.url + pathWith("/login", { returnTo: returnPathIn(path, settings) });
  if (isServerAction(request)) {
    return new Response(null, {
      status: 401,
      headers: { ...NO_STORE, ...actionRedirectHeaders(loginUrl) },
    });
  }
  return NextResponse.redirect(loginUrl, { status: 303, headers: NO_STORE });
}
