// Merges package.json and npm's lock file entry by entry. Lines would conflict wherever two entries
// are neighbours, and a marker in either file would stop npm itself.
import { isDeepStrictEqual } from "node:util";

/** @typedef {Record<string, unknown>} Json */

const OWN_WORDS = ["name", "version", "description", "license", "private"];
/** If both sides put a package in a different one of these, the first wins. */
const SECTIONS = ["dependencies", "optionalDependencies", "devDependencies"];

/**
 * Where both sides have changed an entry, the developer's value stays. `bases` has the base first, and
 * then any later version that the developer took entries from.
 * @param {Json[]} bases
 * @param {Json} yours
 * @param {Json} foyers
 * @param {(dependency: string) => boolean} isUsed Whether the developer's own files name a package.
 * @returns {{ merged: Json, conflicts: string[], stillUsed: string[] }}
 */
export function mergeManifest(bases, yours, foyers, isUsed) {
  /** @type {string[]} */
  const conflicts = [];
  /** @type {(keys: string[], own: unknown, other: unknown) => void} */
  const onConflict = (keys, own, other) => {
    if (own === undefined || OWN_WORDS.includes(keys.join("."))) return;
    const [kept, offered = "none"] = [JSON.stringify(own), JSON.stringify(other)];
    conflicts.push(`${keys.join(".")} is still your ${kept}, and Foyer now has ${offered}`);
  };
  /** @type {(manifest: Json) => Json} */
  const withoutPackages = (manifest) => ({
    ...manifest,
    ...Object.fromEntries(SECTIONS.filter((name) => manifest[name]).map((name) => [name, null])),
  });
  const merged = objectOf(
    mergeValue(bases.map(withoutPackages), withoutPackages(yours), withoutPackages(foyers), {
      onConflict,
    }),
  );

  // A package's range and its section merge separately, since either side may have moved it.
  const [ranges, sections] = [rangesIn, sectionsIn];
  const range = objectOf(
    mergeValue(bases.map(ranges), ranges(yours), ranges(foyers), { onConflict }, ["packages"]),
  );
  const section = objectOf(mergeValue(bases.map(sections), sections(yours), sections(foyers), {}));
  const scripts = JSON.stringify(merged.scripts ?? {});
  const stillUsed = Object.keys(ranges(yours)).filter(
    (name) => !(name in range) && (isUsed(name) || scripts.includes(name)),
  );
  for (const name of stillUsed) range[name] = ranges(yours)[name];

  /** @type {(name: string) => unknown} */
  const sectionOf = (name) => {
    const [own, other] = [sections(yours)[name], sections(foyers)[name]];
    const isAddedByBoth = own && other && !sections(bases[0] ?? {})[name];
    if (isAddedByBoth) return SECTIONS.find((one) => one === own || one === other);
    return section[name] ?? own ?? other;
  };
  for (const one of SECTIONS) {
    const names = Object.keys(range).filter((name) => sectionOf(name) === one);
    names.sort((a, b) => a.localeCompare(b, "en"));
    const entries = Object.fromEntries(names.map((name) => [name, range[name]]));
    merged[one] = names.length > 0 ? entries : undefined;
  }
  return { merged, conflicts, stillUsed };
}

/**
 * Takes Foyer's version of each package that the developer has not changed. The install that follows
 * mends whatever does not fit together.
 * @type {(base: Json, yours: Json, foyers: Json) => Json}
 */
export function mergeLock(base, yours, foyers) {
  return objectOf(mergeValue([base], yours, foyers, { depth: 2 }));
}

/**
 * @param {unknown[]} bases
 * @param {unknown} yours
 * @param {unknown} foyers
 * @param {{ depth?: number, onConflict?: (keys: string[], yours: unknown, foyers: unknown) => void }} options
 *   A value that lies `depth` keys deep is taken whole from one side.
 * @param {string[]} keys
 * @returns {unknown}
 */
function mergeValue(bases, yours, foyers, options, keys = []) {
  if (isDeepStrictEqual(yours, foyers)) return foyers;
  if (isObject(yours) && isObject(foyers) && keys.length !== options.depth) {
    const entries = Object.keys({ ...foyers, ...yours }).map((key) => {
      const inBases = bases.map((base) => objectOf(base)[key]);
      return [key, mergeValue(inBases, yours[key], foyers[key], options, [...keys, key])];
    });
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  }
  if (bases.some((base) => isDeepStrictEqual(base, yours))) return foyers;
  if (!isDeepStrictEqual(bases[0], foyers)) options.onConflict?.(keys, yours, foyers);
  return yours;
}

/** @type {(manifest: Json) => Json} */
function rangesIn(manifest) {
  return Object.assign({}, ...SECTIONS.toReversed().map((section) => manifest[section]));
}

/** @type {(manifest: Json) => Json} */
function sectionsIn(manifest) {
  return Object.fromEntries(
    SECTIONS.toReversed().flatMap((section) =>
      Object.keys(objectOf(manifest[section])).map((name) => [name, section]),
    ),
  );
}

/** @type {(value: unknown) => value is Json} */
function isObject(value) {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** @type {(value: unknown) => Json} */
function objectOf(value) {
  return isObject(value) ? value : {};
}
