// The files that merge as JSON.
import { entryOf, filesOf, gitList, textOf } from "./git.mjs";
import { mergeLock, mergeManifest } from "./manifest.mjs";

/**
 * @typedef {import("./git.mjs").Entry} Entry
 * @typedef {import("./git.mjs").Files} Files
 * @typedef {import("./manifest.mjs").Json} Json
 */

const LISTS_OF_PACKAGES = /^(package\.json|package-lock\.json|pnpm-.*|yarn\.lock|bun\.lock)$/;

/**
 * `stillUsed` fills with the packages that Foyer has dropped and the developer's files name.
 * @type {(versions: import("./base.mjs").Base, base: Files, yours: Files) => { drivers: import("./merge.mjs").MergeOptions["drivers"], stillUsed: string[] }}
 */
export function jsonDrivers({ pages, core }, base, yours) {
  /** @type {(name: string) => boolean} */
  const isUsed = (name) =>
    gitList(["grep", "-z", "-l", "-w", "-F", "--no-color", "-e", name], { mayExitWith: 1 }).some(
      (path) => !LISTS_OF_PACKAGES.test(path) && yours.get(path)?.id !== base.get(path)?.id,
    );
  /** @type {string[]} */
  const stillUsed = [];

  return {
    stillUsed,
    drivers: {
      "package.json"(old, own, other) {
        // The script that took the core alone took that version's entries too.
        const taken = core === pages ? undefined : filesOf(core).get("package.json");
        const bases = (taken ? [old, taken] : [old]).map((one) => parse(one, "package.json"));
        const result = mergeManifest(
          bases,
          parse(own, "package.json"),
          parse(other, "package.json"),
          isUsed,
        );
        stillUsed.push(...result.stillUsed);
        const conflict = result.conflicts.join("\n    ") || undefined;
        return { entry: formattedLike(own, result.merged), conflict };
      },
      "package-lock.json"(old, own, other) {
        /** @type {(entry: Entry) => Json} */
        const lockIn = (entry) => parse(entry, "package-lock.json");
        if (own.id === old.id) return { entry: other };
        return { entry: formattedLike(own, mergeLock(lockIn(old), lockIn(own), lockIn(other))) };
      },
    },
  };
}

/** @type {(entry: Entry, name: string) => Json} */
function parse(entry, name) {
  try {
    return JSON.parse(textOf(entry).trim());
  } catch (error) {
    throw new Error(`Nothing was changed, since ${name} is not JSON: ${error}`);
  }
}

/** @type {(model: Entry, json: Json) => Entry} */
function formattedLike(model, json) {
  const indent = /^[ \t]+/m.exec(textOf(model))?.[0] ?? 2;
  return entryOf(`${JSON.stringify(json, null, indent)}\n`, model.mode);
}
