// The three-way merge. It decides what each file becomes, and touches nothing in the project.
import { contentOf, entryOf, isSame, mergeLines, textOf } from "./git.mjs";
import { deletedPartOf, movesIn, placeFor } from "./moves.mjs";
import {
  accessSettingsIn,
  GUARD_FILES,
  isPublicFile,
  layoutPerRequest,
  ROOT_LAYOUT,
  routeOf,
  routesClash,
  takesUrlsFrom,
} from "./routes.mjs";

/**
 * @typedef {import("./git.mjs").Entry} Entry
 * @typedef {import("./git.mjs").Files} Files
 * @typedef {[base?: Entry, yours?: Entry, foyers?: Entry]} Sides
 * @typedef {{ path: string, reason: string, sides?: Sides }} Conflict With `sides`, git shows it as unmerged.
 * @typedef {{ entry: Entry, conflict?: string }} Merged
 * @typedef {"ownWords" | "access" | "deleted" | "overwritten" | "private" | "takenUrls"} NoteKind
 *
 * @typedef {object} Plan
 * @property {Files} files The whole project afterwards.
 * @property {Conflict[]} conflicts
 * @property {{ kind: NoteKind, path: string }[]} notes
 *
 * @typedef {object} MergeOptions
 * @property {(path: string) => boolean} mayOverwrite
 * @property {Record<string, (base: Entry, yours: Entry, foyers: Entry) => Merged>} drivers For files that do not merge by lines.
 */

/** Developers are meant to replace these, so Foyer's changes to them yield to theirs. */
const OWN_WORDS = [
  "README.md",
  "LICENSE",
  "app/(public)/page.tsx",
  "app/(protected)/dashboard/page.tsx",
  "app/brand.ts",
  "app/links.ts",
  "app/icon.svg",
  "app/_components/logo.tsx",
];

/** @type {(base: Files, yours: Files, foyers: Files, options: MergeOptions) => Plan} */
export function planMerge(base, yours, foyers, { mayOverwrite, drivers }) {
  /** @type {Plan} */
  const plan = { files: new Map(yours), conflicts: [], notes: [] };
  const [yourMoves, foyersMoves] = [movesIn(base, yours), movesIn(base, foyers)];
  /** @type {(path: string) => string | undefined} */
  const placeOf = (path) => placeFor(path, base, yours, yourMoves);

  for (const [path, old] of base) {
    const [yourPath, foyersPath] = [yourMoves.get(path) ?? path, foyersMoves.get(path) ?? path];
    const [own, other] = [yours.get(yourPath), foyers.get(foyersPath)];
    const isOverwritten =
      own && own.id !== old.id && own.id !== other?.id && mayOverwrite(yourPath);
    if (!isOverwritten && foyersPath === path && isSame(old, other)) continue;
    if (!own) {
      if (other) plan.notes.push({ kind: "deleted", path: deletedPartOf(foyersPath, yours) });
      continue;
    }
    if (isOverwritten) plan.notes.push({ kind: "overwritten", path: yourPath });

    /** @type {Sides} */
    const sides = [old, own, other];
    const isEdited = !isOverwritten && own.id !== old.id;
    const isMoving = yourPath === path && foyersPath !== path;
    const merged =
      other && (isOverwritten ? { entry: other } : mergeFile(old, own, other, drivers[path]));
    const opensYours = isMoving && isEdited && isPublicFile(foyersPath) && !isPublicFile(path);

    if (GUARD_FILES.includes(path) && changesAccess(own, merged?.entry)) {
      plan.notes.push({ kind: "access", path: yourPath });
    } else if (OWN_WORDS.includes(path) && isEdited && (!merged || merged.conflict || isMoving)) {
      plan.notes.push({ kind: "ownWords", path: yourPath });
    } else if (!merged) {
      const reason = "Foyer has deleted it, and you have changed it";
      if (!isEdited && yourPath === path) plan.files.delete(path);
      else plan.conflicts.push({ path: yourPath, reason, sides });
    } else if (opensYours) {
      const reason = `Foyer has moved it to ${foyersPath}, which would make yours public`;
      plan.conflicts.push({ path, reason, sides });
    } else {
      const wanted = isMoving ? (placeOf(foyersPath) ?? foyersPath) : yourPath;
      const obstacle = isMoving && (yours.has(wanted) ? wanted : obstacleTo(wanted, yours, base));
      const target = obstacle ? yourPath : wanted;
      plan.files.delete(yourPath);
      plan.files.set(target, merged.entry);
      const reason = obstacle
        ? `Foyer has moved it to ${wanted}, and your ${obstacle} is in the way`
        : merged.conflict;
      if (reason) plan.conflicts.push({ path: target, reason, sides });
    }
  }

  const moved = new Set(foyersMoves.values());
  for (const [path, entry] of foyers) {
    if (base.has(path) || moved.has(path)) continue;
    const target = placeOf(path);
    if (target) addFile(plan, target, entry, foyers, base);
    else plan.notes.push({ kind: "deleted", path: deletedPartOf(path, yours) });
  }
  suitGuard(plan, yours);
  noteTakenUrls(plan, base, yours, yourMoves);
  return plan;
}

