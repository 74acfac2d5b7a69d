import type { ReactNode } from "react";

/** Next embeds this in every page, or else a larger one of its own. Foyer's pages never show it. */
export default function Unauthorized(): ReactNode {
  return <h1 className="title m-auto px-6 py-16 text-center">Please sign in to continue</h1>;
}
