// What could be reached outside the middleware with no check, and what to do about each.
import { join } from "node:path";
import { isInPublicGroup, isPublic, isUnderApi, patternOfRoute } from "../route-paths.mjs";
import { METHODS, unguardedMethods } from "./guards.mjs";

/**
 * @typedef {import("../site-files.mjs").RouteFile} RouteFile
 * @typedef {import("../site-files.mjs").SiteFiles} SiteFiles
 * @typedef {import("../rewrites.mjs").RewriteList} RewriteList
 * @typedef {import("./middleware.mjs").Middleware} Middleware
 * @typedef {import("./values.mjs").Values} Values
 * @typedef {{ what: string, advice: string }} Fault
 */

/** @type {(faults: Fault[], middleware: Middleware, project: Values) => string} */
export function describeFaults(faults, { name }, { sources }) {
  return [
    // The bundler never gets to report these.
    ...sources.syntaxErrors.map((error) => `Mend this first. Foyer cannot read ${error}`),
    `The matcher in ${name} may leave these out, and Foyer cannot prove that they check who calls:`,
    ...faults.map(({ what, advice }) => `  ${what}\n    ${advice.replaceAll("\n", "\n    ")}`),
    "docs/handlers.md explains what Foyer can prove.",
  ].join("\n\n");
}

/** @type {(project: Values, middleware: Middleware, route: RouteFile) => Fault[]} */
export function faultsOfRoute(project, middleware, route) {
  const { kind, file } = route;
  const pattern = patternOfRoute(route);
  if (middleware.covers(pattern) || (kind !== "handler" && !isUnderApi(pattern))) return [];
  const keep = `add "${matcherEntryFor(pattern)}" to the matcher`;
  const open = `If anyone may call it, add "${pattern}" to publicPaths.`;
  if (kind === "page")
    return [
      { what: file, advice: `A page needs the middleware. Move it out of /api, or ${keep}.` },
    ];
  if (isOpen(route, middleware)) return [];
  if (kind !== "handler") {
    const advice = `Foyer's guards cannot wrap it. Make it a route.ts that uses withUser, or ${keep}.`;
    return [{ what: file, advice: `${advice}\n${open}` }];
  }

  const methods = unguardedMethods(project, join(project.sources.root, file));
  if (methods.length === 0) return [];
  const isUnread = methods.length === METHODS.length;
  const advice = [
    isUnread && "Export each method by name, with no CommonJS and no `export *` from a package.",
    `Write: export const ${methods[0]} = withUser(async (request, user) => …)`,
    `For API tokens, use withToken("scope", …). Both come from "@/lib/auth", and go outermost.`,
    methods.includes("OPTIONS") &&
      "A CORS preflight has no credentials, so for that write: export const OPTIONS = tokenPreflight",
    middleware.publicSite ? open.replace("add", "move it into a (public) folder, or add") : open,
  ];
  return [{ what: `${file}: ${methods.join(", ")}`, advice: advice.filter(Boolean).join("\n") }];
}

