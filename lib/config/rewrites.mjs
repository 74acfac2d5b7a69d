// Next rewrites and picks a route after the guard has run. This keeps it to what the guard judged.
import { DEAD_END_PATH } from "./next-internals.mjs";
import { patternOfRoute } from "./route-paths.mjs";

/**
 * @typedef {Awaited<ReturnType<NonNullable<import("next").NextConfig["rewrites"]>>>} Rewrites
 * @typedef {Extract<Rewrites, unknown[]>} RewriteList
 * @typedef {{ beforeFiles: RewriteList, afterFiles: RewriteList }} Stages
 * @typedef {import("./site-files.mjs").SiteFiles} SiteFiles
 */

/** The guard sets this on a request that it let in for one route, or one "file", only. */
const MARK = /** @type {const} */ ({ type: "header", key: "x-foyer-no-rewrite" });

/**
 * `isApiAtRisk` says that the middleware skips /api, and that a private route could answer there.
 * @type {(own: Rewrites, site: SiteFiles, isApiAtRisk: boolean) => Rewrites}
 */
export function guardedRewrites(own, site, isApiAtRisk) {
  const { beforeFiles, afterFiles } = deadEnds(site, isApiAtRisk);
  if (Array.isArray(own) && beforeFiles.length === 0) return [...unlessMarked(own), ...afterFiles];
  const stages = Array.isArray(own) ? { afterFiles: own } : own;
  return {
    beforeFiles: [...unlessMarked(stages.beforeFiles), ...beforeFiles],
    afterFiles: [...unlessMarked(stages.afterFiles), ...afterFiles],
    fallback: unlessMarked(stages.fallback),
  };
}

/** @type {(list?: RewriteList) => RewriteList} */
function unlessMarked(list = []) {
  return list.map((rewrite) => ({ ...rewrite, missing: [...(rewrite.missing ?? []), MARK] }));
}

/**
 * Where Next finds no file or fixed route, it tries the routes with parameters. These rewrites come
 * in between. Each costs time on every request, so a site gets only those that it needs.
 * @type {(site: SiteFiles, isApiAtRisk: boolean) => Stages}
 */
function deadEnds({ files, routes }, isApiAtRisk) {
  const patterns = routes.map(patternOfRoute).filter((pattern) => pattern.includes("["));
  /** @type {(path: string) => boolean} */
  const mayBeCaught = (path) =>
    patterns.some((pattern) => path.startsWith(pattern.slice(0, pattern.indexOf("["))));

  /** @type {RewriteList} */
  const list = [];
  // A file that the build saw may be missing from the server.
  if (files.some(mayBeCaught))
    list.push({ source: "/(.*)", has: [{ ...MARK, value: "file" }], destination: DEAD_END_PATH });
  // The middleware's matcher skips these paths.
  if (mayBeCaught("/_next/static/"))
    list.push({ source: "/_next/static/(.*)", destination: DEAD_END_PATH });
  if (isApiAtRisk) return fence("api", patterns, list);
  if (!mayBeCaught("/api/auth/")) return { beforeFiles: [], afterFiles: list };
  list.push({ source: "/api/(me|health)", destination: DEAD_END_PATH });
  return fence("api/auth", patterns, list);
}

/**
 * Lets no URL in a folder reach a route outside it. A rewrite ignores case and a route does not, so
 * each of the folder's routes is rewritten to its own spelling. An exception for it would leak.
 * @type {(folder: string, patterns: string[], earlier: RewriteList) => Stages}
 */
function fence(folder, patterns, earlier) {
  const capitals = folder.toUpperCase();
  // Both, since a project may set `caseSensitiveRoutes`.
  const start = `/(${folder}|${capitals})`;
  const toThemselves = patterns
    .filter((pattern) => pattern.startsWith(`/${folder}/`))
    .map(withParameters)
    .map((path) => ({ source: start + path.slice(folder.length + 1), destination: path }));
  return {
    // Next takes "/api/%6De" for a fixed route, skips the later rewrites, and then serves it from a
    // route with parameters. In capitals, it finds no fixed route.
    beforeFiles: [{ source: `/${folder}/:rest(.*%.*)`, destination: `/${capitals}/:rest` }],
    afterFiles: [
      ...earlier,
      ...toThemselves,
      { source: `${start}/(.*)`, destination: DEAD_END_PATH },
    ],
  };
}

/** @type {(pattern: string) => string} */
function withParameters(pattern) {
  const segments = pattern.split("/").map((segment, index) => {
    if (/^\[\[\.{3}[^[\]]+\]\]$/.test(segment)) return `:p${index}*`;
    if (/^\[\.{3}[^[\]]+\]$/.test(segment)) return `:p${index}+`;
    if (/^\[[^[\]]+\]$/.test(segment)) return `:p${index}`;
    return segment.replace(/[:(){}*+?]/g, "\\$&");
  });
  return segments.join("/");
}
