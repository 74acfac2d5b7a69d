// The entry point for the root layout. It needs no settings, since a build runs it with none.
import { connection } from "next/server";
import { cleanEnvironment } from "../config/environment";
import { withPlatformUrl } from "../config/platform-url";
import { pageBeingRendered } from "../session/next-internals";
import { mayPrerender } from "../session/site-map";

/** Every page but a public one needs its request's CSP nonce, and so cannot be made ahead of time. */
export async function renderPerRequestUnlessPublic(): Promise<void> {
  if (!mayPrerender(pageBeingRendered()?.folder ?? "")) await connection();
}

/** For `metadataBase`. A static page gets the value that the build had. */
export function siteUrl(): URL {
  const { AUTH_URL = "" } = withPlatformUrl(cleanEnvironment(process.env));
  const { origin } = URL.parse(AUTH_URL) ?? new URL("http://localhost:3000");
  return new URL(process.env.FOYER_BASE_PATH ?? "", origin);
}
