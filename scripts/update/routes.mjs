// What keeps an update from opening or breaking one of the developer's routes.

export const GUARD_FILES = ["middleware.ts", "proxy.ts", "middleware.js", "proxy.js"];
export const ROOT_LAYOUT = "app/layout.tsx";

const STRING = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/.source;
const STRING_OR_COMMENT = new RegExp(`(${STRING})|//.*|/\\*[^]*?\\*/`, "g");
const ACCESS_SETTING = new RegExp(
  `\\b(?:createGuard|publicSite|publicPaths|matcher|provenHandlers|before)\\b(?:(?:: string\\[\\])?\\s*[:=]\\s*(?:\\[(?:${STRING}|[^\\]])*\\]|[^,}\\n]*))?`,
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
 * How to let handlers skip the middleware, for a project that has not decided.
 * @type {(name: string, source: string) => string | undefined}
 */
export function handlersAdvice(name, source) {
  if (accessSettingsIn(source).includes("provenHandlers")) return undefined;
  return `Your handlers under /api can answer about twice as fast, and the build can prove that each checks who calls.
To opt in, add the first line to ${name}, and put api/ in place of the api/… paths that its matcher skips:
  export const provenHandlers = true;
  matcher: ["/", "/((?!api/|_next/static/|_next/image$).*)"],
To stay as you are, and see this no more, add that line with false. See docs/handlers.md.`;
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
