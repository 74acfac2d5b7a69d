import { isInPublicGroup, isPublic, patternOf, patternOfRoute } from "../config/route-paths.mjs";
import type { RouteFile, SiteFiles } from "../config/site-files.mjs";
import { ALIAS_PATHS, NOT_FOUND_PATH } from "./next-internals";
import { compile, INTERCEPTION_MARKER, interceptionIn } from "./route-pattern";

/** What Next serves at a path. */
export interface Route {
  kind: RouteFile["kind"] | "file";
  /** Such as "/blog/[slug]". */
  pattern: string;
  isPublic: boolean;
  /** The methods that need no session, since they check an API token. */
  tokenMethods?: string[];
  /** It may have been made ahead of the request, and then its scripts have no nonce. */
  mayBeStatic: boolean;
  /** It may leave a path to the next route that matches, as with `dynamicParams = false`. */
  mayFallThrough: boolean;
}

interface Entry extends Route {
  matcher: RegExp;
  rank: string;
  /** False where we cannot tell whether Next chooses it, or it alone, for a path that it matches. */
  isCertain: boolean;
}

/** Next rewrites a request for `target` to this route, if the page that links to it matches `from`. */
interface Interception extends Pick<Route, "pattern" | "isPublic"> {
  target: RegExp;
  from: RegExp;
}

const SIGN_IN_PAGES = /^(\/\[\w+\])?\/(login|unavailable)(\/|$)/;

/** The guard and the root layout both go by this, so a page with the nonce policy has its nonce. */
export function mayPrerender(folder: string): boolean {
  const asksForNonce = folder.split("/").includes("(nonce)");
  return isInPublicGroup(folder) && !asksForNonce && !SIGN_IN_PAGES.test(patternOf(folder));
}

export function builtSiteFiles(): SiteFiles {
  const list = process.env.FOYER_SITE_FILES;
  if (!list) throw new Error("publicSite in middleware.ts needs withFoyer() in next.config.mjs");
  return JSON.parse(list);
}

/** Finds routes as Next does, so that a public [slug] never answers for a protected neighbour. */
export class SiteMap {
  private readonly files: Set<string>;
  private readonly routes: Entry[];
  private readonly interceptions: Interception[];
  private readonly hasRewrites: boolean;

  constructor({ files, routes, hasRewrites = false }: SiteFiles, publicPaths: string[]) {
    const isOpen = openRoutes(routes, publicPaths);
    this.files = new Set(files);
    this.hasRewrites = hasRewrites;
    this.routes = routes
      .map((route) => entryOf(route, isOpen(route)))
      .sort((a, b) => Number(a.rank > b.rank) - Number(a.rank < b.rank));
    this.interceptions = this.routes
      .filter(({ pattern }) => INTERCEPTION_MARKER.test(pattern))
      .map((route) => this.interceptionBy(route));
  }

  /**
   * Every route that Next may choose for a path, the likeliest first. A visitor needs a session
   * unless all are public. `fallsThrough` says which routes may pass the path on.
   */
  routesAt(path: string, fallsThrough: (route: Route) => boolean): Route[] {
    const plain = decode(path);
    if (plain === undefined || ALIAS_PATHS.test(plain)) return [];
    if (this.files.has(plain)) return [fileAt(plain)];

    // Next first looks a path up by name, in three spellings. That finds "/blog/[...draft]" too.
    const name = path.replace(/(?<=.)\/$/, "");
    const names = [name, decode(name), name.split("/").map(encodeURIComponent).join("/")];
    const named = this.routes.filter(({ pattern }) => names.includes(pattern));
    const isFinal = (route: Entry): boolean => route.isCertain && !fallsThrough(route);
    const [first] = named;
    if (first?.isCertain && !first.pattern.includes("[") && first.pattern === name) return [first];

    // Next's own server matches parameters against the path as it came. A host may decode it.
    const matched = [...new Set([path, plain])].flatMap((spelling) => {
      const matching = this.routes.filter(({ matcher }) => matcher.test(spelling));
      return matching.slice(0, matching.findIndex(isFinal) + 1 || undefined);
    });
    return [...new Set([...named, ...matched])];
  }

  /**
   * Where to send a request for a path that has no route, so that it gets the 404 page. Undefined
   * if something else may answer at that path: a rewrite, or Next itself.
   */
  notFoundPathFor(path: string): string | undefined {
    const plain = decode(path);
    if (this.hasRewrites || plain === undefined || ALIAS_PATHS.test(plain)) return undefined;
    if (process.env.NODE_ENV !== "development") return NOT_FOUND_PATH;
    // Only a build has it as a fixed route. Until then a [slug] would take it.
    return Array.from({ length: 10 }, (_, depth) => NOT_FOUND_PATH + "/-".repeat(depth)).find(
      (unused) => !this.routes.some(({ matcher }) => matcher.test(unused)),
    );
  }

