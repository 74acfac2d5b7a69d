// Git's plumbing, whose output none of the developer's settings can change.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/**
 * @typedef {{ mode: string, id: string }} Entry A file's mode, and the id of its content.
 * @typedef {Map<string, Entry>} Files By path.
 * @typedef {{ input?: string | Buffer, env?: NodeJS.ProcessEnv, mayExitWith?: number }} RunOptions
 */

/**
 * `mayExitWith` is the highest status that is an answer and not a failure.
 * @type {(args: string[], options?: RunOptions) => { status: number, stdout: Buffer }}
 */
function run(args, { input, env, mayExitWith = 0 } = {}) {
  const { error, status, stdout, stderr } = spawnSync("git", args, {
    input,
    env,
    maxBuffer: Infinity,
  });
  if (status === null || status > mayExitWith)
    throw new Error(`git ${args[0]} failed: ${stderr?.toString().trim() || error?.message}`);
  return { status, stdout };
}

/** @type {(args: string[], options?: RunOptions) => string} */
export function git(args, options) {
  return run(args, options).stdout.toString();
}

/**
 * The lines of git's output, or with `-z` its fields.
 * @type {(args: string[], options?: RunOptions) => string[]}
 */
export function gitList(args, options) {
  return git(args, options)
    .split(args.includes("-z") ? "\0" : /\r?\n/)
    .filter(Boolean);
}

/** @type {(entry: Entry) => Buffer} */
export function contentOf({ id }) {
  return run(["cat-file", "blob", id]).stdout;
}

/** @type {(entry?: Entry) => string} */
export function textOf(entry) {
  return entry ? contentOf(entry).toString() : "";
}

/** @type {(content: string | Buffer, mode?: string) => Entry} */
export function entryOf(content, mode = "100644") {
  return { mode, id: git(["hash-object", "-w", "--stdin"], { input: content }).trim() };
}

/** @type {(a?: Entry, b?: Entry) => boolean} */
export function isSame(a, b) {
  return a?.id === b?.id && a?.mode === b?.mode;
}

/** @type {(commit: string) => Files} */
export function filesOf(commit) {
  return new Map(
    gitList(["ls-tree", "-r", "-z", commit]).map((line) => {
      const [, mode = "", id = "", path = ""] = /^(\d+) \w+ (\w+)\t(.*)$/s.exec(line) ?? [];
      return [path, { mode, id }];
    }),
  );
}

/** @type {(files: Files) => string} */
export function treeOf(files) {
  return inTempFolder((folder) => {
    const env = { ...process.env, GIT_INDEX_FILE: join(folder, "index") };
    const input = [...files].map(([path, { mode, id }]) => `${mode} ${id}\t${path}\0`).join("");
    git(["update-index", "-z", "--index-info"], { env, input });
    return git(["write-tree"], { env }).trim();
  });
}

/**
 * The new path of each file that has moved, by its old path.
 * @type {(from: Files, to: Files) => Map<string, string>}
 */
export function renamesBetween(from, to) {
  const diff = ["diff-tree", "-r", "-z", "-M", "-l0", "--diff-filter=R", "--name-status"];
  const found = git([...diff, treeOf(from), treeOf(to)]).matchAll(/R\d+\0([^\0]+)\0([^\0]+)\0/g);
  return new Map([...found].map(([, oldPath = "", newPath = ""]) => [oldPath, newPath]));
}

/**
 * Merges line by line, with markers around each conflict.
 * @type {(base: Buffer, yours: Buffer, foyers: Buffer) => { content: Buffer, isClean: boolean }}
 */
export function mergeLines(base, yours, foyers) {
  return inTempFolder((folder) => {
    const sides = Object.entries({ yours, base, Foyer: foyers });
    for (const [label, content] of sides) writeFileSync(join(folder, label), content);
    const labels = sides.flatMap(([label]) => ["-L", label]);
    const paths = sides.map(([label]) => join(folder, label));
    // The status is the number of conflicts, up to 127.
    const merged = run(["merge-file", "--stdout", ...labels, ...paths], { mayExitWith: 127 });
    return { content: merged.stdout, isClean: merged.status === 0 };
  });
}

/**
 * What each commit changed since its first parent, oldest commit first. A deletion has no entry.
 * @typedef {{ commit: string, parent?: string, changes: [path: string, entry?: Entry][] }} Step
 * @type {(revisions: string[]) => Step[]}
 */
export function historyOf(revisions) {
  const commits = gitList([
    "rev-list",
    "--parents",
    "--topo-order",
    "--reverse",
    ...revisions,
    "--",
  ]);
  const pairs = commits.map((line) => line.split(" ").slice(0, 2));
  /** @type {Map<string, Step>} */
  const steps = new Map(
    pairs.map(([commit = "", parent]) => [commit, { commit, parent, changes: [] }]),
  );
  const input = pairs.map((pair) => `${pair.join(" ")}\n`).join("");
  const raw = git(["diff-tree", "--stdin", "-r", "-z", "--root", "--no-renames"], { input });

  /** @type {Step | undefined} */
  let step;
  const records = raw.matchAll(/(\w+)\0|:\d+ (\d+) \w+ (\w+) (\w)\0([^\0]+)\0/g);
  for (const [, commit, mode = "", id = "", status, path = ""] of records) {
    if (commit) step = steps.get(commit);
    else step?.changes.push([path, status === "D" ? undefined : { mode, id }]);
  }
  return [...steps.values()];
}

/**
 * Every content that each path had in these commits.
 * @type {(history: Step[]) => (path: string, entry?: Entry) => boolean}
 */
export function everHad(history) {
  const seen = new Set(
    history.flatMap(({ changes }) => changes.flatMap(([path, to]) => [path, `${path}\0${to?.id}`])),
  );
  return (path, entry) => seen.has(entry ? `${path}\0${entry.id}` : path);
}

/** @type {(ancestor: string, commit: string) => boolean} */
export function isAncestor(ancestor, commit) {
  return run(["merge-base", "--is-ancestor", ancestor, commit], { mayExitWith: 1 }).status === 0;
}

/** @type {<T>(work: (folder: string) => T) => T} */
function inTempFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), "foyer-"));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
