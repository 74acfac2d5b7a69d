// What the update prints.
import { isSame, textOf } from "./git.mjs";
import { listed } from "./project.mjs";
import { GUARD_FILES, handlersAdvice } from "./routes.mjs";
import { describe } from "./versions.mjs";

/**
 * @typedef {import("./git.mjs").Files} Files
 * @typedef {import("./merge.mjs").Plan} Plan
 * @typedef {{ verb: "add" | "change" | "delete", path: string }} Change
 */

/** @type {Record<import("./merge.mjs").NoteKind, string>} */
const NOTES = {
  deleted: "Left out, since you deleted them:",
  ownWords: "Left as you wrote them, though Foyer has changed its own:",
  access: "Left as it is, since Foyer's changes would alter which paths need a session:",
  private:
    "These are meant to be public. Your middleware has no publicSite, so add them to its publicPaths:",
  takenUrls:
    "These new routes answer at URLs that a dynamic route of yours matches. Remove any whose URL you need:",
  overwritten: "Your edits to these give way to --force:",
};

/** @type {(before: Files, after: Files) => Change[]} */
export function changesBetween(before, after) {
  return [...new Set([...before.keys(), ...after.keys()])]
    .filter((path) => !isSame(before.get(path), after.get(path)))
    .sort()
    .map((path) => {
      if (!after.has(path)) return { verb: "delete", path };
      return { verb: before.has(path) ? "change" : "add", path };
    });
}

/** @type {(base: import("./base.mjs").Base, version: string) => void} */
export function reportVersions({ pages, core, isGuess }, version) {
  if (pages === core) console.log(`From ${describe(pages)}`);
  else {
    console.log(`From ${describe(pages)} for your pages and configuration`);
    console.log(` and ${describe(core)} for lib/, scripts/, docs/ and test/`);
  }
  console.log(`  to ${describe(version)}`);
  if (isGuess) {
    console.log(
      "\nNo version was on record, so the merge starts from what matches your files best. To start elsewhere, pass --from <version>.",
    );
  }
}

/** @type {(plan: Plan, stillUsed: string[], comparison: string) => void} */
export function reportPlan({ files, notes, conflicts }, stillUsed, comparison) {
  for (const [kind, heading] of Object.entries(NOTES)) {
    const paths = notes.filter((note) => note.kind === kind).map(({ path }) => path);
    if (paths.length > 0) console.log(`\n${heading}${listed([...new Set(paths)])}`);
  }
  if (stillUsed.length > 0)
    console.log(
      `\nFoyer no longer needs these packages, but your files name them:${listed(stillUsed)}`,
    );
  if (conflicts.length > 0)
    console.log(`\nConflicts:${listed(conflicts.map(({ path, reason }) => `${path}: ${reason}`))}`);
  if (notes.length + conflicts.length > 0)
    console.log(`\nTo see what Foyer changed in a file: git diff ${comparison} -- <file>`);

  const guard = GUARD_FILES.find((path) => files.has(path));
  const canProve = guard && files.has("docs/handlers.md");
  const advice = canProve && handlersAdvice(guard, textOf(files.get(guard)));
  if (advice) console.log(`\n${advice}`);
}
