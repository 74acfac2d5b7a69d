import { pageBeingRendered } from "../session/next-internals";
import { mayPrerender } from "../session/site-map";

/** True for the pages that get the nonce policy. Only the others may be made ahead of time. */
export function isRenderedPerRequest(): boolean {
  const page = pageBeingRendered();
  return !page || page.isForcedDynamic || !mayPrerender(page.folder);
}
