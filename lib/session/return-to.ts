import { parseUrl } from "../config/parse-url";
import type { Settings } from "../config/settings";

export const DEFAULT_AFTER_SIGN_IN = "/dashboard";
export const SECOND_FACTOR_PAGE = "/login/second-factor";
export const AUTHENTICATOR_PAGE = "/settings/authenticator";
export const CONSENT_PAGE = "/oauth/consent";
export const DEVICE_PAGE = "/oauth/device";
export const EMAIL_PAGE = "/settings/email";
export const PASSWORD_PAGE = "/settings/password";
/** How the middleware tells a page which path it is being asked for. */
export const PATH_HEADER = "x-foyer-path";
/** As a value in a query, which is the longest form that it takes in a header. */
const MAX_ENCODED_BYTES = 1500;
/** Returning to one of these would start another sign-in, or loop. */
const SIGN_IN_PATHS = /^\/(login|unavailable|api\/auth)(\/|$)/;

/** `value` if it is a place to return to, or else the page after sign-in. */
export function safeReturnTo(
  value: string | null | undefined,
  settings: Pick<Settings, "origin" | "basePath" | "afterSignIn">,
): string {
  return returnPathIn(value, settings) ?? settings.afterSignIn ?? DEFAULT_AFTER_SIGN_IN;
}

/** A path within the app, without the base path. Undefined for anything else. */
export function returnPathIn(
  value: string | null | undefined,
  { origin, basePath }: Pick<Settings, "origin" | "basePath">,
): string | undefined {
  const url = value && /^(\/|https?:)/.test(value) ? parseUrl(value, origin) : null;
  if (url?.origin !== origin) return undefined;
  if (url.searchParams.has("_rsc")) url.searchParams.delete("_rsc");

  const hasBasePath = `${url.pathname}/`.startsWith(`${basePath}/`);
  const path = (hasBasePath ? url.pathname.slice(basePath.length) : url.pathname) || "/";
  const target = path + url.search + url.hash;
  // "/.//host" parses to the path "//host", which a browser would read as another site.
  const isSafe = !path.startsWith("//") && !SIGN_IN_PATHS.test(path) && fitsInQuery(target);
  return isSafe ? target : undefined;
}

export function fitsInQuery(value: string): boolean {
  return new URLSearchParams({ "": value }).toString().length <= MAX_ENCODED_BYTES;
}

export function pathWith(path: string, params: Record<string, string | undefined>): string {
  const query = new URLSearchParams(
    Object.entries(params).flatMap(([name, value]) => (value ? [[name, value]] : [])),
  ).toString();
  return query ? `${path}?${query}` : path;
}

/** Whether a path, which may have a query, is this page or one below it. */
export function isWithin(path: string, page: string): boolean {
  return `${path.replace(/[?#].*/s, "")}/`.startsWith(`${page}/`);
}
