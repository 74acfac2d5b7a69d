// The build's promise: whatever the middleware skips is guarded, or is public. See docs/handlers.md.
import { PAGE_EXTENSIONS } from "../route-paths.mjs";
import {
  describeFaults,
  faultsOfRewrites,
  faultsOfRoute,
  faultsOfSite,
  routeThatCatchesApi,
} from "./faults.mjs";
import { readProject } from "./guards.mjs";
import { readMiddleware } from "./middleware.mjs";

/**
 * @typedef {import("../site-files.mjs").SiteFiles} SiteFiles
 * @typedef {import("../site-files.mjs").RouteFile} RouteFile
 */

const isDevelopment = () => process.env.NODE_ENV === "development";

/** It changes nothing in a project whose middleware does not export `provenHandlers`. */
export class Proof {
  /** @param {string} root @param {import("../site-files.mjs").SiteOptions} [options] */
  constructor(root, { extensions = PAGE_EXTENSIONS, tsconfigPath } = {}) {
    this.project = readProject(root, tsconfigPath);
    this.middleware = readMiddleware(this.project, extensions);
    this.standsInForMiddleware = Boolean(this.middleware?.wantsProof && this.middleware.skipsApi);
  }

  /**
   * Throws one error that names every fault. In development, each route shows its own instead.
   * @type {(site: SiteFiles, rewrites: import("../rewrites.mjs").Rewrites, basePath?: string) => void}
   */
  require(site, rewrites, basePath = "") {
    const { project, middleware } = this;
    // Such a project may be older than the proof, and has to go on building.
    const isUndecided = middleware?.wantsProof === undefined && middleware?.skipsApi;
    if (!middleware?.wantsProof && !isUndecided) return;

    const routes = isDevelopment() && !isUndecided ? [] : site.routes;
    const faults = [
      ...routes.flatMap((route) => faultsOfRoute(project, middleware, route)),
      ...faultsOfSite(middleware, site),
      ...faultsOfRewrites(middleware, site, withinApp(rewrites, basePath)),
    ];
    if (faults.length === 0) return;
    const message = describeFaults(faults, middleware, project);
    if (!isUndecided) throw new Error(message);
    console.warn(
      `${message}\nTo make this an error, add \`export const provenHandlers = true\` to ${middleware.name}. To silence it, write false.\n`,
    );
  }

  /**
   * What the build would say of these routes.
   * @type {(routes: RouteFile[]) => string | undefined}
   */
  errorOf(routes) {
    const { project, middleware } = this;
    if (!middleware?.wantsProof) return undefined;
    const faults = routes.flatMap((route) => faultsOfRoute(project, middleware, route));
    return faults.length > 0 ? describeFaults(faults, middleware, project) : undefined;
  }

  /**
   * Never in development, where rewrites are read once and would shut out each new route.
   * @type {(site: SiteFiles) => boolean}
   */
  isApiAtRisk({ routes }) {
    const { middleware } = this;
    if (!middleware || !this.standsInForMiddleware || isDevelopment()) return false;
    return Boolean(routeThatCatchesApi(middleware, routes));
  }
}

/**
 * All the stages in one list. With `basePath: false`, a source spells the base path out.
 * @type {(rewrites: import("../rewrites.mjs").Rewrites, basePath: string) => import("../rewrites.mjs").RewriteList}
 */
function withinApp(rewrites, basePath) {
  /** @type {import("../rewrites.mjs").RewriteList} */
  const all = Object.values(rewrites).flatMap((list) => list ?? []);
  return all.map((one) => {
    const isSpelled = one.basePath === false && one.source.startsWith(`${basePath}/`);
    return isSpelled ? { ...one, source: one.source.slice(basePath.length) } : one;
  });
}
