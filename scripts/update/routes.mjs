// What keeps an update from opening or breaking one of the developer's routes.

export const GUARD_FILES = ["middleware.ts", "proxy.ts", "middleware.js", "proxy.js"];
export const ROOT_LAYOUT = "app/layout.tsx";

const STRING = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/.source;
const STRING_OR_COMMENT = new RegExp(`(${STRING})|//.*|/\\*[^]*?\\*/`, "g");
const ACCESS_SETTING = new RegExp(
  `\\b(?:createGuard|publicSite|publicPaths|matcher|before)\\b(?:(?:: string\\[\\])?\\s*[:=]\\s*(?:\\[(?:${STRING}|[^\\]])*\\]|[^,}\\n]*))?`,
  "g",
);

/**
 * All that a middleware's source says about who gets in, as a text to compare.
 * @type {(source: string) => string}
 */
export function accessSettingsIn(source) {
  const settings = source.replace(STRING_OR_COMMENT, "$1").match(ACCESS_SETTING) ?? [];
  return settings
    .join(";")
    .replace(/,\s*\]/g, "]")
    .replace(/\s/g, "");
}

/**
 * Without `publicSite`, the guard asks for a nonce on every page, which a static page cannot have.
 * So a root layout that rendered every page per request has to go on doing so. Returns
 * the new layout with that added, if it needs it.
 * @type {(oldLayout: string, newLayout: string) => string | undefined}
 */
export function layoutPerRequest(oldLayout, newLayout) {
  const rendersPerRequest = /^\s*await connection\(\)|^export const dynamic\b/m;
  if (!rendersPerRequest.test(oldLayout) || rendersPerRequest.test(newLayout)) return undefined;
  return `${newLayout}
// Every page needs its request's CSP nonce. Remove this if you set publicSite in the middleware.
export const dynamic = "force-dynamic";
`;
}

/** @type {(path: string) => boolean} */
export function isPublicFile(path) {
  return path.startsWith("public/") || (/\/\(public\)\//.test(path) && !/\(protected\)/.test(path));
}

/**
 * The segments of the URL that a page or route handler serves.
 * @type {(path: string) => string[] | undefined}
 */
export function routeOf(path) {
  const [, folder] = /^app\/(.*\/|)(?:page|route)\.(?:[jt]sx?|mdx?)$/.exec(path) ?? [];
  if (folder === undefined || /(^|\/)[_@]/.test(folder)) return undefined;
  return folder.split("/").filter((name) => name && !/^\(.*\)$/.test(name));
}

/**
 * Whether Next refuses to build with both files: they serve one URL, or give one dynamic segment
 * two names.
 * @type {(path: string, otherPath: string) => boolean}
 */
export function routesClash(path, otherPath) {
  const [route, other] = [routeOf(path), routeOf(otherPath)];
  if (!route || !other) return false;
  const fork = route.findIndex((segment, index) => segment !== other[index]);
  if (fork < 0) return route.length === other.length;
  const pair = [route[fork] ?? "", other[fork] ?? ""];
  return [/^\[[^.[]/, /^\[+\.{3}/].some((form) => pair.every((segment) => form.test(segment)));
}

/**
 * Whether the route in `path` would answer at URLs that a dynamic route in `otherPath` serves now.
 * Next prefers a plain segment to `[one]`, and that to `[...many]`.
 * @type {(path: string, otherPath: string) => boolean}
 */
export function takesUrlsFrom(path, otherPath) {
  const [route, other] = [routeOf(path), routeOf(otherPath)];
  if (!route || !other) return false;
  let isPreferred = false;
  for (const [index, segment] of route.entries()) {
    const rival = other[index];
    if (rival === undefined) return false;
    const [own, theirs] = [breadthOf(segment), breadthOf(rival)];
    if (own + theirs === 0 ? segment !== rival : !isPreferred && own > theirs) return false;
    isPreferred ||= own < theirs;
    if (Math.max(own, theirs) === 2) return isPreferred;
  }
  return isPreferred && other.slice(route.length).every((segment) => segment.startsWith("[["));
}

/** @type {(segment: string) => number} */
function breadthOf(segment) {
  return /^\[+\.{3}/.test(segment) ? 2 : Number(segment.startsWith("["));
}
