import type { ReactNode } from "react";
import { initials } from "./initials";

/** Square, where a person's avatar is round. */
export function OrganizationMark({
  name,
  className,
}: {
  name: string;
  className: string;
}): ReactNode {
  return (
    <span
      className={`grid shrink-0 place-items-center rounded-[25%] bg-primary font-semibold text-primary-foreground ${className}`}
      aria-hidden="true"
      translate="no"
    >
      {initials(name)}
    </span>
  );
}
