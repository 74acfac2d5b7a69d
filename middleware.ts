import { createGuard } from "./lib/session/guard";

/** Paths that need no session, wherever their files are. "/docs/*" is a folder and all below it. */
export const publicPaths = ["/", "/login", "/unavailable"];

export default createGuard({
  // Opens what is under app/(public) and in public/. Everything else needs a session.
  publicSite: true,
  publicPaths,
  // Other sites that your pages use, such as scripts: ["https://js.stripe.com"].
  origins: { scripts: [], fetch: [], frames: [], images: [], fonts: [] },
});

// Handlers under /api skip the middleware, which would halve their speed. This line makes the build
// prove that each is guarded or public, so keep it together with the matcher: see docs/handlers.md.
export const provenHandlers = true;

export const config = {
  matcher: ["/", "/((?!api/|_next/static/|_next/image$).*)"],
};
