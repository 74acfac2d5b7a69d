// A resource (RFC 8707) is a URL. A token that is for one works there and at every path below it.
import type { Settings } from "../../config/settings";

export const RESOURCE_METADATA_PATH = "/.well-known/oauth-protected-resource";
export const MAX_RESOURCE_LENGTH = 1000;

/** With its host in lower case, and no query or final slash. Undefined if it cannot be a resource. */
export function canonicalResource(text: string): string | undefined {
  const url = text.length <= MAX_RESOURCE_LENGTH && !text.includes("#") && URL.parse(text);
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password) return undefined;
  return url.origin + url.pathname.replace(/\/$/, "");
}

export function covers(resource: string, url: string): boolean {
  return `${url}/`.startsWith(`${resource}/`);
}

/** What was asked for, below the app's URL: Next takes the base path off for a handler. */
export function pathOf(request: Request): string {
  return new URL(request.url).pathname.replace(/\/$/, "");
}

/** Where a client learns how to get a token for this request (RFC 9728). */
export function resourceMetadataUrl(request: Request, settings: Settings): string {
  const path = pathOf(request);
  const fits = settings.url.length + path.length <= MAX_RESOURCE_LENGTH;
  return settings.url + RESOURCE_METADATA_PATH + (fits ? path : "");
}
