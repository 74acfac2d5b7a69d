// Reads the developer's project from git, and writes a merge into it.
import { lstatSync } from "node:fs";
import { packedCopies } from "../packed-copies.mjs";
import { contentOf, entryOf, git, gitList, isSame, treeOf } from "./git.mjs";

/**
 * @typedef {import("./git.mjs").Files} Files
 * @typedef {import("./merge.mjs").Conflict} Conflict
 */

export function checkRepository() {
  if (!gitList(["rev-parse", "--quiet", "--verify", "HEAD"], { mayExitWith: 128 })[0])
    throw new Error("The update needs the project to be committed to a git repository.");
  if (git(["rev-parse", "--show-prefix"]).trim())
    throw new Error("The project must be at the top of its git repository.");
  const unmerged = gitList(["diff-files", "-z", "--name-only", "--diff-filter=U"]);
  if (unmerged.length > 0) {
    throw new Error(
      `Resolve the conflicts in these files and commit, or undo the update with git reset --hard:${listed(unmerged)}`,
    );
  }
  if (git(["status", "--porcelain", "--untracked-files=normal"]))
    throw new Error("Commit or stash your changes first, so that the update can be undone.");
}

/**
 * The committed files as Foyer would have them: with LF line ends, and without the names that they
 * have in an npm package.
 * @type {(committed: Files) => Files}
 */
export function comparable(committed) {
  const files = new Map(committed);
  for (const line of gitList(["ls-files", "-z", "--eol"])) {
    const path = /^i\/(?:crlf|mixed) [^\t]*\t(.*)$/s.exec(line)?.[1] ?? "";
    const entry = files.get(path);
    if (!entry) continue;
    // Latin-1 carries every byte through, whatever the file's encoding.
    const text = contentOf(entry).toString("latin1").replaceAll("\r\n", "\n");
    files.set(path, entryOf(Buffer.from(text, "latin1"), entry.mode));
  }
  for (const [name, copy] of packedCopies) {
    const entry = files.get(copy);
    if (!entry || files.has(name)) continue;
    files.set(name, entry);
    files.delete(copy);
  }
  return files;
}

/**
 * Gives each file that the merge left alone its committed line ends back.
 * @type {(merged: Files, yours: Files, committed: Files) => Files}
 */
export function keepingLineEnds(merged, yours, committed) {
  return new Map(
    [...merged].map(([path, entry]) => [
      path,
      (isSame(entry, yours.get(path)) && committed.get(path)) || entry,
    ]),
  );
}

/**
 * Git overwrites an ignored file without a word, and could not bring it back.
 * @type {(paths: string[], committed: Files) => void}
 */
export function checkNothingIgnoredAt(paths, committed) {
  const tracked = new Set([...committed.keys()].map((path) => path.toLowerCase()));
  /** @type {(path: string) => boolean} */
  const holdsIgnoredFiles = (path) =>
    git(["--literal-pathspecs", "ls-files", "--others", "--", path]) !== "";

  const obstacles = paths.flatMap((path) => {
    const steps = path.split("/").map((_, index, names) => names.slice(0, index + 1).join("/"));
    for (const step of steps) {
      const found = lstatSync(step, { throwIfNoEntry: false });
      if (!found) return [];
      if (!found.isDirectory()) return tracked.has(step.toLowerCase()) ? [] : [step];
    }
    return holdsIgnoredFiles(path) ? [path] : [];
  });
  if (obstacles.length > 0) {
    throw new Error(
      `Nothing was changed, since Foyer has new files where you have ignored ones. Move these, or commit them:${listed([...new Set(obstacles)])}`,
    );
  }
}

/**
 * Leaves the project as `git merge` would: changes staged, and conflicts unmerged.
 * @type {(files: Files, conflicts: Conflict[]) => void}
 */
export function writeMerge(files, conflicts) {
  git(["update-index", "-q", "--refresh"], { mayExitWith: 1 });
  git(["read-tree", "-m", "-u", "HEAD", treeOf(files)]);
  const records = conflicts.flatMap(({ path, sides = [] }) =>
    sides.flatMap((entry, index) =>
      entry ? `${entry.mode} ${entry.id} ${index + 1}\t${path}\0` : [],
    ),
  );
  const paths = conflicts.flatMap(({ path, sides }) => (sides ? `${path}\0` : []));
  git(["update-index", "-z", "--force-remove", "--stdin"], { input: paths.join("") });
  git(["update-index", "-z", "--index-info"], { input: records.join("") });
}

/** @type {(lines: string[]) => string} */
export function listed(lines) {
  return lines.map((line) => `\n  ${line}`).join("");
}