/** @type {(plan: Plan, path: string, entry: Entry, foyers: Files, base: Files) => void} */
function addFile(plan, path, entry, foyers, base) {
  const own = plan.files.get(path);
  const obstacle = obstacleTo(path, plan.files, foyers, base);
  if (own) {
    const merged = mergeFile(undefined, own, entry);
    plan.files.set(path, merged.entry);
    const reason = "you and Foyer have each added a file of this name";
    if (merged.conflict) plan.conflicts.push({ path, reason, sides: [undefined, own, entry] });
  } else if (obstacle) {
    const reason = `Foyer's new file was left out, since your ${obstacle} is in the way`;
    // Git cannot hold a file and a folder of one name, even as a conflict.
    const isNested = isInside(path, obstacle) || isInside(obstacle, path);
    plan.conflicts.push({
      path,
      reason,
      ...(!isNested && { sides: [undefined, undefined, entry] }),
    });
  } else plan.files.set(path, entry);
}

/**
 * A file of the developer's, and so not one of `known`, that cannot exist beside a file at `path`.
 * @type {(path: string, files: Files, known: Files, base?: Files) => string | undefined}
 */
function obstacleTo(path, files, known, base = known) {
  return [...files.keys()].find(
    (other) =>
      other !== path &&
      !known.has(other) &&
      (isInside(path, other) ||
        isInside(other, path) ||
        other.toLowerCase() === path.toLowerCase() ||
        // One that Foyer has replaced is a conflict already, and its successor has to arrive.
        (importPathOf(other) === importPathOf(path) && !base.has(other)) ||
        routesClash(path, other)),
  );
}

/**
 * Of two files that an import names alike, one would silently take the other's place.
 * @type {(path: string) => string}
 */
function importPathOf(path) {
  return path.replace(/(\/index)?\.[jt]sx?$/, "");
}

/** @type {(path: string, folder: string) => boolean} */
function isInside(path, folder) {
  return path.startsWith(`${folder}/`);
}

/** @type {(base: Entry | undefined, yours: Entry, foyers: Entry, driver?: MergeOptions["drivers"][string]) => Merged} */
function mergeFile(base, yours, foyers, driver) {
  const mode = yours.mode === base?.mode ? foyers.mode : yours.mode;
  if (yours.id === foyers.id || foyers.id === base?.id) return { entry: { mode, id: yours.id } };
  if (base && driver) return driver(base, yours, foyers);
  if (yours.id === base?.id) return { entry: { mode, id: foyers.id } };

  const isPlain = [base ?? yours, yours, foyers].every((entry) => entry.mode.startsWith("100"));
  const [old = Buffer.alloc(0), own, other] = isPlain
    ? [base && contentOf(base), contentOf(yours), contentOf(foyers)]
    : [];
  if (!own || !other || [old, own, other].some((content) => content.includes(0)))
    return {
      entry: yours,
      conflict: "you have both changed it, and as it is not text, yours was kept",
    };

  const { content, isClean } = mergeLines(old, own, other);
  const conflict = isClean ? undefined : "you have both changed the marked lines";
  return { entry: entryOf(content, mode), conflict };
}

/** @type {(before: Entry, after?: Entry) => boolean} */
function changesAccess(before, after) {
  return accessSettingsIn(textOf(before)) !== accessSettingsIn(textOf(after));
}

/** @type {(plan: Plan, base: Files, yours: Files, yourMoves: Map<string, string>) => void} */
function noteTakenUrls({ files, notes }, base, yours, yourMoves) {
  const foyers = new Set([...base.keys(), ...yourMoves.values()]);
  const own = [...yours.keys()].filter((path) => !foyers.has(path) && routeOf(path));
  for (const path of files.keys()) {
    const loser = !yours.has(path) && own.find((other) => takesUrlsFrom(path, other));
    if (loser) notes.push({ kind: "takenUrls", path: `${path}, in place of ${loser}` });
  }
}

/**
 * Fits the result to a middleware that has no `publicSite`.
 * @type {(plan: Plan, yours: Files) => void}
 */
function suitGuard({ files, notes }, yours) {
  const guard = textOf(GUARD_FILES.map((path) => files.get(path)).find(Boolean));
  if (!guard || accessSettingsIn(guard).includes("publicSite:true")) return;

  for (const path of files.keys()) {
    if (!yours.has(path) && isPublicFile(path) && (routeOf(path) || isInside(path, "public")))
      notes.push({ kind: "private", path });
  }
  const layout = files.get(ROOT_LAYOUT);
  if (!layout) return;
  const suited = layoutPerRequest(textOf(yours.get(ROOT_LAYOUT)), textOf(layout));
  if (suited) files.set(ROOT_LAYOUT, entryOf(suited, layout.mode));
}