  /** Whether a path may lead to what is not public, with or without the rewrites of next.config.mjs. */
  mayBePrivate(path: string, withRewrites: boolean): boolean {
    const routes = this.routesAt(path, ({ mayFallThrough }) => mayFallThrough);
    return (withRewrites && this.hasRewrites) || routes.some(({ isPublic }) => !isPublic);
  }

  /** Whether Next, after the middleware, may rewrite this request to a route that is not public. */
  interceptsPrivately(path: string, nextUrl: string | null): boolean {
    const active = this.interceptions.filter(({ from }) => nextUrl && from.test(nextUrl));
    const catching = (one: string): Interception[] =>
      active.filter(({ target }) => target.test(one) || target.test(decode(one) ?? one));
    // What one rewrite leads to may be rewritten again.
    return catching(path)
      .flatMap((first) => [first, ...catching(first.pattern)])
      .some(({ isPublic }) => !isPublic);
  }

  private interceptionBy({ pattern, isPublic, mayFallThrough }: Route): Interception {
    const { from, target } = interceptionIn(pattern);
    return {
      pattern,
      isPublic: isPublic && !(mayFallThrough && this.mayBePrivate(pattern, false)),
      // Unlike a route, a rewrite ignores case.
      target: new RegExp(compile(target).matcher, "is"),
      from: compile(`${from}/[[...below]]`).matcher,
    };
  }
}

function fileAt(pattern: string): Route {
  return { kind: "file", pattern, isPublic: true, mayBeStatic: true, mayFallThrough: false };
}

const isSlot = ({ kind, folder }: RouteFile): boolean => kind === "page" && folder.includes("/@");

function entryOf(route: RouteFile, isPublic: boolean): Entry {
  const { kind, folder, dynamic, mayFallThrough = false } = route;
  const pattern = patternOfRoute(route);
  const { matcher, rank, isCertain } = compile(pattern);
  const isStaticPage = dynamic ? dynamic === "force-static" : mayPrerender(folder);
  return {
    kind,
    pattern,
    matcher,
    // A slot yields to the page that it is part of. Without one, Next adds a catch-all page to it.
    rank: isSlot(route) ? `${rank} ` : rank,
    isCertain: isCertain && !isSlot(route),
    isPublic,
    tokenMethods: route.tokenMethods,
    mayBeStatic: kind === "page" ? isStaticPage : kind === "metadata",
    mayFallThrough: mayFallThrough && pattern.includes("["),
  };
}

/** Tells whether a route needs no session. */
function openRoutes(routes: RouteFile[], publicPaths: string[]): (route: RouteFile) => boolean {
  const pages = routes.filter(({ kind }) => kind === "page");
  const isListed = ({ kind, folder }: RouteFile): boolean =>
    isPublic(patternOfRoute({ kind, folder }), publicPaths);
  const protectedSlots = pages.filter(
    (page) => isSlot(page) && page.folder.includes("/(protected)"),
  );
  const showsProtectedSlot = ({ folder }: RouteFile): boolean =>
    protectedSlots.some((slot) => {
      const [own, slots] = [patternOf(folder), patternOf(slot.folder)];
      const sharesLayout = `${folder}/`.startsWith(slot.folder.replace(/@[^@]*$/, ""));
      return own === slots || (sharesLayout && compile(slots).matcher.test(own));
    });
  const isOpen = (route: RouteFile): boolean =>
    isListed(route) ||
    (route.kind !== "pages-router" && isInPublicGroup(route.folder) && !showsProtectedSlot(route));

  /** An image goes with the page beside it, or else with the pages that inherit it. */
  const isOpenMetadata = ({ folder }: RouteFile): boolean => {
    if (folder === "/" || isInPublicGroup(folder)) return true;
    const beside = pages.find((page) => page.folder === folder);
    if (beside) return isOpen(beside) && !folder.includes("/(protected)");
    return pages.some((page) => page.folder.startsWith(`${folder}/`) && isOpen(page));
  };
  return (route) => (route.kind === "metadata" ? isOpenMetadata(route) : isOpen(route));
}

export function decode(path: string): string | undefined {
  try {
    return decodeURIComponent(path);
  } catch {
    return undefined;
  }
}
