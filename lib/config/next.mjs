// Not TypeScript: to read that, `next start` would keep its compiler in memory.

import { join, posix, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { fillStaticMetadataSegment, maxActionBytes } from "./next-internals.mjs";
import { refuseSrcFolder } from "./project-layout.mjs";
import { Proof } from "./proof/index.mjs";
import { guardedRewrites } from "./rewrites.mjs";
import { PAGE_EXTENSIONS } from "./route-paths.mjs";
import { HANDLER_POLICIES, HEADERS } from "./security-headers.mjs";
import { listSiteFiles } from "./site-files.mjs";
import { refuseToDeleteStore } from "./stranded-store.mjs";

/**
 * @typedef {import("next").NextConfig} NextConfig
 * @typedef {(phase: string, context: { defaultConfig: NextConfig }) => NextConfig | Promise<NextConfig>} ConfigFunction
 * @typedef {Awaited<ReturnType<NonNullable<NextConfig["redirects"]>>>} Redirects
 * @typedef {import("./site-files.mjs").SiteFiles} SiteFiles
 */

const ROOT = resolve(fileURLToPath(import.meta.url), "../../..");
const PREVIEW_IMAGE = /^((?:opengraph|twitter)-image\d?)(?:-\w+)?(\.\w+$)?/;
const MAY_SKIP_MIDDLEWARE =
  /(^|[\\/])(app[\\/].*route\.\w+|(app|pages)[\\/](.*[\\/])?api[\\/.].*[jt]sx?)$/;

/** The SQLite driver is loaded from node_modules as it is, which the build cannot see. */
const SQLITE_FILES = [
  "node_modules/@photostructure/sqlite/{package.json,dist/index.mjs}",
  `node_modules/@photostructure/sqlite/prebuilds/${process.platform}-*/*`,
  "node_modules/node-gyp-build/*.{js,json}",
  "node_modules/.pnpm/@photostructure+sqlite@*/node_modules/node-gyp-build/*.{js,json}",
];

/**
 * Adds what Foyer needs to a Next.js configuration, in any form that Next takes.
 * @template {NextConfig | Promise<NextConfig> | ConfigFunction} Config
 * @param {Config} config
 * @returns {Config extends ConfigFunction | Promise<NextConfig> ? Config : NextConfig}
 */
export function withFoyer(config) {
  /** @type {unknown} */
  let merged;
  if (typeof config === "function")
    merged = /** @type {ConfigFunction} */ (async (...args) => merge(await config(...args)));
  else merged = config instanceof Promise ? config.then(merge) : merge(config);
  return /** @type {never} */ (merged);
}

/** @type {(own: NextConfig) => NextConfig} */
function merge(own) {
  refuseSrcFolder(ROOT);
  if (process.argv.includes("build"))
    refuseToDeleteStore(ROOT, own.distDir, process.env.DATABASE_URL);
  // Fixed at build time. AUTH_URL must end in the same path.
  const basePath = own.basePath ?? process.env.BASE_PATH ?? "";
  const { outputFileTracingIncludes: traced } = own;
  // The build holds all that comes from this list, so `next start` need not walk app/ and public/.
  const isBuilt = process.argv[2] === "start" && process.env.NODE_ENV === "production";
  const options = siteOptions(own);
  const site = isBuilt ? { files: [], routes: [] } : listSiteFiles(ROOT, options);
  /** @type {ReturnType<typeof prove> | undefined} */
  let proving;
  // Next asks for headers and rewrites before it builds anything, and never at `next start`.
  // Both wait for the proof, so that replacing one of them does not turn it off.
  const proven = () => (proving ??= prove(own, site, basePath));
  return {
    output: process.env.BUILD_STANDALONE ? "standalone" : undefined,
    poweredByHeader: false,
    agentRules: false,
    ...own,
    basePath,
    env: {
      ...own.env,
      FOYER_BASE_PATH: basePath,
      FOYER_MAX_ACTION_BYTES: String(
        maxActionBytes(own.experimental?.serverActions?.bodySizeLimit),
      ),
      FOYER_CACHE_COMPONENTS: own.cacheComponents ? "1" : "",
    },
    // Otherwise Next rewrites 127.0.0.1 to localhost in the middleware's redirects.
    skipProxyUrlNormalize: true,
    outputFileTracingIncludes: { ...traced, "/**": [...SQLITE_FILES, ...(traced?.["/**"] ?? [])] },
    experimental: {
      // No call to the registry at start, and no memory for a route that nobody asks for.
      agentUpgrade: false,
      preloadEntriesOnStart: false,
      // A page that checks the session blocks on purpose, which development would call an error.
      ...(own.cacheComponents && { instantInsights: { validationLevel: "manual-warning" } }),
      ...own.experimental,
      // For forbidden() and unauthorized().
      authInterrupts: true,
    },
    logging: logging(own.logging),
    // Of two values for one header, the later wins.
    headers: async () => [
      ...HEADERS,
      ...((await proven()).proof.standsInForMiddleware ? HANDLER_POLICIES : []),
      ...((await own.headers?.()) ?? []),
    ],
    async rewrites() {
      const { proof, rewrites } = await proven();
      return guardedRewrites(rewrites, site, proof.isApiAtRisk(site));
    },
    redirects: async () => [
      ...previewImageRedirects(site, basePath),
      ...metadataRedirects(basePath),
      ...((await own.redirects?.()) ?? []),
    ],
    compiler: compiler(own.compiler, site),
    ...(process.env.NODE_ENV === "development" && developmentLoaders(own, options)),
  };
}

/** @type {(own: NextConfig, site: SiteFiles, basePath: string) => Promise<{ proof: Proof, rewrites: import("./rewrites.mjs").Rewrites }>} */
async function prove(own, site, basePath) {
  const [rewrites, proof] = [(await own.rewrites?.()) ?? [], new Proof(ROOT, siteOptions(own))];
  proof.require(site, rewrites, basePath);
  return { proof, rewrites };
}

/** @type {(own: NextConfig) => import("./site-files.mjs").SiteOptions} */
function siteOptions({ pageExtensions, rewrites, typescript }) {
  return {
    extensions: pageExtensions ?? PAGE_EXTENSIONS,
    hasRewrites: Boolean(rewrites),
    tsconfigPath: typescript?.tsconfigPath ?? "tsconfig.json",
  };
}

/** @type {(own: NextConfig["logging"]) => NextConfig["logging"]} */
function logging(own) {
  if (own === false || own?.incomingRequests === false) return own;
  const ignored = own?.incomingRequests === true ? [] : (own?.incomingRequests?.ignore ?? []);
  // The development server's request log would show authorization codes, and what names an open
  // request for consent, also in a `returnTo`.
  const secret = /\/api\/auth\/|oauth(\/|%(25)*2F)(consent|device)(\?|%(25)*3F)/;
  return { ...own, incomingRequests: { ignore: [secret, ...ignored] } };
}

/**
 * OAuth clients look for metadata at the host's root, with the app's path at the end.
 * @type {(basePath: string) => Redirects}
 */
function metadataRedirects(basePath) {
  if (!basePath) return [];
  return ["oauth-authorization-server", "oauth-protected-resource"].map((name) => ({
    source: `/.well-known/${name}${basePath}/:path*`,
    destination: `${basePath}/.well-known/${name}/:path*`,
    basePath: false,
    permanent: false,
  }));
}

/**
 * Under a base path, Next links an Open Graph image that is a file with the base path twice, and
 * inside a group with a wrong suffix too. These lead from that URL to the image.
 * @type {(site: SiteFiles, basePath: string) => Redirects}
 */
function previewImageRedirects({ routes }, basePath) {
  return routes.flatMap(({ folder, name = "" }) => {
    const [, stem, extension] = PREVIEW_IMAGE.exec(name) ?? [];
    if (!basePath || !extension) return [];
    const source = fillStaticMetadataSegment(posix.join(basePath, folder), stem + extension);
    const destination = fillStaticMetadataSegment(folder, stem + extension);
    return { source, destination, permanent: false };
  });
}

/** @type {(own: NextConfig["compiler"], site: SiteFiles) => NextConfig["compiler"]} */
function compiler(own, site) {
  const list = { "process.env.FOYER_SITE_FILES": JSON.stringify(site) };
  const merged = { ...own, defineServer: { ...own?.defineServer, ...list } };
  // At these two stages Vercel supplies the URL: see platform-url.ts.
  const { AUTH_URL, VERCEL_ENV } = process.env;
  const hasUrl = AUTH_URL || VERCEL_ENV === "production" || VERCEL_ENV === "preview";
  if (hasUrl || !site.routes.some(({ name = "" }) => PREVIEW_IMAGE.test(name))) return merged;
  return {
    ...merged,
    async runAfterProductionCompile(build) {
      console.log(
        "  Set AUTH_URL for the build, or static pages link their previews to localhost.",
      );
      await own?.runAfterProductionCompile?.(build);
    },
  };
}

/**
 * While the development server runs, they keep the guard's list current and refuse unproven routes.
 * @type {(own: NextConfig, options: import("./site-files.mjs").SiteOptions) => NextConfig}
 */
function developmentLoaders({ turbopack, webpack }, options) {
  /** @type {(file: string) => { loader: string, options: Record<string, never> }} */
  const loader = (file) => ({
    loader: join(ROOT, "lib/config", file),
    options: /** @type {never} */ ({ root: ROOT, ...options }),
  });
  const refusal = loader("proof/dev-loader.mjs");
  /** @type {NonNullable<NextConfig["turbopack"]>["rules"]} */
  const rules = {
    ...turbopack?.rules,
    "**/lib/session/site-map.ts": { loaders: [loader("site-files.mjs")] },
    "*.{ts,tsx,js,jsx,mjs,mts,cjs,cts}": {
      condition: { all: [{ not: "foreign" }, { path: MAY_SKIP_MIDDLEWARE }] },
      loaders: [refusal],
    },
  };
  return {
    turbopack: { ...turbopack, rules },
    webpack(config, context) {
      config.module.rules.push({
        test: MAY_SKIP_MIDDLEWARE,
        exclude: /node_modules/,
        enforce: "pre",
        use: [refusal],
      });
      return webpack ? webpack(config, context) : config;
    },
  };
}
