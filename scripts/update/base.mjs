// Finds the version of Foyer that the developer last took, which is the base of the merge.
import { entryOf, everHad, filesOf, gitList, historyOf, isAncestor, textOf } from "./git.mjs";
import { findVersion, foyersRefs } from "./versions.mjs";

/**
 * @typedef {import("./git.mjs").Entry} Entry
 * @typedef {import("./git.mjs").Files} Files
 * @typedef {import("./git.mjs").Step} Step
 * @typedef {(path: string) => boolean} PathTest
 *
 * An early update script took only the core, which is what scripts/foyer-files.txt lists, and left
 * the pages behind. So a project can have a base for each.
 * @typedef {object} Base
 * @property {string} pages The commit for everything outside the core.
 * @property {string} core
 * @property {boolean} isGuess
 */

export const RECORD = ".foyer-version";

/** @type {(commit: string) => Entry} */
export function recordOf(commit) {
  return entryOf(
    "# `npm run update` records below which commit of Foyer it last took, and merges from there next time.\n" +
      `${commit}\n`,
  );
}

/** @type {(foyers: Files) => PathTest} */
export function coreOf(foyers) {
  const list = textOf(foyers.get("scripts/foyer-files.txt")).split(/\r?\n/);
  return (path) => {
    /** @type {(prefix: string) => boolean} */
    const isListed = (prefix) => list.some((line) => `${prefix}${path}/`.startsWith(`${line}/`));
    return isListed("") && !isListed(":!");
  };
}

/** @type {(yours: Files, isCore: PathTest) => Base} */
export function findBase(yours, isCore) {
  const history = historyOf(foyersRefs());
  const record = yours.get(RECORD);
  // A record that came with Foyer's own files was not written for this project.
  const isOwnRecord = record && !everHad(history)(RECORD, record);
  const named = isOwnRecord ? /^[\da-f]{40,}$/m.exec(textOf(record))?.[0] : undefined;
  const recorded = named && findVersion(named);
  if (named && !recorded) console.log(`${RECORD} names ${named}, which Foyer does not have.`);

  const [shared] = gitList(["merge-base", "HEAD", ...foyersRefs()], { mayExitWith: 1 });
  // The developer may have merged a later version with git itself.
  if (recorded && !(shared && isMergedSince(recorded, shared)))
    return { pages: recorded, core: recorded, isGuess: false };

  const versions = versionsIn(history);
  const youHad = everHad(withoutUndone(historyOf(["HEAD"])));
  /** @type {(path: string, entry: Entry) => number} */
  const score = (path, entry) => {
    // The core was replaced whole, so there the present counts for more than the past.
    if (yours.get(path)?.id === entry.id) return isCore(path) ? 3 : 1;
    if (youHad(path, entry)) return 1;
    return youHad(path) ? 0 : -1;
  };
  const cores = closest(versions, isCore, score);
  const pages = shared ? [shared] : closest(versions, (path) => !isCore(path), score);

  const common = pages.find((commit) => cores.includes(commit));
  const [forPages = cores[0], forCore = pages[0]] = [common ?? pages[0], common ?? cores[0]];
  if (!forPages || !forCore) {
    throw new Error(
      "No version of Foyer is like this project. Name the one that it came from with --from <version>.",
    );
  }
  const core = isAncestor(forCore, forPages) ? forPages : forCore;
  return { pages: forPages, core, isGuess: core !== shared };
}

/**
 * Leaves out each commit whose change to a file was taken back. A reverted update would otherwise
 * pass for the version last taken, and its new files for ones that the developer has deleted.
 * @type {(history: Step[]) => Step[]}
 */
function withoutUndone(history) {
  /** @type {Map<string, { step: Step, id?: string }[]>} */
  const pasts = new Map();
  /** @type {Set<Step>} */
  const undone = new Set();
  for (const step of history) {
    for (const [path, entry] of step.changes) {
      const past = pasts.get(path) ?? [];
      const earlier = entry ? past.findIndex(({ id }) => id === entry.id) : -1;
      if (earlier < 0) past.push({ step, id: entry?.id });
      else for (const later of past.splice(earlier + 1)) undone.add(later.step);
      pasts.set(path, past);
    }
  }
  return history.filter((step) => !undone.has(step));
}

/** @type {(recorded: string, shared: string) => boolean} */
function isMergedSince(recorded, shared) {
  const [recordedIn = "HEAD"] = gitList(["rev-list", "-1", "HEAD", "--", RECORD]);
  return !isAncestor(shared, recordedIn) && !isAncestor(shared, recorded);
}

/**
 * Each file as the developer last took it. One that they took by hand from a later version counts from
 * there, so that it is not mistaken for an edit.
 * @type {(base: Base, version: string, yours: Files, isCore: PathTest) => Files}
 */
export function baseFiles({ pages, core, isGuess }, version, yours, isCore) {
  const files = new Map([
    ...[...filesOf(pages)].filter(([path]) => !isCore(path)),
    ...[...filesOf(core)].filter(([path]) => isCore(path)),
  ]);
  const foyerHad = everHad(historyOf([version, core, isGuess ? pages : `^${pages}`]));
  for (const [path, entry] of yours) {
    if (files.get(path)?.id !== entry.id && foyerHad(path, entry))
      files.set(path, { id: entry.id, mode: files.get(path)?.mode ?? entry.mode });
  }
  return files;
}

/** @type {(history: Step[]) => Map<string, Files>} */
function versionsIn(history) {
  /** @type {Map<string, Files>} */
  const versions = new Map();
  for (const { commit, parent = "", changes } of history) {
    const files = new Map(versions.get(parent));
    for (const [path, entry] of changes) {
      if (entry) files.set(path, entry);
      else files.delete(path);
    }
    versions.set(commit, files);
  }
  return versions;
}

/**
 * The versions whose files in one part match best, newest first. A tie goes to the fewest changed
 * lines. There are none if no version matches more than it misses.
 * @type {(versions: Map<string, Files>, isInPart: PathTest, score: (path: string, entry: Entry) => number) => string[]}
 */
function closest(versions, isInPart, score) {
  const paths = new Set([...versions.values()].flatMap((files) => [...files.keys()]));
  const part = new Set([...paths].filter(isInPart));
  /** @type {(commit: string) => number} */
  const matches = (commit) =>
    sum(
      [...(versions.get(commit) ?? [])].map(([path, entry]) =>
        part.has(path) ? score(path, entry) : 0,
      ),
    );
  /** @type {(commit: string) => number} */
  const changedLines = (commit) =>
    sum(
      gitList(["diff-tree", "-r", "-z", "-w", "--numstat", commit, "HEAD"]).map((line) => {
        const [added, removed, path = ""] = line.split("\t");
        return part.has(path) ? Number(added) + Number(removed) || 0 : 0;
      }),
    );
  const likely = [...versions.keys()].reverse().filter((commit) => matches(commit) > 0);
  return highest(highest(likely, matches), (commit) => -changedLines(commit));
}

/** @type {(commits: string[], measure: (commit: string) => number) => string[]} */
function highest(commits, measure) {
  const values = commits.map(measure);
  const best = Math.max(...values);
  return commits.filter((_, index) => values[index] === best);
}

/** @type {(numbers: number[]) => number} */
function sum(numbers) {
  return numbers.reduce((total, number) => total + number, 0);
}
