// All that Foyer's build knows of Next's internals. The rest is in lib/session/next-internals.ts.
import { createRequire } from "node:module";

// An import would have Node scan each of these files for its exports, at every start.
const require = createRequire(import.meta.url);

/** @type {{ parse(size: string | number): number }} */
const bytes = require("next/dist/compiled/bytes/index.js");
/** @type {typeof import("next/dist/shared/lib/router/utils/path-match.js")} */
const { getPathMatch } = require("next/dist/shared/lib/router/utils/path-match.js");

// How Next names the routes of icons, sitemaps and preview images.
/** @type {typeof import("next/dist/lib/metadata/get-metadata-route.js")} */
export const { fillStaticMetadataSegment, normalizeMetadataPageToRoute, normalizeMetadataRoute } =
  require("next/dist/lib/metadata/get-metadata-route.js");
/** @type {typeof import("next/dist/lib/metadata/is-metadata-route.js")} */
export const { isMetadataRouteFile } = require("next/dist/lib/metadata/is-metadata-route.js");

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
