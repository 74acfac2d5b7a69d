// How files map to paths, and which are public. The guard and the build must agree on this.

/** Next's default for `pageExtensions`. */
export const PAGE_EXTENSIONS = ["tsx", "ts", "jsx", "js"];

/** @type {(path: string, publicPaths: string[]) => boolean} */
export function isPublic(path, publicPaths) {
  return publicPaths.some((pattern) =>
    pattern.endsWith("/*") ? `${path}/`.startsWith(pattern.slice(0, -1)) : path === pattern,
  );
}

/**
 * The path of a folder in app/, which has no groups and no slots.
 * @type {(folder: string) => string}
 */
export function patternOf(folder) {
  return folder.replace(/\/(\([^/]*\)|@[^/]*)(?=\/|$)|\/$/g, "").replace(/%5F/gi, "_") || "/";
}

/** @type {(route: Pick<import("./site-files.mjs").RouteFile, "kind" | "folder" | "name">) => string} */
export function patternOfRoute({ kind, folder, name }) {
  // The Pages Router has no groups and no slots.
  if (kind === "pages-router") return folder || "/";
  return patternOf(name ? `${folder.replace(/\/$/, "")}/${name}` : folder);
}

/** @type {(folder: string) => boolean} */
export function isInPublicGroup(folder) {
  const names = folder.split("/");
  return names.includes("(public)") && !names.includes("(protected)");
}

/** @type {(path: string) => boolean} */
export function isUnderApi(path) {
  return `${path}/`.startsWith("/api/");
}
