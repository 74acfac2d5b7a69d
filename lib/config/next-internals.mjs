// All that Foyer's build knows of Next's internals. The rest is in lib/session/next-internals.ts.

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
