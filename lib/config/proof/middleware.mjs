// What middleware.ts says about who gets in. A setting that cannot be read here opens nothing.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { matchesPath } from "../next-internals.mjs";
import { isPublic, isUnderApi } from "../route-paths.mjs";
import { GUARD } from "./guards.mjs";
import { nameOf, partOf } from "./values.mjs";

/**
 * @typedef {import("./values.mjs").Values} Values
 * @typedef {import("./values.mjs").Value} Value
 *
 * @typedef {object} Middleware
 * @property {string} name Such as "middleware.ts".
 * @property {boolean | undefined} wantsProof Its `provenHandlers`.
 * @property {boolean} publicSite
 * @property {string[]} publicPaths
 * @property {boolean} skipsApi
 * @property {string[]} keptPaths What the matcher takes back from /api, written as in `publicPaths`.
 * @property {(pattern: string) => boolean} covers Whether it runs for every URL of a route.
 */

/** Such as "/api/docs" or "/api/old/:path*". What a regular expression covers cannot be proven. */
const PLAIN_SOURCE = /^((?:\/[\w.-]+)+)(\/:\w+\*)?$/;
const ALL_OF_API = /^(\/api)?\/(:\w+\*|\(\.\*\))$/;

/** @type {(project: Values, extensions: string[]) => Middleware | undefined} */
export function readMiddleware(project, extensions) {
  const { root } = project.sources;
  const name = middlewareFiles(extensions).find((one) => existsSync(join(root, one)));
  const file = name && join(root, name);
  if (!file) return undefined;

  const { publicSite, publicPaths } = Object(guardOptions(project, file));
  const sources = sourcesIn(project, project.exported(file, "config"));
  /** @type {(path: string) => boolean} */
  const matches = (path) => sources.some((source) => takes(source, path));
  const isWanted = wantsProof(project, file);
  // One path says nothing of the others, but it is enough to decide on a warning.
  const skipsApi = isWanted ? !sources.some((one) => ALL_OF_API.test(one)) : !matches("/api/-");
  const keptPaths = sources
    .map((source) => PLAIN_SOURCE.exec(source) ?? [])
    .map(([, path = "", below]) => (below ? `${path}/*` : path))
    .filter(isUnderApi);
  return {
    name,
    wantsProof: isWanted,
    publicSite: publicSite === true,
    publicPaths: textsIn(publicPaths),
    skipsApi,
    keptPaths,
    covers: (pattern) =>
      skipsApi && isUnderApi(pattern)
        ? isPublic(pattern, keptPaths)
        : matches(pattern.replace(/\[[^/]*\]/g, "-")),
  };
}

/** @type {(source: string, path: string) => boolean} */
function takes(source, path) {
  try {
    return matchesPath(source, path);
  } catch {
    // Whether such an entry is wrong is for Next to say.
    return false;
  }
}

/** @type {(extensions: string[]) => string[]} */
function middlewareFiles(extensions) {
  return ["proxy", "middleware"].flatMap((stem) => extensions.map((one) => `${stem}.${one}`));
}

/**
 * A value that cannot be read counts as true.
 * @type {(project: Values, file: string) => boolean | undefined}
 */
function wantsProof(project, file) {
  const values = project.exported(file, "provenHandlers");
  const isSet = values.length > 0 && readFileSync(file, "utf8").includes("provenHandlers");
  return isSet ? dataOf(project, values) !== false : undefined;
}

/**
 * The matcher's entries that hold for every request. With no matcher, the middleware gets them all.
 * @type {(project: Values, config: Value[]) => string[]}
 */
function sourcesIn(project, config) {
  const options = config.length > 0 ? dataOf(project, config) : {};
  if (!options) return [];
  const { matcher = ["/:path*"] } = Object(options);
  const entries = [matcher].flat().filter((entry) => !entry?.has && !entry?.missing);
  return textsIn(entries.map((entry) => entry?.source ?? entry));
}

/** @type {(project: Values, file: string) => unknown} */
function guardOptions(project, file) {
  const values = ["default", "middleware", "proxy"].flatMap((name) => project.exported(file, name));
  // The guard may also be wrapped in a function of the developer's.
  project.sources.program(file)?.traverse({
    CallExpression: (call) => void values.push(...project.of(call)),
  });
  const calls = values.flatMap(({ result }) =>
    result?.of === `${GUARD}#createGuard` ? [result.call] : [],
  );
  const [call, other] = new Set(calls);
  return call && !other ? dataOf(project, project.of(partOf(call, "arguments.0"))) : undefined;
}

/**
 * A literal, with `null` for each part of it that is not one.
 * @type {(project: Values, values: Value[]) => unknown}
 */
function dataOf(project, [{ code } = {}, other]) {
  if (!code || other) return null;
  /** @type {(part: import("./sources.mjs").Code, key?: string) => unknown} */
  const read = (part, key) => dataOf(project, project.of(key ? partOf(part, key) : part));
  if (code.isArrayExpression()) {
    const items = /** @type {(typeof code)[]} */ (code.get("elements"));
    return items.flatMap((item) =>
      item.isSpreadElement() ? read(item, "argument") : [read(item)],
    );
  }
  if (code.isObjectExpression()) {
    const options = {};
    for (const member of code.get("properties")) {
      const { node } = member;
      const more =
        node.type === "SpreadElement"
          ? read(member, "argument")
          : !node.computed && { [nameOf(node.key)]: read(member, "value") };
      // An unknown key may replace any that came before it.
      if (!more) return null;
      Object.assign(options, more);
    }
    return options;
  }
  return code.isLiteral() ? (code.evaluate().value ?? null) : null;
}

/** @type {(list: unknown) => string[]} */
function textsIn(list) {
  return Array.isArray(list) ? list.filter((item) => typeof item === "string") : [];
}
