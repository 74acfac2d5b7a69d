import type { ReactNode } from "react";
import { DeadEnd } from "../_components/dead-end";

export default function NotFound(): ReactNode {
  return (
    <DeadEnd
      title="There is no such page"
      action={{ label: "Back to the dashboard", path: "/dashboard" }}
    >
      The address may be mistyped, or the page may have moved.
    </DeadEnd>
  );
}
