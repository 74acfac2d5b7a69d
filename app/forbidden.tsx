import type { ReactNode } from "react";

/** Next embeds this in every page, or else a larger one of its own. (protected) has the full one. */
export default function Forbidden(): ReactNode {
  return <h1 className="title m-auto px-6 py-16 text-center">You do not have access</h1>;
}
