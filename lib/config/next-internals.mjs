// All that Foyer's build knows of Next's internals. The rest is in lib/session/next-internals.ts.

// @ts-expect-error Next ships no types for it.
import bytes from "next/dist/compiled/bytes/index.js";
import { getPathMatch } from "next/dist/shared/lib/router/utils/path-match.js";

// How Next names the routes of icons, sitemaps and preview images.
export {
  fillStaticMetadataSegment,
  normalizeMetadataPageToRoute,
  normalizeMetadataRoute,
} from "next/dist/lib/metadata/get-metadata-route.js";
export { isMetadataRouteFile } from "next/dist/lib/metadata/is-metadata-route.js";

/** A path that no [slug] can take. Only a build has one for the 404 page. The other answers 400. */
export const DEAD_END_PATH =
  process.env.NODE_ENV === "development" ? "/_next/image" : "/_not-found";

/**
 * The size from which Next refuses a server action's form.
 * @type {(limit: string | number | undefined) => number}
 */
export const maxActionBytes = (limit = "1 MB") => bytes.parse(limit);

/**
 * Whether an entry of the middleware's matcher takes a path.
 * @type {(source: string, path: string) => boolean}
 */
export const matchesPath = (source, path) =>
  Boolean(getPathMatch(source, { sensitive: true })(path));
