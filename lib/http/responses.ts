import { english, type Translator } from "../messages/translator";
import { type ExactCode, isExactCode, messageFor } from "../protocol/error-codes";
import { NO_STORE } from "../session/cookies";
import { escapeHtml, htmlPage } from "./html-page";

const STATUS: Partial<Record<ExactCode, number>> = {
  unauthenticated: 401,
  second_factor_required: 401,
  cross_site_request: 403,
  impersonating: 403,
  provider_unknown: 404,
  feature_off: 404,
  request_too_large: 413,
  rate_limited: 429,
  internal_error: 500,
  store_unavailable: 503,
};

/** nginx takes 4 kB of response headers. The rest is left for those that Next and the developer add. */
const MAX_REDIRECT_BYTES = 3000;

/** A 303 or, where its headers would be too large for a proxy, a page that moves on by itself. */
export function redirect(target: string, cookies: string[] = []): Response {
  const location = isOnNetlify() ? withOwnQuery(target) : target;
  const response =
    [location, ...cookies].join("set-cookie: ").length > MAX_REDIRECT_BYTES
      ? onwardPage(location)
      : new Response(null, { status: 303, headers: { ...NO_STORE, location } });
  for (const cookie of cookies) response.headers.append("set-cookie", cookie);
  return response;
}

/** Its functions have this global. It sets the variable for builds alone, but a developer can too. */
function isOnNetlify(): boolean {
  return "Netlify" in globalThis || Boolean(process.env.NETLIFY);
}

/** Netlify copies the request's query, such as a callback's code, onto a redirect that has none. */
function withOwnQuery(location: string): string {
  const url = URL.parse(location);
  if (!url || url.search) return location;
  url.search = "from=auth";
  return url.href;
}

/** It shows only where it leads, and so is in no language. */
function onwardPage(location: string): Response {
  const [url, { host }] = [escapeHtml(location), new URL(location)];
  // This page's address may hold a code, which the next page must not get as its referrer.
  return htmlPage(
    english,
    "…",
    `<meta name="referrer" content="no-referrer"><meta http-equiv="refresh" content="0; url=${url}"><a href="${url}">${escapeHtml(host)}</a>`,
  );
}

export function json(body: unknown, status = 200, headers: Record<string, string> = {}): Response {
  return new Response(JSON.stringify(body), {
    status,
    headers: { ...NO_STORE, "content-type": "application/json", ...headers },
  });
}

export function empty(status: number): Response {
  return new Response(null, { status, headers: NO_STORE });
}

export function refusal(code: ExactCode, headers?: Record<string, string>): Response {
  return json({ error: code, message: messageFor(code) }, STATUS[code] ?? 400, headers);
}

/** The code of a `refusal`. */
export async function errorCodeIn(response: Response): Promise<ExactCode | undefined> {
  const { error, message } = await response
    .clone()
    .json()
    .catch(() => ({}));
  // An OAuth error has no message, and may have the name of one of ours.
  return message && isExactCode(error) ? error : undefined;
}

/** Puts a refusal in the visitor's language. Someone who followed a link or sent a form gets no JSON. */
export async function readable(
  request: Request,
  response: Response,
  t: Translator,
): Promise<Response> {
  const error = await errorCodeIn(response);
  if (!error) return response;
  const message = t.error(error);
  if (request.headers.get("sec-fetch-dest") !== "document")
    return new Response(JSON.stringify({ error, message }), response);
  const page = new Response(`${message}\n\n${error}\n`, response);
  page.headers.set("content-type", "text/plain; charset=utf-8");
  return page;
}
