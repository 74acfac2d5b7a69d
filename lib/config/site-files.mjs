// What app/ and public/ serve. The guard has no disk, so the build hands it this list.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import {
  isMetadataRouteFile,
  normalizeMetadataPageToRoute,
  normalizeMetadataRoute,
} from "./next-internals.mjs";

/**
 * @typedef {object} RouteFile
 * @property {"page" | "handler" | "metadata" | "pages-router"} kind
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
 * @typedef {{ extensions?: string[], hasRewrites?: boolean }} SiteOptions
 */

const PRIVATE = /\/_[^/]*\//;
const DYNAMIC = /^\s*export const dynamic\b[^=]*=\s*["'](force-\w+)/m;
/** Errs towards yes: any mention counts, as does an export whose names cannot be read here. */
const LIMITS_PARAMETERS =
  /dynamicParams(?!\s*=\s*true)|ParamMatching|getStaticPaths|export\s*\*|\bexports\b\s*[.=[]/i;

/** @type {(root: string, options?: SiteOptions) => SiteFiles} */
export function listSiteFiles(root, { extensions = ["tsx", "ts", "jsx", "js"], hasRewrites } = {}) {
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
    if (isModule && stem.endsWith("/page"))
      routes.push({ kind: "page", folder, dynamic: dynamicOf(stem, folder), mayFallThrough });
    else if (isModule && stem.endsWith("/route"))
      routes.push({ kind: "handler", folder, mayFallThrough, ...tokenMethodsIn(sourceOf(stem)) });
    else if (file.endsWith("/route.go")) routes.push({ kind: "handler", folder });
    else if (isMetadataRouteFile(file, extensions, true)) {
      const hasIds = isModule && /generate(Sitemaps|ImageMetadata)/.test(sourceOf(stem));
      const route = normalizeMetadataPageToRoute(normalizeMetadataRoute(stem), hasIds);
      const name = posix.relative(folder, posix.dirname(route));
      routes.push({ kind: "metadata", folder, name, mayFallThrough: hasIds || mayFallThrough });
    }
  }
  // Listed so that a public [slug] does not answer for a route of the Pages Router.
  for (const file of filesIn(join(root, "pages")).filter((file) => stemOf(file) !== file)) {
    const mayFallThrough = LIMITS_PARAMETERS.test(readFileSync(join(root, "pages", file), "utf8"));
    const folder = stemOf(file).replace(/\/index$/, "");
    routes.push({ kind: "pages-router", folder, mayFallThrough });
  }
  return { files: filesIn(join(root, "public")), routes, hasRewrites };
}

const TOKEN_EXPORT = /^export const ([A-Z]+)\b[^=]*=\s*(withToken\s*[<(]|tokenPreflight\s*(;|$))/gm;
const TOKEN_IMPORT = /^import\s*{[^}]*\bwithToken\s*[,}][^;"']*["'][^"']*lib\/auth["']/m;

/**
 * Errs towards none: a handler that is written in another way stays behind the session check.
 * @type {(source: string) => Pick<RouteFile, "tokenMethods">}
 */
function tokenMethodsIn(source) {
  const code = source.replace(/^\s*\/\*.*?\*\//gms, "");
  if (!TOKEN_IMPORT.test(code)) return {};
  /** @type {(method: string) => boolean} */
  const isDeclaredOnce = (method) =>
    code.split(
      new RegExp(`(?:function|const|let|var|as)\\s+${method}\\b|[{,]\\s*${method}\\s*[,}]`),
    ).length === 2;
  // The line that was found may be in a string or a comment.
  const methods = [...code.matchAll(TOKEN_EXPORT)]
    .map(([, method = ""]) => method)
    .filter(isDeclaredOnce);
  // Next answers HEAD with GET, unless the file has its own.
  const answersHead = methods.includes("GET") && !/\bHEAD\b|export\s*\*/.test(source);
  return { tokenMethods: answersHead ? [...methods, "HEAD"] : methods };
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
 * @this {{ getOptions(): SiteOptions & { root: string }, addContextDependency(folder: string): void }}
 * @param {string} source
 */
export default function inlineSiteFiles(source) {
  const { root, ...options } = this.getOptions();
  for (const folder of ["app", "pages", "public"]) this.addContextDependency(join(root, folder));
  const list = JSON.stringify(listSiteFiles(root, options));
  return source.replace("process.env.FOYER_SITE_FILES", () => JSON.stringify(list));
}
