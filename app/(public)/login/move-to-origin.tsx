"use client";

import { useEffect } from "react";

/** Moves a page that was opened at another of the app's hosts. Behind a proxy, only the browser knows. */
export function MoveToOrigin({ origin }: { origin: string }): null {
  useEffect(() => {
    if (location.origin !== origin)
      location.replace(location.href.replace(location.origin, origin));
  }, [origin]);
  return null;
}