/** @type {(middleware: Middleware, site: SiteFiles) => Fault[]} */
export function faultsOfSite(middleware, { files, routes }) {
  if (!middleware.skipsApi) return [];
  const { publicSite, publicPaths, keptPaths } = middleware;
  const privateFiles = files
    .filter((path) => isUnderApi(path) && !publicSite)
    .filter((path) => !isPublic(path, [...publicPaths, ...keptPaths]))
    .map((path) => ({
      what: `public${path}`,
      advice: `Move it out of /api, or add "${path}" to publicPaths.`,
    }));

  // Rewrites keep such a route out of /api, but cannot do so in these two cases.
  const catcher = routeThatCatchesApi(middleware, routes);
  if (!catcher) return privateFiles;
  const risk = `A request could go on to ${catcher.file} without the middleware.`;
  const declining = routes
    .filter((route) => route.mayFallThrough && /^\/api\/.*\[/.test(patternOfRoute(route)))
    .map(({ file }) => ({
      what: file,
      advice: `${risk} Remove dynamicParams and \`export *\`, and answer 404 in the handler.`,
    }));
  const kept = keptPaths.map((path) => ({
    what: `${path.replace(/\*$/, ":path*")} in the matcher`,
    advice: `${risk} Remove the entry, and guard its routes or move them out of /api.`,
  }));
  return [...privateFiles, ...declining, ...kept];
}

/**
 * A private route such as "/[locale]/reports", which Next would also serve at "/api/reports".
 * @type {(middleware: Middleware, routes: RouteFile[]) => RouteFile | undefined}
 */
export function routeThatCatchesApi(middleware, routes) {
  return routes.find((route) => /^\/\[/.test(patternOfRoute(route)) && !isOpen(route, middleware));
}

/** @type {(middleware: Middleware, site: SiteFiles, rewrites: RewriteList) => Fault[]} */
export function faultsOfRewrites(middleware, { routes }, rewrites) {
  const { skipsApi, publicPaths, keptPaths } = middleware;
  // Next looks for a rewrite's destination among all the routes, before Foyer's rewrites have a say.
  const catcher = routeThatCatchesApi(middleware, routes);
  const otherwise = catcher
    ? `or with a redirect. It could go on to ${catcher.file}`
    : "or lead it to one under /api";
  // What a rewrite leads to under /api is proven, unless it relies on the middleware.
  /** @type {(destination: string) => boolean} */
  const isProven = (destination) =>
    !catcher &&
    destination.startsWith("/api/") &&
    !destination.includes("..") &&
    !keptPaths.some((kept) => overlaps(destination, kept));
  return rewrites
    .filter(({ source }) => skipsApi && mayMatchUnderApi(source))
    .filter(({ source, destination }) => !isListed(source, publicPaths) && !isProven(destination))
    .map(({ source }) => ({
      what: `The rewrite of ${source} in next.config.mjs`,
      advice: isUnderApi(source)
        ? `Replace it with a handler that uses withUser, ${otherwise}.\nIf anyone may call it, add "${listEntryFor(source)}" to publicPaths.`
        : `Its source can match a path under /api. Rule that out, as in "/:path((?!api/).*)",\nor "/:name((?!api/)[^/]+)" for one segment.`,
    }));
}

/** @type {(route: RouteFile, middleware: Middleware) => boolean} */
function isOpen(route, { publicSite, publicPaths }) {
  const pattern = patternOfRoute(route);
  // Without publicSite the guard knows no routes, so an entry such as "/blog/[slug]" opens nothing.
  const listed = publicPaths.filter((entry) => publicSite || !entry.includes("["));
  const isInGroup = publicSite && route.kind !== "pages-router" && isInPublicGroup(route.folder);
  return isInGroup || isPublic(pattern, listed);
}

/** @type {(pattern: string) => string} */
function matcherEntryFor(pattern) {
  return pattern.replace(/\/[^/]*\[.*/, "/:path*");
}

/**
 * The part of a rewrite's source or destination that comes before its first parameter.
 * @type {(path: string) => string}
 */
function fixedPartOf(path) {
  return path.replace(/[:({*+?#\\].*/s, "");
}

/** @type {(source: string) => string} */
function listEntryFor(source) {
  const fixed = fixedPartOf(source);
  return fixed === source ? source : fixed.replace(/[^/]*$/, "*");
}

/** @type {(source: string, publicPaths: string[]) => boolean} */
function isListed(source, publicPaths) {
  return isPublic(listEntryFor(source), publicPaths);
}

/** @type {(destination: string, kept: string) => boolean} */
function overlaps(destination, kept) {
  const start = fixedPartOf(destination).replace(/\/$/, "");
  return kept.startsWith(start) || isPublic(start, [kept]);
}

/**
 * Errs towards yes. A first segment rules /api out by a list of words, or by a lookahead.
 * @type {(source: string) => boolean}
 */
function mayMatchUnderApi(source) {
  // Rewrites ignore case.
  const fixed = fixedPartOf(source).toLowerCase();
  if (fixed === source.toLowerCase()) return isUnderApi(fixed);
  if (!"/api/".startsWith(fixed)) return fixed.startsWith("/api/");
  const [, words] = /^\/(?::\w+)?\(([\w|-]+)\)(?:\/[^:({]|\/:\w+|$)/.exec(source) ?? [];
  if (words) return words.toLowerCase().split("|").includes("api");
  const [, ruledOut] = /^\/(?::\w+)?\(\(\?!([^()]*)\)[^|()]*\)(?:[*+]?$|\/|\+)/.exec(source) ?? [];
  return !ruledOut?.split("|").some((start) => /^api\/?$/.test(start));
}
