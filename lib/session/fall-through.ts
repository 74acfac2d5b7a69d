import { isServerAction, rerunsMiddleware } from "./next-internals";
import type { Route } from "./site-map";

/** The routes that this request has already been let through to. Forging it only shuts more. */
const TRIED_HEADER = "x-foyer-tried";

const nameOf = ({ pattern }: Route): string => encodeURIComponent(pattern);

/** Keeps track of a request that falls through one route, as with `dynamicParams = false`, to another. */
export class FallThrough {
  private readonly tried: string[];

  constructor(private readonly request: Request) {
    this.tried = request.headers.get(TRIED_HEADER)?.split(" ") ?? [];
  }

  get hasHappened(): boolean {
    return this.tried.length > 0;
  }

  hasDeclined = (route: Route): boolean => this.tried.includes(nameOf(route));

  /** Whether the route behind this one may get the request without the guard being asked again. */
  mayPass = (route: Route): boolean =>
    this.hasDeclined(route) || (route.mayFallThrough && !rerunsMiddleware());

  record(routes: Route[], headers: Headers): void {
    // A page never declines an action, whose headers Next sends on to the page that it redirects to.
    const isAction = isServerAction(this.request);
    const names = routes
      .filter(({ pattern, kind }) => pattern.includes("[") && !(isAction && kind === "page"))
      .map(nameOf);
    const all = [...new Set([...this.tried, ...names])];
    if (all.length > 0) headers.set(TRIED_HEADER, all.join(" "));
  }
}
