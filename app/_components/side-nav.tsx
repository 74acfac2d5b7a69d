import type { ReactNode } from "react";

interface Props {
  label: string;
  links: ReactNode;
  children: ReactNode;
}

/** Links that stay in view beside the content. On a phone they stand above it, on as many lines as they need. */
export function WithSideNav({ label, links, children }: Props): ReactNode {
  return (
    <div className="max-md:-mt-8 md:grid md:grid-cols-[10.5rem_minmax(0,1fr)] md:items-start md:gap-10">
      <nav
        aria-label={label}
        className="flex gap-0.5 max-md:-mx-4 max-md:mb-6 max-md:flex-wrap max-md:border-border max-md:border-b max-md:px-2 max-md:py-1.5 md:sticky md:top-16 md:flex-col"
      >
        {links}
      </nav>
      <div>{children}</div>
    </div>
  );
}
