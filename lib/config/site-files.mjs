// What app/ and public/ serve. The guard has no disk, so the build hands it this list.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import {
  isMetadataRouteFile,
  normalizeMetadataPageToRoute,
  normalizeMetadataRoute,
} from "./next-internals.mjs";
import { readProject, tokenMethods } from "./proof/guards.mjs";
import { PAGE_EXTENSIONS } from "./route-paths.mjs";

/**
 * @typedef {object} RouteFile
 * @property {"page" | "handler" | "metadata" | "pages-router"} kind
 * @property {string} file Such as "app/(public)/pricing/page.tsx".
 * @property {string} folder Where it lies in app/, such as "/(public)/pricing".
 * @property {string} [name] What a metadata route adds to its folder's path.
 * @property {string} [dynamic] A page's `export const dynamic`, or that of a layout above it.
 * @property {string[]} [tokenMethods] The methods of a handler that check an API token themselves.
 * @property {boolean} [mayFallThrough] Its source may restrict it to a list of parameters.
 *
 * @typedef {object} SiteFiles
 * @property {string[]} files
 * @property {RouteFile[]} routes
 * @property {boolean} [hasRewrites] Whether next.config.mjs may answer at paths that have no route.
 *
 * @typedef {{ extensions?: string[], hasRewrites?: boolean, tsconfigPath?: string }} SiteOptions
 *
 * @typedef {object} Loader What a bundler gives a loader as `this`.
 * @property {string} resourcePath
 * @property {() => SiteOptions & { root: string }} getOptions
 * @property {(file: string) => void} addDependency
 * @property {(folder: string) => void} addContextDependency
 */

const PRIVATE = /\/_[^/]*\//;
const DYNAMIC = /^\s*export const dynamic\b[^=]*=\s*["'](force-\w+)/m;
/** Errs towards yes: any mention counts, as does an export whose names cannot be read here. */
const LIMITS_PARAMETERS =
  /dynamicParams(?!\s*=\s*true)|ParamMatching|getStaticPaths|export\s*\*|\bexports\b\s*[.=[]/i;

/** @type {(root: string, options?: SiteOptions, project?: import("./proof/values.mjs").Values) => SiteFiles} */
export function listSiteFiles(
  root,
  { extensions = PAGE_EXTENSIONS, hasRewrites, tsconfigPath } = {},
  project = readProject(root, tsconfigPath),
) {
  const inApp = filesIn(join(root, "app")).filter((file) => !PRIVATE.test(file));
  /** @type {(file: string) => string} */
  const stemOf = (file) => file.replace(new RegExp(`\\.(${extensions.join("|")})$`), "");
  const sources = new Map(
    inApp
      .filter((file) => stemOf(file) !== file)
      .map((file) => [stemOf(file), readFileSync(join(root, "app", file), "utf8")]),
  );
  /** @type {(stem: string) => string} */
  const sourceOf = (stem) => sources.get(stem) ?? "";
  /** @type {(stem: string, folder: string) => string | undefined} */
  const dynamicOf = (stem, folder) =>
    DYNAMIC.exec(sourceOf(stem))?.[1] ??
    (stem === "/layout"
      ? undefined
      : dynamicOf(posix.join(folder, "layout"), posix.dirname(folder)));
  // A layout's limit holds for the pages below it, and a slot's for the pages around it.
  const limitedFolders = [...sources]
    .filter(([stem]) => /\/layout$|\/@.*\/(page|default)$/.test(stem))
    .filter(([, source]) => LIMITS_PARAMETERS.test(source))
    .map(([stem]) => stem.replace(/(?<=\/)(@.*|layout)$/, ""));
  /** @type {(stem: string) => true | undefined} */
  const fallsThrough = (stem) =>
    LIMITS_PARAMETERS.test(sourceOf(stem)) ||
    limitedFolders.some((folder) => stem.startsWith(folder)) ||
    undefined;

  /** @type {RouteFile[]} */
  const routes = [];
  for (const file of inApp) {
    const [stem, folder] = [stemOf(file), posix.dirname(file)];
    const [isModule, mayFallThrough] = [stem !== file, fallsThrough(stem)];
    const place = { file: `app${file}`, folder };
    if (isModule && stem.endsWith("/page"))
      routes.push({ kind: "page", ...place, dynamic: dynamicOf(stem, folder), mayFallThrough });
    else if (isModule && stem.endsWith("/route")) {
      const methods = tokenMethods(project, join(project.sources.root, place.file));
      routes.push({ kind: "handler", ...place, mayFallThrough, tokenMethods: methods });
    } else if (file.endsWith("/route.go")) routes.push({ kind: "handler", ...place });
    else if (isMetadataRouteFile(file, extensions, true)) {
      const hasIds = isModule && /generate(Sitemaps|ImageMetadata)/.test(sourceOf(stem));
      const route = normalizeMetadataPageToRoute(normalizeMetadataRoute(stem), hasIds);
      const name = posix.relative(folder, posix.dirname(route));
      routes.push({ kind: "metadata", ...place, name, mayFallThrough: hasIds || mayFallThrough });
    }
  }
  // Listed so that a public [slug] does not answer for a route of the Pages Router.
  for (const file of filesIn(join(root, "pages")).filter((file) => stemOf(file) !== file)) {
    const mayFallThrough = LIMITS_PARAMETERS.test(readFileSync(join(root, "pages", file), "utf8"));
    const folder = stemOf(file).replace(/\/index$/, "");
    routes.push({ kind: "pages-router", file: `pages${file}`, folder, mayFallThrough });
  }
  return { files: filesIn(join(root, "public")), routes, hasRewrites };
}

/** @type {(folder: string) => string[]} */
function filesIn(folder) {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => statSync(join(folder, name), { throwIfNoEntry: false })?.isFile())
    .map((name) => `/${name.replaceAll("\\", "/")}`)
    .sort();
}

/**
 * A Turbopack loader, which keeps the list current while the development server runs.
 * @this {Loader}
 * @param {string} source
 */
export default function inlineSiteFiles(source) {
  const { root, ...options } = this.getOptions();
  for (const folder of ["app", "pages", "public"]) this.addContextDependency(join(root, folder));
  const project = readProject(root, options.tsconfigPath);
  const list = JSON.stringify(listSiteFiles(root, options, project));
  for (const file of project.sources.dependencies) this.addDependency(file);
  return source.replace("process.env.FOYER_SITE_FILES", () => JSON.stringify(list));
}
