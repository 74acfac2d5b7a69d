// Follows files and folders to where they have been moved.
import { posix } from "node:path";
import { renamesBetween } from "./git.mjs";
import { GUARD_FILES } from "./routes.mjs";

/** @typedef {import("./git.mjs").Files} Files */

/**
 * The new path of each moved file, by its path in the base.
 * @type {(base: Files, side: Files) => Map<string, string>}
 */
export function movesIn(base, side) {
  const moves = renamesBetween(base, side);
  // These names are one file to Next, however much of it has been rewritten.
  const [from, to] = [base, side].map((files) => GUARD_FILES.find((path) => files.has(path)));
  if (from && to && !side.has(from)) moves.set(from, to);
  return moves;
}

/**
 * Where a new path of Foyer's belongs in the developer's project: nowhere if they deleted its folder,
 * and along with the folder if they moved most of it.
 * @type {(path: string, base: Files, yours: Files, yourMoves: Map<string, string>) => string | undefined}
 */
export function placeFor(path, base, yours, yourMoves) {
  let folder = posix.dirname(path);
  while (folder !== "." && pathsIn(base, folder).length === 0) folder = posix.dirname(folder);
  const siblings = pathsIn(base, folder);
  if (folder === "." || siblings.some((sibling) => yours.has(sibling))) return path;

  const destinations = siblings.flatMap((sibling) => {
    const [below, moved] = [sibling.slice(folder.length), yourMoves.get(sibling)];
    return moved?.endsWith(below) ? [moved.slice(0, -below.length)] : [];
  });
  const destination = destinations.find(
    (one) => destinations.filter((other) => other === one).length * 2 >= siblings.length,
  );
  if (destination) return destination + path.slice(folder.length);
  return pathsIn(yours, folder).length > 0 ? path : undefined;
}

/**
 * The outermost folder of a missing file that the developer does not have, or else the file.
 * @type {(path: string, yours: Files) => string}
 */
export function deletedPartOf(path, yours) {
  const folder = posix.dirname(path);
  return folder === "." || pathsIn(yours, folder).length > 0 ? path : deletedPartOf(folder, yours);
}

/** @type {(files: Files, folder: string) => string[]} */
function pathsIn(files, folder) {
  return [...files.keys()].filter((path) => path.startsWith(`${folder}/`));
}
