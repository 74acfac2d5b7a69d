import type { Settings } from "../config/settings";
import { readCapped } from "../protocol/body";
import { cleanText } from "../protocol/claims";
import { AuthError, quote } from "../protocol/errors";
import { addressOf } from "../rate-limits/client-address";
import type { RequestHeaders } from "../session/cookies";
import { isFromRouter, isRouterPrefetch } from "../session/next-internals";
import { MAX_FORM_BYTES, requireWithinLimits } from "./field-limits";

const read = new WeakMap<Request, Promise<URLSearchParams>>();

/** The form of a POST, over the query, with the length of each field checked. */
export async function paramsOf(request: Request): Promise<URLSearchParams> {
  const params = await fieldsOf(request);
  requireWithinLimits(params);
  return params;
}

/** The same with only the size of the whole checked. It can be called more than once for a request. */
export async function fieldsOf(request: Request): Promise<URLSearchParams> {
  if (!read.has(request)) read.set(request, readFields(request));
  return new URLSearchParams(await read.get(request));
}

async function readFields(request: Request): Promise<URLSearchParams> {
  const params = new URL(request.url).searchParams;
  if (request.method !== "POST") return params;

  const body = await readCapped(request, MAX_FORM_BYTES);
  if (body === undefined) throw new AuthError("request_too_large", `over ${MAX_FORM_BYTES} bytes`);
  const form = new URLSearchParams(body);
  return new URLSearchParams([...form, ...[...params].filter(([name]) => !form.has(name))]);
}

/** Browsers set both headers themselves. A request with neither is refused. */
export function isFromOurSite(headers: RequestHeaders, settings: Settings): boolean {
  const [origin, site] = [headers.get("origin"), headers.get("sec-fetch-site")];
  if (site === null) return origin === settings.origin;
  return (
    site === "same-origin" && (origin === null || origin === "null" || origin === settings.origin)
  );
}

export function requireOurSite(request: Request, settings: Settings): void {
  if (isFromOurSite(request.headers, settings)) return;
  const origin = quote(request.headers.get("origin"));
  throw new AuthError(
    "cross_site_request",
    `it came from ${origin}, and AUTH_URL is ${settings.url}`,
  );
}

export function isPrefetch({ headers }: Request): boolean {
  const purpose =
    headers.get("sec-purpose") ?? headers.get("purpose") ?? headers.get("x-moz") ?? "";
  return purpose.includes("prefetch") || isRouterPrefetch(headers);
}

export function isNavigation({ headers, method }: Request): boolean {
  const destination = headers.get("sec-fetch-dest") ?? "document";
  return (
    method !== "HEAD" && !isFromRouter(headers) && ["document", "iframe"].includes(destination)
  );
}

/** Where a request has come from, for devices, activity and the trail. */
export function senderOf(
  headers: RequestHeaders,
  settings: Settings,
): { userAgent: string; clientAddress?: string } {
  return {
    userAgent: userAgentOf(headers),
    clientAddress: addressOf(headers, settings.trustedProxies),
  };
}

export function userAgentOf(headers: RequestHeaders): string {
  return cleanText(headers.get("user-agent") ?? "");
}
