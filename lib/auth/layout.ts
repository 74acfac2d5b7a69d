// The entry point for the root layout. It needs no settings, since a build runs it with none.
import { headers } from "next/headers";
import { connection } from "next/server";
import { Fragment, Suspense } from "react";
import { cleanEnvironment } from "../config/environment";
import { withPlatformUrl } from "../config/platform-url";
import { type ImpersonationNotice, noticeFor } from "../http/impersonation-notice";
import { isRenderedPerRequest } from "../http/per-request";
import { currentApp } from "../runtime/current-app";
import { NONCE_HEADER } from "../session/content-security-policy";

export { type ImpersonationNotice, isRenderedPerRequest };

/** Every page but a public one needs its request's CSP nonce, and so cannot be made ahead of time. */
export async function renderPerRequestUnlessPublic(): Promise<void> {
  if (isRenderedPerRequest()) await connection();
}

/** For an inline script. Undefined on a page that may be static, whose policy needs none. */
export async function scriptNonce(): Promise<string | undefined> {
  if (!isRenderedPerRequest()) return undefined;
  return (await headers()).get(NONCE_HEADER) || undefined;
}

/**
 * What the banner starts with: null if it has nothing to say yet, and undefined if it never will have.
 * A page that may be static cannot know, and leaves that to the browser.
 */
export async function impersonationNotice(): Promise<ImpersonationNotice | null | undefined> {
  if (!isRenderedPerRequest()) return null;
  const sent = await headers();
  const app = currentApp();
  // The page itself reports an outage.
  const notice = await noticeFor(app, sent).catch(() => null);
  return notice ?? (app.settings.impersonation ? null : undefined);
}

/**
 * Goes around the whole document. With `cacheComponents`, Next builds a page that waits for its
 * request only if it finds a Suspense boundary there. Without, one would cost pages their status.
 */
export const RequestBoundary = process.env.FOYER_CACHE_COMPONENTS ? Suspense : Fragment;

/** For `metadataBase`. A static page gets the value that the build had. */
export function siteUrl(): URL {
  const { AUTH_URL = "" } = withPlatformUrl(cleanEnvironment(process.env));
  const { origin } = URL.parse(AUTH_URL) ?? new URL("http://localhost:3000");
  return new URL(process.env.FOYER_BASE_PATH ?? "", origin);
}

export { getTranslator } from "../http/page-language";
