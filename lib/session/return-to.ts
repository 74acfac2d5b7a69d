import type { Settings } from "../config/settings";

export const DEFAULT_RETURN_TO = "/dashboard";
/** How the middleware tells a page which path it is being asked for. */
export const PATH_HEADER = "x-foyer-path";
const MAX_LENGTH = 1500;
/** Returning to one of these would start another sign-in, or loop. */
const SIGN_IN_PATHS = /^\/(login|unavailable|api\/auth)(\/|$)/;

/** A path within the app, without the base path. Anything else becomes the default. */
export function safeReturnTo(
  value: string | null | undefined,
  { origin, basePath }: Pick<Settings, "origin" | "basePath">,
): string {
  const url = value && /^(\/|https?:)/.test(value) ? URL.parse(value, origin) : null;
  if (url?.origin !== origin) return DEFAULT_RETURN_TO;
  if (url.searchParams.has("_rsc")) url.searchParams.delete("_rsc");

  const hasBasePath = `${url.pathname}/`.startsWith(`${basePath}/`);
  const path = (hasBasePath ? url.pathname.slice(basePath.length) : url.pathname) || "/";
  const target = path + url.search + url.hash;
  // "/.//host" parses to the path "//host", which a browser would read as another site.
  const isSafe =
    !path.startsWith("//") &&
    !SIGN_IN_PATHS.test(path) &&
    JSON.stringify(target).length <= MAX_LENGTH;
  return isSafe ? target : DEFAULT_RETURN_TO;
}

export function pathWith(path: string, params: Record<string, string | undefined>): string {
  const query = new URLSearchParams(
    Object.entries(params).flatMap(([name, value]) => (value ? [[name, value]] : [])),
  );
  return query.size > 0 ? `${path}?${query}` : path;
}
