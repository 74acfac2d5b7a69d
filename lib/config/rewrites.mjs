// Next rewrites and picks a route after the guard has run. This keeps it to what the guard judged.
import { DEAD_END_PATH } from "./next-internals.mjs";

/**
 * @typedef {Awaited<ReturnType<NonNullable<import("next").NextConfig["rewrites"]>>>} Rewrites
 * @typedef {Extract<Rewrites, unknown[]>} RewriteList
 * @typedef {import("./site-files.mjs").SiteFiles} SiteFiles
 */

/** The guard sets this on a request that it let in for one route, or one "file", only. */
const MARK = /** @type {const} */ ({ type: "header", key: "x-foyer-no-rewrite" });

/** @type {(own: Rewrites, site: SiteFiles) => Rewrites} */
export function guardedRewrites(own, site) {
  if (Array.isArray(own)) return [...unlessMarked(own), ...deadEnds(site)];
  return {
    beforeFiles: unlessMarked(own.beforeFiles),
    afterFiles: [...unlessMarked(own.afterFiles), ...deadEnds(site)],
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
 * @type {(site: SiteFiles) => RewriteList}
 */
function deadEnds({ files, routes }) {
  const patterns = routes
    .map(({ folder }) => folder.replace(/\/(\([^/]*\)|@[^/]*)(?=\/|$)/g, "").replace(/%5F/gi, "_"))
    .filter((pattern) => pattern.includes("["));
  /** @type {(path: string) => boolean} */
  const mayBeCaught = (path) =>
    patterns.some((pattern) => path.startsWith(pattern.slice(0, pattern.indexOf("["))));
  const signInRoutes = patterns
    .filter((pattern) => pattern.startsWith("/api/auth/"))
    .map((pattern) => `(?!${sourceOf(pattern.slice("/api/auth/".length))}/?$)`);

  /** @type {RewriteList} */
  const list = [];
  // A file that the build saw may be missing from the server.
  if (files.some(mayBeCaught))
    list.push({ source: "/(.*)", has: [{ ...MARK, value: "file" }], destination: DEAD_END_PATH });
  // The middleware's matcher skips these paths.
  if (mayBeCaught("/_next/static/"))
    list.push({ source: "/_next/static/(.*)", destination: DEAD_END_PATH });
  if (mayBeCaught("/api/auth/")) {
    list.push({ source: `/api/auth/(${signInRoutes.join("")}.*)`, destination: DEAD_END_PATH });
    list.push({ source: "/api/(me|health)", destination: DEAD_END_PATH });
  }
  return list;
}

/** @type {(pattern: string) => string} */
function sourceOf(pattern) {
  return pattern
    .replace(/\/?\[\[\.{3}[^/]*/, "(?:/.*)?")
    .replace(/\[\.{3}[^/]*/, ".+")
    .replace(/\[[^/]*\]/g, "[^/]+");
}
