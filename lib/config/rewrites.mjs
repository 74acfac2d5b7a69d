// Next rewrites and picks a route after the guard has run. This keeps it to what the guard judged.
import { DEAD_END_PATH } from "./next-internals.mjs";
import { patternOfRoute } from "./route-paths.mjs";

/**
 * @typedef {Awaited<ReturnType<NonNullable<import("next").NextConfig["rewrites"]>>>} Rewrites
 * @typedef {Extract<Rewrites, unknown[]>} RewriteList
 * @typedef {import("./site-files.mjs").SiteFiles} SiteFiles
 */

/** The guard sets this on a request that it let in for one route, or one "file", only. */
const MARK = /** @type {const} */ ({ type: "header", key: "x-foyer-no-rewrite" });

/**
 * `isApiAtRisk` says that the middleware skips /api, and that a private route could answer there.
 * @type {(own: Rewrites, site: SiteFiles, isApiAtRisk: boolean) => Rewrites}
 */
export function guardedRewrites(own, site, isApiAtRisk) {
  if (Array.isArray(own)) return [...unlessMarked(own), ...deadEnds(site, isApiAtRisk)];
  return {
    beforeFiles: unlessMarked(own.beforeFiles),
    afterFiles: [...unlessMarked(own.afterFiles), ...deadEnds(site, isApiAtRisk)],
    fallback: unlessMarked(own.fallback),
  };
}

/** @type {(list?: RewriteList) => RewriteList} */
function unlessMarked(list = []) {
  return list.map((rewrite) => ({ ...rewrite, missing: [...(rewrite.missing ?? []), MARK] }));
}

/**
 * Where Next finds no file or fixed route, it tries the routes with parameters. These rewrites come
 * in between. Each costs time on every request, so a site gets only those that it needs.
 * @type {(site: SiteFiles, isApiAtRisk: boolean) => RewriteList}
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
  if (mayBeCaught("/_next/static/")) list.push(...fence("/_next/static/", []));
  if (isApiAtRisk) list.push(...fence("/api/", patterns));
  else if (mayBeCaught("/api/auth/")) {
    list.push(...fence("/api/auth/", patterns));
    list.push({ source: "/api/(me|health)", destination: DEAD_END_PATH });
  }
  return list;
}

/**
 * Lets no URL in a folder reach a route outside it. A rewrite ignores case and a route does not, so
 * each of the folder's routes is rewritten to its own spelling. An exception for it would leak.
 * @type {(folder: string, patterns: string[]) => RewriteList}
 */
function fence(folder, patterns) {
  return [
    ...patterns.filter((pattern) => pattern.startsWith(folder)).map(rewriteToItself),
    { source: `${folder}(.*)`, destination: DEAD_END_PATH },
  ];
}

/** @type {(pattern: string) => RewriteList[number]} */
function rewriteToItself(pattern) {
  const segments = pattern.split("/").map((segment, index) => {
    if (/^\[\[\.{3}[^[\]]+\]\]$/.test(segment)) return `:p${index}*`;
    if (/^\[\.{3}[^[\]]+\]$/.test(segment)) return `:p${index}+`;
    if (/^\[[^[\]]+\]$/.test(segment)) return `:p${index}`;
    return segment.replace(/[:(){}*+?]/g, "\\$&");
  });
  return { source: segments.join("/"), destination: segments.join("/") };
}
