// Foyer's branches, tags and commits, kept apart from the developer's.
import { git, gitList } from "./git.mjs";

const REMOTE = "foyer";
const BRANCHES = `refs/remotes/${REMOTE}/`;
const TAGS = `refs/${REMOTE}/tags/`;

export function fetchFoyer() {
  if (!gitList(["remote"]).includes(REMOTE)) {
    throw new Error(
      `Say where Foyer is, once: git remote add --no-tags ${REMOTE} <the URL of its repository>`,
    );
  }
  // With fetch.pruneTags set, pruning would otherwise delete the developer's tags.
  const flags = ["--quiet", "--no-tags", "--prune", "--no-prune-tags", "--refmap="];
  git(["fetch", ...flags, REMOTE, `+refs/heads/*:${BRANCHES}*`, `+refs/tags/*:${TAGS}*`]);
}

/** @type {() => string[]} */
export function foyersRefs() {
  return gitList(["for-each-ref", "--format=%(refname)", TAGS, BRANCHES]);
}

/**
 * The commit that a tag, branch or commit id of Foyer's names. It may end in `~2` or the like.
 * @type {(version: string) => string | undefined}
 */
export function findVersion(version) {
  const [, name = "", steps = ""] = /^([^~^]*)(.*)$/s.exec(version) ?? [];
  const refs = foyersRefs();
  const ref = [TAGS + name, BRANCHES + name, `refs/remotes/${name}`].find((one) =>
    refs.includes(one),
  );
  const commits = /^[\da-f]{4,}$/.test(name) ? gitList(["rev-list", ...refs, "--"]) : [];
  const matches = ref ? [ref] : commits.filter((commit) => commit.startsWith(name));
  if (matches.length !== 1) return undefined;
  const revision = `${matches[0]}${steps}^{commit}`;
  return gitList(["rev-parse", "--quiet", "--verify", revision], { mayExitWith: 1 })[0];
}

/** @type {(version: string) => string} */
export function requireVersion(version) {
  const commit = findVersion(version);
  if (!commit) throw new Error(`Foyer has no tag, branch or commit "${version}".`);
  return commit;
}

/** @type {(commit: string) => string} */
export function describe(commit) {
  return git(["rev-list", "-1", "--format=%h (%cs, %s)", commit, "--"]).split("\n")[1] ?? commit;
}
