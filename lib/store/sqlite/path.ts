import { existsSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

/**
 * Next's standalone server moves into its own folder, which each build deletes. So there a relative
 * path starts at the project, as it does for `npm start`, unless a store or a volume is in place.
 */
export function sqlitePath(url: string): string {
  const path = url.startsWith("file:///") ? fileURLToPath(url) : url.replace(/^file:(\/\/)?/, "");
  if (path === ":memory:" || isAbsolute(path)) return path;
  const build = buildFolderAround(path);
  if (!build || existsSync(/* turbopackIgnore: true */ path)) return path;
  return resolve(/* turbopackIgnore: true */ dirname(build), path);
}

/** The build's output folder, such as .next, if its standalone server's folder holds this file. */
export function buildFolderAround(path: string): string | undefined {
  const home = realpathSync(/* turbopackIgnore: true */ nearestExisting(dirname(path)));
  for (let folder = home; folder !== dirname(folder); folder = dirname(folder)) {
    const build = dirname(folder);
    const isOutput =
      basename(folder) === "standalone" &&
      existsSync(join(/* turbopackIgnore: true */ build, "BUILD_ID"));
    if (isOutput) return isOnSameDisk(home, build) ? build : undefined;
  }
  return undefined;
}

export function isOnSameDisk(one: string, other: string): boolean {
  const diskOf = (path: string): number =>
    statSync(/* turbopackIgnore: true */ nearestExisting(path)).dev;
  return diskOf(one) === diskOf(other);
}

export function nearestExisting(path: string): string {
  const isFound = existsSync(/* turbopackIgnore: true */ path) || path === dirname(path);
  return isFound ? path : nearestExisting(dirname(path));
}
