import type { ReactNode } from "react";

/** The second line of a log's entry, which says what followed from it. */
export function EffectsLine({ children }: { children: string }): ReactNode {
  if (!children) return null;
  return <span className="mt-0.5 block text-muted-foreground text-xs">{children}</span>;
}
